// SPDX-License-Identifier: GPL-3.0-or-later
#include "level_equaliser.h"

#include "dsp/clicks.h"
#include "dsp/least_squares.h"
#include "dsp/local_mean.h"
#include "local_noise.h"

#include <cmath>

namespace gr::orbgrand::chain
{

namespace
{

using series = std::vector<double>;

//! A third gains nothing.
constexpr int rounds = 2;
// In symbols to each side. Shorter ones add noise, and longer ones miss the start of a burst.
constexpr std::size_t loudness_reach = 12;
constexpr std::size_t eye_reach = 20;
constexpr std::size_t baseline_reach = 40;
constexpr std::size_t gain_reach = 64;
//! An eye that leaves no more than this share of the power unexplained is fully trusted. Noise
//! leaves 0.36.
constexpr double open_eye = 0.1;
//! Each level loses this much of the last, whichever opens the eye most. That undoes de-emphasis.
constexpr std::array<double, 3> emphases{0, 0.4, 0.8};
//! AC coupling gives each symbol a long tail. The model's tail keeps this share a symbol.
constexpr double tail_decay = 0.88;
//! In amplitudes.
constexpr double widest_swing = 4;
//! Levels with more power than this, in squared amplitudes, are the noise beside a burst.
constexpr double loudest_signal = 1.5;
//! The share of the weight that draws the fit towards a perfect channel. It settles data that
//! repeat.
constexpr double ridge = 0.003;

//! A level is a sum of these terms, and white noise. The levels before it predict coloured noise.
enum term : std::size_t { next, own, last, last_but_one, tail, last_level, level_before, constant };
constexpr std::size_t symbol_terms = 4;
using channel_fit = least_squares<constant + 1>;
using terms = channel_fit::row;

// Halfway through a transition the level is at the threshold, however lopsided the data. Loud
// stretches are the noise between bursts, and count less.
series less_threshold(const series& levels)
{
    const std::size_t count = levels.size();
    const auto before = [&](std::size_t i) { return levels[i - (i > 0)]; };
    const auto step = [&](std::size_t i) { return square(levels[i] - before(i)); };
    series weights = local_sums(count, loudness_reach, step);
    const double quietest = std::accumulate(weights.begin(), weights.end(), 0.0) / count / 16;
    for (std::size_t i = 0; i < count; ++i)
        weights[i] = quietest > 0 ? step(i) * quietest / square(weights[i] + quietest) : 0;
    series centred = local_mean(weights, baseline_reach,
                                [&](std::size_t i) { return (levels[i] + before(i)) / 2; });
    for (std::size_t i = 0; i < count; ++i)
        centred[i] = levels[i] - centred[i];
    return centred;
}

symbol_block judged(series values)
{
    const std::size_t count = values.size();
    const series all(count, 1);
    series trust = local_mean(all, eye_reach, [&](std::size_t i) { return std::abs(values[i]); });
    const series power = local_mean(all, eye_reach, [&](auto i) { return square(values[i]); });
    const series transitions = local_sums(count, loudness_reach, [&](std::size_t i) {
        return i > 0 && (values[i] > 0) != (values[i - 1] > 0);
    });
    for (std::size_t i = 0; i < count; ++i) {
        // A bare carrier has a perfect eye, but nothing to learn from.
        const bool is_keyed = transitions[i] > 0 && power[i] > 0;
        const double openness = open_eye / std::max(1 - square(trust[i]) / power[i], open_eye);
        trust[i] = is_keyed ? openness * openness * openness : 0;
    }
    return {std::move(values), std::move(trust)};
}

symbol_block first_decisions(const series& levels)
{
    symbol_block best;
    double most_trust = -1;
    for (const double emphasis : emphases) {
        series sharpened = levels;
        for (std::size_t i = 0; i < levels.size(); ++i)
            sharpened[i] -= emphasis * levels[i - (i > 0)];
        symbol_block tried = judged(less_threshold(sharpened));
        const double trust = std::accumulate(tried.trust.begin(), tried.trust.end(), 0.0);
        if (trust > most_trust) {
            most_trust = trust;
            best = std::move(tried);
        }
    }
    return best;
}

std::vector<terms> terms_of(const series& levels, const series& decisions)
{
    const auto symbol = [&](std::size_t i) {
        return i < decisions.size() ? std::copysign(1.0, decisions[i]) : 0;
    };
    const auto level = [&](std::size_t i) { return i < levels.size() ? levels[i] : 0; };
    std::vector<terms> rows(levels.size());
    double tails = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        tails = tail_decay * tails + (1 - tail_decay) * symbol(i - 3);
        rows[i] = {symbol(i + 1), symbol(i),    symbol(i - 1), symbol(i - 2),
                   tails,         level(i - 1), level(i - 2),  1};
    }
    return rows;
}

//! For each symbol, the LLR of the best sequence with a 1 there against the best with a 0.
series sequence_llrs(const series& observed, const series& noise, const terms& channel)
{
    // Bit 0 of a branch is the next symbol, bit 1 the symbol itself, and so on into the past.
    constexpr std::size_t branches = 1 << symbol_terms, states = branches / 2;
    using state_costs = std::array<float, states>;
    std::array<float, branches> expected{};
    for (std::size_t branch = 0; branch < branches; ++branch)
        for (std::size_t age = 0; age < symbol_terms; ++age)
            expected[branch] +=
                static_cast<float>(branch >> age & 1 ? channel[age] : -channel[age]);

    const std::size_t count = observed.size();
    std::vector<std::array<float, branches>> costs(count);
    std::vector<state_costs> forward(count + 1);
    for (std::size_t i = 0; i < count; ++i) {
        const auto slope = static_cast<float>(0.5 / noise[i]);
        const auto value = static_cast<float>(observed[i]);
        for (std::size_t branch = 0; branch < branches; ++branch) {
            const float usual = slope * (value - expected[branch]) * (value - expected[branch]);
            costs[i][branch] = allowing_for_clicks(usual);
        }
        for (std::size_t to = 0; to < states; ++to)
            forward[i + 1][to] = std::min(forward[i][to / 2] + costs[i][to],
                                          forward[i][(to + states) / 2] + costs[i][to + states]);
    }
    series llrs(count);
    state_costs backward{};
    for (std::size_t i = count; i-- > 0;) {
        state_costs earlier;
        std::array<float, 2> best{HUGE_VALF, HUGE_VALF};
        for (std::size_t from = 0; from < states; ++from) {
            const std::size_t to = 2 * from % states;
            earlier[from] = std::min(costs[i][2 * from] + backward[to],
                                     costs[i][2 * from + 1] + backward[to + 1]);
            best[from % 2] = std::min(best[from % 2], forward[i][from] + earlier[from]);
        }
        backward = earlier;
        llrs[i] = best[0] - best[1];
    }
    return llrs;
}

//! One round. `wander` is what the last one found of the baseline.
symbol_block decide_again(const series& levels, const symbol_block& decided, series& wander)
{
    const std::size_t count = levels.size();
    const std::vector<terms> rows = terms_of(levels, decided.values);
    series weights = local_mean(series(count, 1), loudness_reach,
                                [&](std::size_t i) { return square(levels[i]); });
    channel_fit fit;
    double total = 0;
    for (std::size_t i = 0; i < count; ++i) {
        total += weights[i] = decided.trust[i] / square(std::max(weights[i] / loudest_signal, 1.0));
        fit.add(rows[i], levels[i] - wander[i], weights[i]);
    }
    for (std::size_t index = 0; index <= constant; ++index)
        fit.expect(index, index == own ? 1 : 0, ridge * total + 1e-9);
    const terms channel = fit.solve();

    const auto part = [&](std::size_t i, std::size_t first, std::size_t end) {
        return std::inner_product(rows[i].begin() + first, rows[i].begin() + end,
                                  channel.begin() + first, 0.0);
    };
    series observed(count);
    for (std::size_t i = 0; i < count; ++i)
        observed[i] = levels[i] - part(i, symbol_terms, channel.size());
    wander = local_mean(weights, baseline_reach,
                        [&](std::size_t i) { return observed[i] - part(i, 0, symbol_terms); });
    series errors(count);
    for (std::size_t i = 0; i < count; ++i) {
        observed[i] -= wander[i];
        errors[i] = square(observed[i] - part(i, 0, symbol_terms));
    }
    const series noise = local_noise(errors, square(channel[own]));
    return judged(sequence_llrs(observed, noise, channel));
}

} // namespace

symbol_block equalise_levels(const std::vector<double>& levels)
{
    symbol_block decided = first_decisions(levels);
    series scaled = decided.values, wander(levels.size());
    const series gain = local_mean(decided.trust, gain_reach,
                                   [&](std::size_t i) { return std::abs(decided.values[i]); });
    for (std::size_t i = 0; i < scaled.size(); ++i)
        scaled[i] = gain[i] > 0 ? std::clamp(scaled[i] / gain[i], -widest_swing, widest_swing) : 0;
    for (int round = 0; round < rounds; ++round)
        decided = decide_again(scaled, decided, wander);
    return decided;
}

} // namespace gr::orbgrand::chain
