// SPDX-License-Identifier: GPL-3.0-or-later
#include "coherent_demodulator.h"

#include "dsp/complex_numbers.h"
#include "dsp/interpolation.h"

namespace gr::orbgrand::chain::mode_s
{

namespace
{

using sample = baseband::sample;

//! The channel is a sum of pulses at these delays, in chips. They are close enough for a radio's
//! bandwidth, and reach from the ringing of its filter to an echo that is 1.9 us late.
constexpr double first_delay = -1.5;
constexpr double delay_step = 0.75;
constexpr double blur = 0.3;
//! The phase is taken at points this many samples apart. Carriers bend by 0.3 radians in a frame.
constexpr int phase_spacing = 48;
//! A square error of this many variances is another transponder's pulse: noise gives 1 in 400.
constexpr float stray_error = 6;
//! Student's t with 62 degrees of freedom: near to Gaussian, and needs no exp().
constexpr int squarings = 5;
//! As in the envelope, for two parts.
constexpr float least_variance = 2e-3F;
//! With a strong echo the envelope's bits are poor, and the channel improves with each round.
constexpr int most_rounds = 2;

channel_model::by_term shapes(double time)
{
    channel_model::by_term terms{};
    for (std::size_t term = 0; term < terms.size(); ++term)
        terms[term] = static_cast<float>(
            blurred_pulse(time - first_delay - delay_step * static_cast<double>(term), blur));
    return terms;
}

sample phase_of(sample value)
{
    constexpr float least_power = 1e-20F;
    return value * (1 / std::sqrt(std::norm(value) + least_power));
}

//! In radians a sample. Each round takes the turn from one value to the next, and then adds them in
//! pairs, which halves their noise and doubles the turn.
float frequency_of(std::vector<sample>& tone)
{
    constexpr std::size_t fewest_values = 4;
    float frequency = 0;
    sample turn = 1;
    for (float spacing = 1; tone.size() >= fewest_values; spacing *= 2) {
        sample sum = 0;
        for (std::size_t i = 1; i < tone.size(); ++i)
            sum += product(tone[i], std::conj(tone[i - 1]));
        frequency += std::arg(product(sum, std::conj(product(turn, turn)))) / spacing;
        turn = phase_of(sum);
        for (std::size_t i = 0; i < tone.size() / 2; ++i)
            tone[i] = tone[2 * i] + product(tone[2 * i + 1], std::conj(turn));
        tone.resize(tone.size() / 2);
    }
    return frequency;
}

} // namespace

coherent_demodulator::coherent_demodulator(baseband& signal, double samples_per_chip)
    : d_signal(signal), d_samples_per_chip(samples_per_chip), d_model(samples_per_chip, shapes, {})
{
}

const demodulation& coherent_demodulator::demodulate(const envelope_demodulator& envelope)
{
    acquire(envelope, envelope.model().decision());
    for (int round = 0; round < most_rounds; ++round) {
        const word before = d_model.decision();
        d_model.decide();
        refit();
        if (d_model.decision() == before)
            break;
    }
    const auto [delay, peak_power] = peak();
    d_result.noise = variance();
    d_result.snr_db = 10 * std::log10(peak_power / d_result.noise);
    d_result.start = envelope.result().start + delay * d_samples_per_chip;
    d_result.preamble_misfit = d_model.preamble_misfit(d_result.noise);
    d_model.weigh<squarings>((1 << squarings) * d_result.noise, d_result.soft);
    d_result.least_misfit = std::min(d_result.soft.cost(d_model.decision()),
                                     d_result.soft.cost(d_result.soft.hard_decision()));
    return d_result;
}

position coherent_demodulator::subtract(const envelope_demodulator& envelope, const word& sent)
{
    acquire(envelope, sent);
    refit();
    for (int i = 0; i < d_model.size(); ++i) {
        const auto [real, imaginary] = d_model.expected(i);
        d_expected[i] = product({real, imaginary}, d_carrier[i]) / envelope.scale();
    }
    d_signal.subtract(d_model.first(), d_expected);
    return d_model.first() + d_model.size();
}

void coherent_demodulator::acquire(const envelope_demodulator& envelope, const word& bits)
{
    d_model.place(envelope.result().start, envelope.result().soft.bits());
    d_model.set_decision(bits);
    channel_model::weights direct{};
    direct[0][std::lround(-first_delay / delay_step)] = 2;
    d_model.set_weights(direct);

    const int count = d_model.size();
    for (auto* each : {&d_input, &d_carrier, &d_expected, &d_sums})
        each->resize(count);
    const sample* samples = &d_signal.samples()[d_model.first()];
    for (int i = 0; i < count; ++i) {
        const sample scaled = samples[i] * envelope.scale();
        d_input[i] = {std::clamp(scaled.real(), -highest_value, highest_value),
                      std::clamp(scaled.imag(), -highest_value, highest_value)};
        d_sums[i] = d_input[i] * d_model.expected(i)[0];
    }
    const sample turn = std::polar(1.0F, frequency_of(d_sums));
    d_carrier[0] = 1;
    for (int i = 1; i < count; ++i)
        d_carrier[i] = product(d_carrier[i - 1], turn);
    follow_phase();
    d_model.fit();
}

// Corrects the carrier by the phase that is left, and gives the model the samples without it.
void coherent_demodulator::follow_phase()
{
    const int count = d_model.size();
    const int spans = std::max(count / phase_spacing, 1);
    const float pace = static_cast<float>(spans) / static_cast<float>(count);
    const auto locate = [pace](int i) {
        const float place = pace * static_cast<float>(i);
        return std::pair{static_cast<int>(place),
                         place - static_cast<float>(static_cast<int>(place))};
    };
    d_sums.assign(spans + 1, 0);
    for (int i = 0; i < count; ++i) {
        const auto [real, imaginary] = d_model.expected(i);
        const sample left =
            product(d_input[i], std::conj(product({real, imaginary}, d_carrier[i])));
        const auto [before, share] = locate(i);
        d_sums[before] += left * (1 - share);
        d_sums[before + 1] += left * share;
    }
    std::transform(d_sums.begin(), d_sums.end(), d_sums.begin(), phase_of);
    for (int i = 0; i < count; ++i) {
        const auto [before, share] = locate(i);
        d_carrier[i] = phase_of(
            product(d_carrier[i], d_sums[before] * (1 - share) + d_sums[before + 1] * share));
        const sample steady = product(d_input[i], std::conj(d_carrier[i]));
        d_model.values()[i] = {steady.real(), steady.imag()};
    }
}

void coherent_demodulator::refit()
{
    follow_phase();
    d_model.fit(stray_error * variance());
}

// Stray pulses inflate the first estimate, and with it the limit, so it takes two more.
float coherent_demodulator::variance() const
{
    const float rough = d_model.variance(stray_error * d_model.variance());
    return std::max(d_model.variance(stray_error * rough), least_variance);
}

// The delay in chips and the power of the direct pulse, from a parabola through its top.
std::pair<double, float> coherent_demodulator::peak() const
{
    constexpr double spacing = 0.5;
    static const std::array<channel_model::by_term, 3> near{shapes(-spacing), shapes(0),
                                                            shapes(spacing)};
    std::array<float, 3> heights{};
    std::transform(near.begin(), near.end(), heights.begin(), [&](const auto& terms) {
        const auto& [real, imaginary] = d_model.fitted();
        return std::hypot(std::inner_product(terms.begin(), terms.end(), real.begin(), 0.0F),
                          std::inner_product(terms.begin(), terms.end(), imaginary.begin(), 0.0F));
    });
    return {spacing * parabola_peak(heights[0], heights[1], heights[2], 1),
            heights[1] * heights[1]};
}

} // namespace gr::orbgrand::chain::mode_s
