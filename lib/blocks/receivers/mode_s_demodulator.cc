// SPDX-License-Identifier: GPL-3.0-or-later
#include "mode_s_demodulator.h"

#include <cmath>
#include <limits>

namespace gr::orbgrand::receivers
{

namespace
{

//! Blurs, in chips, between which receivers' pulses lie.
constexpr double narrow_blur = 0.2;
constexpr double wide_blur = 0.55;
constexpr double timing_step = 0.25;
//! Magnitudes are in units of their mean, so a pulse is about 2 high.
constexpr double least_variance = 1e-3;
//! Noise alone reads about 7 dB, and nothing decodes below 9.
constexpr float least_snr_db = 8;

//! A chip's pulse through a Gaussian filter, `time` chips from its middle.
double pulse(double time, double blur)
{
    const double scale = 1 / (blur * std::sqrt(2.0));
    return (std::erf((time + 0.5) * scale) - std::erf((time - 0.5) * scale)) / 2;
}

//! The pulses of two bits, `time` chips after the first chip's middle.
double pulses(int bits, double time, double blur)
{
    // Each chip beyond the two bits is on half of the time.
    return pulse(time - (bits & 2 ? 0 : 1), blur) + pulse(time - (bits & 1 ? 2 : 3), blur) +
           (pulse(time + 1, blur) + pulse(time - 4, blur)) / 2;
}

//! The two bits of a step. Silence before the first and after the last looks like a 1 and a 0.
int bits_at(const squitter_word& word, int step)
{
    return 2 * (step > 0 ? word[step - 1] : 1) + (step < squitter_bits ? word[step] : 0);
}

//! Solves the normal equations, whose last column is the right-hand side.
template <std::size_t N>
std::array<double, N> solve(std::array<std::array<double, N + 1>, N> rows)
{
    for (std::size_t pivot = 0; pivot < N; ++pivot)
        for (std::size_t row = 0; row < N; ++row)
            if (const double factor = rows[row][pivot] / rows[pivot][pivot]; row != pivot)
                for (std::size_t column = 0; column <= N; ++column)
                    rows[row][column] -= factor * rows[pivot][column];
    std::array<double, N> solution{};
    for (std::size_t row = 0; row < N; ++row)
        solution[row] = rows[row][N] / rows[row][row];
    return solution;
}

} // namespace

mode_s_demodulator::mode_s_demodulator(double samples_per_chip)
    : d_samples_per_chip(samples_per_chip)
{
    constexpr double nudge = 0.01, blur = (narrow_blur + wide_blur) / 2;
    for (int phase = 0; phase < phases; ++phase) {
        const double time = 0.5 + 2 * (phase + 0.5) / phases;
        for (int bits = 0; bits < 4; ++bits) {
            const double slope =
                (pulses(bits, time + nudge, blur) - pulses(bits, time - nudge, blur)) / (2 * nudge);
            const weights values{1, pulses(bits, time, narrow_blur), pulses(bits, time, wide_blur),
                                 slope};
            for (std::size_t term = 0; term < terms; ++term)
                d_shapes[phase][term][bits] = static_cast<float>(values[term]);
        }
    }
}

bool mode_s_demodulator::demodulate(const sample_window<float>& magnitudes, double start)
{
    // A first guess, from which the timing is chosen.
    d_weights = {0.2, 0.8, 0.8, 0};
    double best_start = start, least_error = std::numeric_limits<double>::infinity();
    for (const int steps : {0, -1, 1, -2, 2}) {
        observe(magnitudes, start + steps * timing_step * d_samples_per_chip);
        if (const double error = decide(); error < least_error) {
            least_error = error;
            best_start = d_start;
        }
    }
    observe(magnitudes, best_start);
    for (int round = 0; round < 2; ++round) {
        decide();
        if (!fit())
            return false;
    }
    weigh_sequences();
    return true;
}

float mode_s_demodulator::snr_db() const
{
    // A magnitude shows only the half of the noise that is in phase with the pulse.
    const double height = d_weights[0] + d_weights[1] + d_weights[2];
    return static_cast<float>(10 * std::log10(height * height / (2 * d_variance)));
}

squitter_word mode_s_demodulator::hard_decision() const
{
    squitter_word bits{};
    for (std::size_t i = 0; i < bits.size(); ++i)
        bits[i] = d_bit_llrs[i] > 0;
    return bits;
}

void mode_s_demodulator::observe(const sample_window<float>& magnitudes, double start)
{
    d_start = start;
    // Step k runs from the middle of bit k - 1 to the middle of bit k. The outer halves of the
    // first and the last step border on silence, and are left out.
    const double origin = start + (preamble_chips - 1.5) * d_samples_per_chip;
    const double pace = phases / (2 * d_samples_per_chip);
    const auto first = static_cast<position>(std::ceil(origin + 1.25 * d_samples_per_chip));
    const auto last =
        static_cast<position>(origin + (2 * squitter_bits + 0.75) * d_samples_per_chip);
    double sum = 0;
    for (position at = first; at <= last; ++at)
        sum += magnitudes[at];
    const double scale = sum > 0 ? static_cast<double>(last - first + 1) / sum : 0;
    d_observations.resize(last - first + 1);
    for (position at = first; at <= last; ++at) {
        const auto place = static_cast<int>((static_cast<double>(at) - origin) * pace);
        d_observations[at - first] = {static_cast<float>(magnitudes[at] * scale), place / phases,
                                      place % phases};
    }
}

mode_s_demodulator::by_bits mode_s_demodulator::expected(int phase) const
{
    by_bits levels{};
    for (std::size_t term = 0; term < terms; ++term)
        for (int bits = 0; bits < 4; ++bits)
            levels[bits] += static_cast<float>(d_weights[term]) * d_shapes[phase][term][bits];
    return levels;
}

// The Viterbi algorithm. Returns the mean square error.
double mode_s_demodulator::decide()
{
    std::array<by_bits, squitter_bits + 1> errors{};
    for (const observation& seen : d_observations) {
        const by_bits levels = expected(seen.phase);
        for (int bits = 0; bits < 4; ++bits)
            errors[seen.later_bit][bits] +=
                (seen.magnitude - levels[bits]) * (seen.magnitude - levels[bits]);
    }
    std::array<std::array<std::uint8_t, 2>, squitter_bits + 1> earlier{};
    std::array<float, 2> totals{std::numeric_limits<float>::infinity(), 0};
    for (int step = 0; step <= squitter_bits; ++step) {
        const std::array<float, 2> before = totals;
        for (int bit = 0; bit < 2; ++bit) {
            const float from_0 = before[0] + errors[step][bit];
            const float from_1 = before[1] + errors[step][2 + bit];
            earlier[step][bit] = from_1 < from_0;
            totals[bit] = std::min(from_0, from_1);
        }
    }
    for (int step = squitter_bits, bit = 0; step > 0; --step)
        bit = d_decision[step - 1] = earlier[step][bit];
    return totals[0] / static_cast<double>(d_observations.size());
}

// Least squares on the decisions. The terms can be nearly alike, so a slight pull to the weights
// so far keeps the equations regular.
bool mode_s_demodulator::fit()
{
    constexpr double pull = 0.2;
    const auto bits_of = [&](const observation& seen) {
        return bits_at(d_decision, seen.later_bit);
    };
    std::array<std::array<double, terms + 1>, terms> equations{};
    for (std::size_t row = 0; row < terms; ++row) {
        equations[row][row] = pull;
        equations[row][terms] = pull * d_weights[row];
    }
    for (const observation& seen : d_observations) {
        std::array<double, terms + 1> values{};
        for (std::size_t term = 0; term < terms; ++term)
            values[term] = d_shapes[seen.phase][term][bits_of(seen)];
        values[terms] = seen.magnitude;
        for (std::size_t row = 0; row < terms; ++row)
            for (std::size_t column = 0; column <= terms; ++column)
                equations[row][column] += values[row] * values[column];
    }
    d_weights = solve<terms>(equations);

    double squares = 0;
    for (const observation& seen : d_observations)
        squares += std::pow(seen.magnitude - expected(seen.phase)[bits_of(seen)], 2);
    d_variance = std::max(squares / static_cast<double>(d_observations.size()), least_variance);
    return d_weights[1] + d_weights[2] > 0 && snr_db() > least_snr_db;
}

void mode_s_demodulator::weigh_sequences()
{
    // Student's t with 15 degrees of freedom, on a floor for pulses from other transponders.
    constexpr double stray_pulse = 1e-3;
    d_likelihoods.fill({1, 1, 1, 1});
    for (const observation& seen : d_observations) {
        const by_bits levels = expected(seen.phase);
        for (int bits = 0; bits < 4; ++bits) {
            const double error = seen.magnitude - levels[bits];
            double likelihood = 1 / (1 + error * error / (15 * d_variance));
            for (int squaring = 0; squaring < 3; ++squaring)
                likelihood *= likelihood;
            d_likelihoods[seen.later_bit][bits] *= likelihood + stray_pulse;
        }
    }

    std::array<std::array<double, 2>, squitter_bits + 2> forward{};
    forward[0] = {0, 1};
    d_log_total = 0;
    for (int step = 0; step <= squitter_bits; ++step) {
        const auto& [from_0, from_1] = forward[step];
        const auto& likelihood = d_likelihoods[step];
        const double to_0 = from_0 * likelihood[0] + from_1 * likelihood[2];
        const double to_1 =
            step < squitter_bits ? from_0 * likelihood[1] + from_1 * likelihood[3] : 0;
        forward[step + 1] = {to_0 / (to_0 + to_1), to_1 / (to_0 + to_1)};
        d_log_total += std::log(to_0 + to_1);
    }
    std::array<double, 2> backward{d_likelihoods[squitter_bits][0],
                                   d_likelihoods[squitter_bits][2]};
    for (int step = squitter_bits - 1; step >= 0; --step) {
        std::array<double, 4> onward{}, joint{};
        for (int bits = 0; bits < 4; ++bits) {
            onward[bits] = d_likelihoods[step][bits] * backward[bits % 2];
            joint[bits] = forward[step][bits / 2] * onward[bits];
        }
        d_bit_llrs[step] =
            static_cast<float>(std::log((joint[1] + joint[3]) / (joint[0] + joint[2])));
        d_change_llrs[step] =
            static_cast<float>(std::log((joint[1] + joint[2]) / (joint[0] + joint[3])));
        const double total = onward[0] + onward[1] + onward[2] + onward[3];
        backward = {(onward[0] + onward[1]) / total, (onward[2] + onward[3]) / total};
    }
    d_change_llrs[0] = d_bit_llrs[0];
}

double mode_s_demodulator::cost(const squitter_word& bits) const
{
    double cost = d_log_total;
    for (int step = 0; step <= squitter_bits; ++step)
        cost -= std::log(d_likelihoods[step][bits_at(bits, step)]);
    return cost;
}

} // namespace gr::orbgrand::receivers
