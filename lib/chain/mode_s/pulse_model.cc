// SPDX-License-Identifier: GPL-3.0-or-later
#include "pulse_model.h"

#include "dsp/least_squares.h"
#include "sums.h"

namespace gr::orbgrand::chain::mode_s
{

namespace
{

//! The times within a step that are told apart. Rounding to them errs by -35 dB.
constexpr int phases = 32;
//! Step k runs from the middle of bit k - 1 to the middle of bit k. In chips from the middle of the
//! first pulse, the preamble's first step then begins here.
constexpr double first_step_time = -1.5;
//! No shape reaches further, in chips.
constexpr int reach = 7;
//! The terms can be nearly alike, so a slight pull to the weights so far keeps the fit regular.
constexpr float pull = 0.2F;
//! The likelihood of a sample that a pulse of another transponder has hit.
constexpr float stray_pulse = 1e-3F;

template <std::size_t N>
void add_scaled(std::array<float, N>& sums, const std::array<float, N>& values, float scale)
{
    const std::array<float, N> added = values;
#pragma GCC unroll 1
    for (std::size_t i = 0; i < N; ++i)
        sums[i] += scale * added[i];
}

//! How much of a pulse is in this chip, at a step whose last `memory` bits are `pattern`.
float share_of_pulse(int chip, int step, int memory, unsigned pattern, bool is_last)
{
    if (chip < preamble_chips)
        return static_cast<float>(std::count(preamble_pulses.begin(), preamble_pulses.end(), chip));
    const int age = step - chip / 2;
    if (is_last && age <= 0)
        return 0;
    if (age < 0 || age >= memory)
        return 0.5F;
    return static_cast<int>(pattern >> age) % 2 != chip % 2 ? 1 : 0;
}

} // namespace

double blurred_pulse(double time, double blur)
{
    const double scale = 1 / (blur * std::sqrt(2.0));
    return (std::erf((time + 0.5) * scale) - std::erf((time - 0.5) * scale)) / 2;
}

// Each step that is within reach of the preamble is a kind of its own. Then come a kind for those
// in the midst of the data, and one for the last.
template <int Memory, std::size_t Terms, std::size_t Parts>
pulse_model<Memory, Terms, Parts>::pulse_model(double samples_per_chip,
                                               const std::function<by_term(double)>& shapes,
                                               const by_term& constant)
    : d_samples_per_chip(samples_per_chip)
{
    constexpr int kinds = preamble_steps + Memory + 2;
    d_rows.resize(std::size_t{kinds} * phases);
    for (int phase = 0; phase < phases; ++phase) {
        std::array<by_term, 2 * reach + 1> nearby{};
        for (int away = -reach; away <= reach; ++away)
            nearby[reach + away] = shapes(first_step_time + 2.0 * phase / phases - away);
        for (int step = 0; step < kinds; ++step) {
            row& made = d_rows[step * phases + phase];
            for (unsigned pattern = 0; pattern < patterns; ++pattern) {
                made.terms[pattern] = constant;
                for (int away = -reach; away <= reach; ++away)
                    add_scaled(
                        made.terms[pattern], nearby[reach + away],
                        share_of_pulse(2 * step + away, step, Memory, pattern, step == kinds - 1));
                for (std::size_t term = 0; term < Terms; ++term)
                    made.by_terms[term][pattern] = made.terms[pattern][term];
            }
        }
    }
}

template <int Memory, std::size_t Terms, std::size_t Parts>
void pulse_model<Memory, Terms, Parts>::place(double start, int bits)
{
    constexpr int fraction_bits = 16;
    constexpr int middle_kind = preamble_steps + Memory;
    const int last_step = preamble_steps + bits;
    // Half a phase early, so that a sample takes the nearest. At 2 MS/s all would err alike.
    const double origin = start + (first_step_time - 1.0 / phases) * d_samples_per_chip;
    const double pace = (phases << fraction_bits) / (2 * d_samples_per_chip);
    d_first = static_cast<position>(std::ceil(origin));
    d_bits = bits;
    const int stride = static_cast<int>(pace);
    const int offset = static_cast<int>((static_cast<double>(d_first) - origin) * pace);
    const int count = (((last_step + 1) * phases << fraction_bits) - offset + stride - 1) / stride;
    d_spots.resize(count);
    d_values.resize(count);
    d_errors.assign(count, 0);
    spot* spots = d_spots.data();
    for (int i = 0; i < count; ++i) {
        const auto time = static_cast<std::int16_t>((offset + i * stride) >> fraction_bits);
        const auto step = static_cast<std::int16_t>(time / phases);
        const int kind = std::min<std::int16_t>(step, middle_kind) + (step == last_step ? 1 : 0);
        spots[i] = {static_cast<std::uint16_t>(kind * phases + (time & (phases - 1))),
                    static_cast<std::uint16_t>(step)};
    }
    // Only the middle kind of step comes more than once.
    d_rows_in_use.clear();
    for (int i = 0; spots[i].step < middle_kind; ++i)
        d_rows_in_use.push_back(spots[i].row);
    for (int phase = 0; phase < phases; ++phase)
        d_rows_in_use.push_back(middle_kind * phases + phase);
    for (int i = count - 1; spots[i].step == last_step; --i)
        d_rows_in_use.push_back(spots[i].row);
}

template <int Memory, std::size_t Terms, std::size_t Parts>
void pulse_model<Memory, Terms, Parts>::set_weights(const weights& chosen)
{
    const weights values = d_weights = chosen;
    for (const std::uint16_t index : d_rows_in_use) {
        row& each = d_rows[index];
        for (std::size_t part = 0; part < Parts; ++part) {
            by_pattern sums; // NOLINT(*-member-init): filled at once.
#pragma GCC unroll 1
            for (std::size_t pattern = 0; pattern < patterns; ++pattern) {
                float sum = 0;
#pragma GCC unroll 8
                for (std::size_t term = 0; term < Terms; ++term)
                    sum += values[part][term] * each.by_terms[term][pattern];
                sums[pattern] = sum;
            }
            each.expected[part] = sums;
        }
    }
}

template <int Memory, std::size_t Terms, std::size_t Parts>
inline auto pulse_model<Memory, Terms, Parts>::square_errors(int index) const -> by_pattern
{
    const auto& expected = d_rows[d_spots[index].row].expected;
    const value seen = d_values[index];
    by_pattern sums; // NOLINT(*-member-init): filled at once.
#pragma GCC unroll 1
    for (std::size_t pattern = 0; pattern < patterns; ++pattern) {
        float sum = square(seen[0] - expected[0][pattern]);
        if constexpr (Parts == 2)
            sum += square(seen[1] - expected[1][pattern]);
        sums[pattern] = sum;
    }
    return sums;
}

template <int Memory, std::size_t Terms, std::size_t Parts>
float pulse_model<Memory, Terms, Parts>::least_error()
{
    constexpr std::size_t states = patterns / 2;
    const int last_step = preamble_steps + d_bits;
    std::fill_n(d_paths.begin(), last_step + 1, by_pattern{});
    for (int i = 0, count = size(); i < count; ++i)
        add_scaled(d_paths[d_spots[i].step], square_errors(i), 1);

    std::array<float, states> totals{};
    totals.fill(HUGE_VALF);
    totals[0] = sum_of(preamble_steps, [&](int step) { return d_paths[step][0]; });
    for (int step = preamble_steps; step <= last_step; ++step) {
        by_pattern& paths = d_paths[step];
        for (std::size_t pattern = 0; pattern < patterns; ++pattern)
            paths[pattern] += totals[pattern / 2];
        for (std::size_t state = 0; state < states; ++state)
            totals[state] = std::min(paths[state], paths[states + state]);
    }
    return *std::min_element(totals.begin(), totals.end()) / static_cast<float>(size());
}

template <int Memory, std::size_t Terms, std::size_t Parts>
void pulse_model<Memory, Terms, Parts>::decide()
{
    constexpr std::size_t states = patterns / 2;
    least_error();
    const by_pattern& last = d_paths[preamble_steps + d_bits];
    std::size_t pattern = std::min_element(last.begin(), last.end()) - last.begin();
    word bits{};
    for (int bit = d_bits - 1; bit >= 0; --bit) {
        const by_pattern& paths = d_paths[preamble_steps + bit];
        const std::size_t state = pattern / 2;
        pattern = state + states * static_cast<std::size_t>(paths[states + state] < paths[state]);
        bits[bit] = state % 2;
    }
    set_decision(bits);
}

template <int Memory, std::size_t Terms, std::size_t Parts>
void pulse_model<Memory, Terms, Parts>::set_decision(const word& bits)
{
    d_decision = bits;
    const int count = d_bits;
    unsigned pattern = 0;
    for (int bit = 0; bit <= count; ++bit) {
        pattern = 2 * pattern + (bit < count ? bits[bit] : 0);
        d_decided_patterns[preamble_steps + bit] = pattern % patterns;
    }
}

template <int Memory, std::size_t Terms, std::size_t Parts>
void pulse_model<Memory, Terms, Parts>::fit(float limit)
{
    std::array<by_term, Terms> products{};
    weights targets{};
    for (std::size_t term = 0; term < Terms; ++term)
        products[term][term] = pull;
    for (std::size_t part = 0; part < Parts; ++part)
        add_scaled(targets[part], d_weights[part], pull);
    for (int i = 0; i < size(); ++i) {
        if (d_errors[i] > limit)
            continue;
        const by_term& terms = d_rows[d_spots[i].row].terms[d_decided_patterns[d_spots[i].step]];
#pragma GCC unroll 8
        for (std::size_t term = 0; term < Terms; ++term)
            add_scaled(products[term], terms, terms[term]);
        for (std::size_t part = 0; part < Parts; ++part)
            add_scaled(targets[part], terms, d_values[i][part]);
    }
    solve_normal_equations(products, targets);
    set_weights(targets);
    for (int i = 0; i < size(); ++i) {
        const value wanted = expected(i);
        float sum = 0;
        for (std::size_t part = 0; part < Parts; ++part)
            sum += square(d_values[i][part] - wanted[part]);
        d_errors[i] = sum;
    }
}

template <int Memory, std::size_t Terms, std::size_t Parts>
auto pulse_model<Memory, Terms, Parts>::expected(int index) const -> value
{
    const spot at = d_spots[index];
    value parts{};
    for (std::size_t part = 0; part < Parts; ++part)
        parts[part] = d_rows[at.row].expected[part][d_decided_patterns[at.step]];
    return parts;
}

template <int Memory, std::size_t Terms, std::size_t Parts>
float pulse_model<Memory, Terms, Parts>::variance(float limit) const
{
    const float* errors = d_errors.data();
    const float count = sum_of(size(), [&](int i) { return errors[i] < limit ? 1.0F : 0; });
    // The fit has taken up a share of the noise.
    return sum_of(size(), [&](int i) { return errors[i] < limit ? errors[i] : 0; }) /
           std::max(count - Terms, 1.0F);
}

template <int Memory, std::size_t Terms, std::size_t Parts>
float pulse_model<Memory, Terms, Parts>::preamble_misfit(float variance) const
{
    // A sample costs at most what a stray pulse does. The allowance, on top of the noise's mean,
    // forgives a preamble one such pulse.
    const float most = -std::log(stray_pulse);
    constexpr float allowance = 0.5F, noise = Parts / 2.0F;
    float misfit = 0;
    for (int i = 0; d_spots[i].step < preamble_steps; ++i)
        misfit += std::min(noise * d_errors[i] / variance, most) - noise - allowance;
    return std::max(misfit, 0.0F);
}

template <int Memory, std::size_t Terms, std::size_t Parts>
template <int Squarings>
void pulse_model<Memory, Terms, Parts>::weigh(float width, soft_word& soft) const
{
    std::array<by_pattern, most_steps> likelihoods; // NOLINT(*-member-init): filled at once.
    for (by_pattern& step : likelihoods)
        step.fill(1);
    // Beyond this a sample's likelihood is nothing beside a stray's, and would only underflow.
    constexpr float least_root = 1.0F / (1 << (64 >> Squarings));
    for (int i = 0; i < size(); ++i) {
        const by_pattern errors = square_errors(i);
        by_pattern& products = likelihoods[d_spots[i].step];
#pragma GCC unroll 1
        for (std::size_t pattern = 0; pattern < patterns; ++pattern) {
            const float root = width / (width + errors[pattern]);
            float likelihood = std::max(root, least_root);
#pragma GCC unroll 8
            for (int squaring = 0; squaring < Squarings; ++squaring)
                likelihood *= likelihood;
            // Where no pattern explains a sample, the nearest still wins.
            products[pattern] *= likelihood + stray_pulse * (1 + root);
        }
    }
    soft.weigh(&likelihoods[preamble_steps], d_bits);
}

template class pulse_model<2, 4, 1>;
template void envelope_model::weigh<3>(float, soft_word&) const;
template class pulse_model<4, 8, 2>;
template void channel_model::weigh<5>(float, soft_word&) const;

} // namespace gr::orbgrand::chain::mode_s
