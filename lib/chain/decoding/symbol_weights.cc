// SPDX-License-Identifier: GPL-3.0-or-later
#include "symbol_weights.h"

#include "dsp/least_squares.h"
#include "dsp/local_mean.h"

#include <cmath>

namespace gr::orbgrand::chain
{

namespace
{

//! Each round fits the channel to the last one's soft decisions. A fourth gains nothing.
constexpr int rounds = 3;
constexpr float highest_click_rate = 0.05F;
//! Values are cut off at this many times the usual magnitude, so that one cannot set the scale.
constexpr double widest_swing = 4;
//! Offset and leak are used if they explain this many variances of the noise. Chance does so once
//! in 6000 frames (chi-square with three degrees of freedom).
constexpr double significant = 20;
//! In symbols. Settles runs with hardly a transition, where a symbol and its neighbours are alike.
constexpr double ridge = 2;
constexpr double highest_snr = 1e6;
//! A wandering offset is the residue, averaged over so many symbols to each side.
constexpr std::size_t wander_reach = 56;
//! In nats. An FM detector's clicks mostly go against the symbol that was sent.
constexpr float against_symbol = 1.5F;
//! A spike that is less sure than this only erases its symbol, which then keeps the sign of its
//! level. That is the better guess where nothing is corrected.
constexpr float least_overturning_llr = 1;
constexpr float erased_llr = 0.01F;

//! A value is amplitude * symbol + before * the last symbol + after * the next + offset + noise.
struct channel_fit {
    double amplitude = 0;
    double before = 0;
    double after = 0;
    double offset = 0;
    double variance = 0;
};

//! The clicks without a spike that one at this value suggests. Only those near a level can hide.
float hidden_like(float value)
{
    constexpr float on_a_level = 1.5F;
    return on_a_level * std::max(1 - square(std::abs(value) - 1), 0.0F);
}

//! tanh(x), to 2%.
float quick_tanh(float x)
{
    x = std::min(std::max(x, -3.0F), 3.0F);
    return x * (27 + x * x) / (27 + 9 * x * x);
}

//! ln(exp(a) + exp(b)), to 0.03.
float quick_log_of_sum(float a, float b)
{
    const float nearness = std::max(1 - std::abs(a - b) / 4.5F, 0.0F);
    return std::max(a, b) + 0.693F * nearness * nearness * nearness;
}

//! Least squares. `expected` has a value before the first and after the last.
channel_fit fit_channel(const float* values, const float* expected, std::size_t count)
{
    double power = 0, mean = 0, own = 0, before = 0, after = 0, bias = 0, next = 0, second = 0;
    for (const float* end = values + count; values != end; ++values, ++expected) {
        power += *values * *values;
        mean += *values;
        own += *values * expected[0];
        before += *values * expected[-1];
        after += *values * expected[1];
        bias += expected[0];
        next += expected[0] * expected[1];
        second += expected[-1] * expected[1];
    }
    const auto n = static_cast<double>(count);
    const channel_fit plain{own / n, 0, 0, 0, power / n - own * own / (n * n)};

    const double damped = n + ridge;
    std::array<std::array<double, 4>, 1> solved{{{own, before, after, mean}}};
    const double least_pivot = solve_normal_equations<double, 4>({{{n, next, next, bias},
                                                                   {next, damped, second, bias},
                                                                   {next, second, damped, bias},
                                                                   {bias, bias, bias, damped}}},
                                                                 solved);
    if (least_pivot < ridge / 4)
        return plain;
    channel_fit full{solved[0][0], solved[0][1], solved[0][2], solved[0][3]};
    full.variance = (power - full.amplitude * own - full.before * before - full.after * after -
                     full.offset * mean) /
                    n;
    const bool is_better = n * (plain.variance - full.variance) > significant * full.variance;
    return is_better && full.amplitude > plain.amplitude / 2 ? full : plain;
}

//! Returns false if the values are all zero.
bool normalise(const float* values, std::size_t count, std::vector<float>& scaled)
{
    scaled.resize(count);
    std::transform(values, values + count, scaled.begin(), [](float v) { return std::abs(v); });
    // The upper quartile is the signal's even if it drops out for half of the time.
    const auto quartile = scaled.begin() + static_cast<long>(3 * count / 4);
    std::nth_element(scaled.begin(), quartile, scaled.end());
    const double usual = *quartile;
    if (usual == 0)
        return false;
    for (std::size_t i = 0; i < count; ++i)
        scaled[i] = static_cast<float>(std::clamp(values[i] / usual, -widest_swing, widest_swing));
    return true;
}

//! Moves from `values` to `baseline` what changes slowly, and `fit` does not explain.
void follow_baseline(std::vector<float>& values,
                     std::vector<float>& baseline,
                     const float* expected,
                     const channel_fit& fit)
{
    const std::size_t count = values.size();
    const auto residue = [&](std::size_t i) {
        const float* symbol = expected + i;
        return values[i] + baseline[i] - fit.amplitude * symbol[0] - fit.before * symbol[-1] -
               fit.after * symbol[1];
    };
    const auto wander = local_mean(std::vector<double>(count, 1), wander_reach, residue);
    for (std::size_t i = 0; i < count; ++i) {
        values[i] += baseline[i] - static_cast<float>(wander[i]);
        baseline[i] = static_cast<float>(wander[i]);
    }
}

//! The covariance of neighbouring errors, negated, or 0. The decoder weighs each bit by itself, and
//! this much more variance gives two wrong neighbours their true weight.
float seesaw_of(const std::vector<float>& values, const float* expected)
{
    const auto error = [&](std::size_t i) {
        return std::clamp(values[i] - expected[i], -1.0F, 1.0F);
    };
    float sum = 0;
    for (std::size_t i = 1; i < values.size(); ++i)
        sum -= error(i) * error(i - 1);
    return std::max(sum / static_cast<float>(values.size()), 0.0F);
}

//! Writes the LLRs of a stretch whose level holds. Returns its Es/N0.
double weigh_stretch(
    const float* values, std::size_t count, symbol_faults faults, const float* spikes, float* llrs)
{
    std::vector<float> scaled, clean(count), padded(count + 2),
        baseline(faults.wanders ? count : 0);
    if (!normalise(values, count, scaled))
        return 0;
    float* const expected = padded.data() + 1;
    std::transform(scaled.begin(), scaled.end(), expected,
                   [](float value) { return std::copysign(1.0F, value); });
    const auto n = static_cast<float>(count);
    const auto least_variance = static_cast<float>(0.5 / faults.highest_snr);
    float click_rate = faults.least_click_rate, click_power = 0;
    double snr = 0;
    for (int round = 0; round < rounds; ++round) {
        if (faults.wanders)
            follow_baseline(scaled, baseline, expected,
                            fit_channel(scaled.data(), expected, count));
        const channel_fit fit = fit_channel(scaled.data(), expected, count);
        if (!(fit.amplitude > 0))
            break;
        const double noise =
            fit.variance / (fit.amplitude * fit.amplitude) * n / std::max(n - 2, 1.0F);
        snr = 1 / std::max(2 * noise, 1 / highest_snr);
        const auto gain = static_cast<float>(1 / fit.amplitude);
        const auto before = static_cast<float>(fit.before), after = static_cast<float>(fit.after);
        const auto offset = static_cast<float>(fit.offset);
        for (std::size_t i = 0; i < count; ++i)
            clean[i] = gain * (scaled[i] - offset - before * padded[i] - after * padded[i + 2]);

        const float seesaw = faults.seesaws ? seesaw_of(clean, expected) : 0;
        const float variance =
            std::max(static_cast<float>(noise) - click_power + seesaw, least_variance);
        const float click_variance = std::max(faults.click_variance, 4 * variance);
        const float usual_slope = 0.5F / variance, click_slope = 0.5F / click_variance;
        const float click_handicap = std::log(click_rate * std::sqrt(variance / click_variance));
        // ln of the density of symbol i, if the level `sent` was sent.
        const auto as_usual = [&](std::size_t i, float sent) {
            return -usual_slope * square(clean[i] - sent);
        };
        const auto as_click = [&](std::size_t i, float sent) {
            const float spike = spikes ? sent * spikes[i] : 0;
            return click_handicap + std::max({-spike, spike - against_symbol, 0.0F}) -
                   click_slope * square(clean[i] - sent);
        };
        for (std::size_t i = 0; i < count; ++i) {
            llrs[i] = quick_log_of_sum(as_usual(i, 1), as_click(i, 1)) -
                      quick_log_of_sum(as_usual(i, -1), as_click(i, -1));
            expected[i] = quick_tanh(llrs[i] / 2);
        }
        float clicks = 0;
        click_power = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const float sent = std::copysign(1.0F, llrs[i]);
            const float log_odds = as_click(i, sent) - as_usual(i, std::copysign(1.0F, clean[i]));
            if (log_odds > -6) {
                const float is_click = (1 + quick_tanh(log_odds / 2)) / 2;
                clicks += is_click * (spikes ? hidden_like(clean[i]) : 1);
                click_power += is_click * square(clean[i] - sent) / n;
            }
        }
        click_rate = std::clamp(clicks / n, faults.least_click_rate, highest_click_rate);
    }
    for (std::size_t i = 0; i < count && spikes; ++i)
        if (llrs[i] * clean[i] < 0 && std::abs(llrs[i]) < least_overturning_llr)
            llrs[i] = std::copysign(erased_llr, clean[i]);
    return snr;
}

//! The share of the power that two levels leave unexplained.
double unexplained_share(const float* values, std::size_t count)
{
    double sum = 0, power = 0;
    for (std::size_t i = 0; i < count; ++i) {
        sum += std::abs(values[i]);
        power += static_cast<double>(values[i]) * values[i];
    }
    const double explained = power > 0 ? sum * sum / (power * static_cast<double>(count)) : 0;
    return std::max(1 - explained, 1 / highest_snr);
}

} // namespace

weighed_bits
weigh_symbols(const float* values, std::size_t count, symbol_faults faults, const float* spikes)
{
    weighed_bits weighed{std::vector<float>(count)};
    const std::size_t stretches = std::max<std::size_t>(count / level_symbols, 1);
    double mean_snr = 0;
    for (std::size_t stretch = 0; stretch < stretches && count > 0; ++stretch) {
        const std::size_t first = count * stretch / stretches;
        const std::size_t size = count * (stretch + 1) / stretches - first;
        // The baseline at either end shows in the symbols beyond it too.
        const std::size_t overlap = faults.wanders ? wander_reach / 2 : 0;
        const std::size_t lead = std::min(first, overlap);
        std::vector<float> llrs(lead + std::min(size + overlap, count - first));
        const double snr = weigh_stretch(values + first - lead, llrs.size(), faults,
                                         spikes ? spikes + first - lead : nullptr, llrs.data());
        std::copy_n(&llrs[lead], size, &weighed.llrs[first]);
        mean_snr += snr / static_cast<double>(stretches);
        // Choosing one of two levels costs a bit a symbol, which is a factor of 4 in the power.
        weighed.signal_evidence +=
            std::max(static_cast<double>(size) / 2 * std::log((1 + 2 * snr) / 4), 0.0);
    }
    weighed.snr_db = static_cast<float>(10 * std::log10(std::max(mean_snr, 1 / highest_snr)));
    return weighed;
}

float rough_snr_db(const float* values, std::size_t count)
{
    const double noise = unexplained_share(values, count);
    return static_cast<float>(10 *
                              std::log10(std::max((1 - noise) / (2 * noise), 1 / highest_snr)));
}

std::vector<std::uint8_t> hard_decision(const std::vector<float>& values)
{
    std::vector<std::uint8_t> word(values.size());
    std::transform(values.begin(), values.end(), word.begin(),
                   [](float value) { return value > 0; });
    return word;
}

double hard_misfit(const std::vector<float>& llrs)
{
    constexpr float certain = 12; // Leaves out at most 0.1 over the longest frame.
    double misfit = 0;
    for (const float llr : llrs)
        if (std::abs(llr) < certain)
            misfit += std::log1p(std::exp(-std::abs(llr)));
    return misfit;
}

} // namespace gr::orbgrand::chain
