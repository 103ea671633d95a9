// SPDX-License-Identifier: GPL-3.0-or-later
#include "envelope_demodulator.h"

#include "sums.h"

#include <limits>

namespace gr::orbgrand::chain::mode_s
{

namespace
{

//! Blurs, in chips, between which receivers' pulses lie.
constexpr double narrow_blur = 0.2;
constexpr double wide_blur = 0.55;
//! Magnitudes are in units of their mean, so a pulse is about 2 high.
constexpr envelope_model::weights typical_pulse{{{0.1F, 0.2F, 1.6F, 0}}};
//! No real pulse fits its model to better than 33 dB.
constexpr float least_variance = 1e-3F;
//! In chips. The slope's weight makes up for what lies between two trials.
constexpr double timing_step = 0.25;
//! Trials to each side, which cover the half chip that the detector may be off.
constexpr int timing_reach = 2;
//! In samples. Pulses that drift further over a frame show their whole shape.
constexpr double most_drift = 0.5;
//! The bits are decided for a typical pulse, and once more for the fitted one.
constexpr int most_rounds = 2;
//! Noise alone reads about 7 dB, and the weakest frames that decode read 8.
constexpr float least_snr_db = 8;
//! Magnitudes do not have Gaussian errors. Student's t with 15 degrees of freedom allows for that.
constexpr float freedom = 15;
constexpr int squarings = 3;

envelope_model::by_term shapes(double time)
{
    constexpr double nudge = 0.01, blur = (narrow_blur + wide_blur) / 2;
    const double slope =
        (blurred_pulse(time + nudge, blur) - blurred_pulse(time - nudge, blur)) / (2 * nudge);
    return {0, static_cast<float>(blurred_pulse(time, narrow_blur)),
            static_cast<float>(blurred_pulse(time, wide_blur)), static_cast<float>(slope)};
}

} // namespace

envelope_demodulator::envelope_demodulator(const sample_window<float>& magnitudes,
                                           double samples_per_chip)
    : d_magnitudes(magnitudes), d_samples_per_chip(samples_per_chip),
      d_model(samples_per_chip, shapes, {1, 0, 0, 0})
{
}

std::array<double, 2> envelope_demodulator::timings(double start, int bits)
{
    const auto data = static_cast<position>(start + preamble_chips * d_samples_per_chip);
    const float mean =
        mean_of(&d_magnitudes[data], static_cast<int>(2 * bits * d_samples_per_chip));
    d_scale = mean > std::numeric_limits<float>::min() ? 1 / mean : 0;

    // The error can have a dip on each side, so all of the detector's range is tried. The first
    // half of a long frame ranks the timings as well as the whole.
    std::array<std::pair<float, double>, 2 * timing_reach + 1> ranked;
    for (int trial = -timing_reach; trial <= timing_reach; ++trial) {
        const double timing = start + trial * timing_step * d_samples_per_chip;
        observe(timing, short_bits);
        ranked[timing_reach + trial] = {d_model.least_error(), timing};
    }
    std::sort(ranked.begin(), ranked.end());
    return {ranked[0].second, ranked[1].second};
}

bool envelope_demodulator::demodulate(double timing, int bits)
{
    observe(timing, bits);
    const auto& [floor, narrow, wide, slope] = d_model.fitted()[0];
    float variance = 0;
    for (int round = 0; round < most_rounds; ++round) {
        const word before = d_model.decision();
        d_model.decide();
        if (round > 0 && d_model.decision() == before)
            break;
        d_model.fit();
        variance = std::max(d_model.variance(), least_variance);
        // A magnitude shows only the half of the noise that is in phase with the pulse.
        d_result.noise = 2 * variance;
        const float height = floor + narrow + wide;
        d_result.snr_db = 10 * std::log10(height * height / d_result.noise);
        if (!(narrow + wide > 0 && d_result.snr_db > least_snr_db))
            return false;
    }
    d_result.start = timing + std::clamp(centroid(timing, bits), -0.5, 0.5) * d_samples_per_chip;
    d_result.preamble_misfit = d_model.preamble_misfit(variance);
    d_model.weigh<squarings>(freedom * variance, d_result.soft);
    d_result.least_misfit = std::min(d_result.soft.cost(d_model.decision()),
                                     d_result.soft.cost(d_result.soft.hard_decision()));
    return true;
}

// Of the fitted pulse, in chips. At a sample a chip, a frame shows its pulses at one phase only,
// and what the fit makes of the shape between those samples is a guess. Their own centroid is not.
double envelope_demodulator::centroid(double timing, int bits) const
{
    const auto& weights = d_model.fitted()[0];
    const auto& [floor, narrow, wide, slope] = weights;
    const double drift = (d_samples_per_chip - 1) * chips_of(bits);
    if (drift > most_drift)
        return -slope / (narrow + wide);
    const double middle = timing + drift / 2;
    double sum = 0, moment = 0;
    for (const int away : {-1, 0, 1}) {
        const double time = std::round(middle) - middle + away;
        const envelope_model::by_term terms = shapes(time);
        const double height = std::inner_product(terms.begin(), terms.end(), weights.begin(), 0.0);
        sum += height;
        moment += time * height;
    }
    return sum > 0 ? moment / sum : 0;
}

void envelope_demodulator::observe(double timing, int bits)
{
    d_model.place(timing, bits);
    d_model.set_weights(typical_pulse);
    const float* magnitudes = &d_magnitudes[d_model.first()];
    std::transform(magnitudes, magnitudes + d_model.size(), d_model.values().begin(),
                   [scale = d_scale](float magnitude) {
                       return envelope_model::value{std::min(magnitude * scale, highest_value)};
                   });
}

} // namespace gr::orbgrand::chain::mode_s
