// SPDX-License-Identifier: GPL-3.0-or-later
#include "confidence/channel_model.h"

#include <orbgrand/decoder.h>

namespace orbgrand
{
namespace
{

//! -log of the share of frames that are taken to be far from Gaussian: one in a hundred.
constexpr double surprise = 4.6;

double variance_of(const moments& sums, double mean)
{
    const double power = sums.sum_of_squares / sums.count;
    return std::max(power - mean * mean, 1e-6 * power); // Rounding hides noise 60 dB down.
}

struct scale_estimate {
    double scale;
    bool clipped;
};

//! From the magnitudes alone. With the decoding's signs, a frame that needed correcting would
//! look noisier than its channel is.
scale_estimate estimate_scale(const moments& sums)
{
    const double mean = sums.sum / sums.count;
    const double variance = variance_of(sums, mean);
    // Gaussian values reach well above their mean. Clipped ones have lost that half of their
    // spread: the clipping level stands for the amplitude, and the spread below it counts twice.
    const double headroom = sums.greatest - mean;
    if (headroom * headroom < 1.2 * variance) {
        return {sums.greatest / (variance + headroom * headroom), true};
    }
    return {2 * mean / variance, false};
}

} // namespace

void channel_model::fit(const frame& current, const float* values, std::size_t count, float* llrs)
{
    d_values = values;
    d_count = count;
    d_llrs = llrs;
    d_doubt = 0;
    d_flipped = 0;
    for (const std::uint32_t position : current.flips()) {
        const float value = current.soft()[position];
        d_flipped += std::isnan(value) ? 0 : std::abs(value);
    }
    const moments sums = moments_of(current.soft(), current.n());
    const bool silent = sums.greatest == 0;
    d_samples = sums.count;
    const auto n = static_cast<double>(current.n());
    const double certain_bits =
        sums.count == n
            ? 0
            : static_cast<double>(std::count_if(current.soft(), current.soft() + current.n(),
                                                [](float value) { return std::isinf(value); }));
    d_blank = silent && certain_bits == 0;
    double snr = 1e-10;
    if (!silent) {
        const double amplitude = std::max(sums.sum - 2 * d_flipped, 0.0) / sums.count;
        snr = std::max(snr, amplitude * amplitude / (2 * variance_of(sums, amplitude)));
    }
    d_snr_db = 4.3429448F * std::log(static_cast<float>(snr));

    if (d_given_scale != estimated_scale || silent) {
        use_scale(d_given_scale);
        return;
    }
    const scale_estimate estimate = estimate_scale(sums);
    double misfit = use_scale(estimate.scale);
    const double chance = d_check_bits * log_of_2;
    if (d_log_all - decoding_weight() > surprise && sharpen(misfit)) {
        return;
    }
    if ((estimate.clipped || misfit > chance + surprise) && decoding_weight() > 2 * d_log_all) {
        misfit = soften(misfit);
    }
    // Perhaps nothing was sent: Gaussian noise of the same power competes with all the codewords.
    const double log_codewords = (n - certain_bits) * log_of_2 - chance;
    d_doubt = capped_exp(log_codewords - (sums.count - 1) / 2 * std::log1p(2 * snr));
    if (estimate.clipped && d_flipped > 0) {
        // Clipped noise can pass for a signal, so the flips alone must beat chance.
        d_doubt += capped_exp(misfit - chance);
    }
}

//! Returns the misfit: -log of the probability of the decoding's flips.
double channel_model::use_scale(double scale)
{
    d_scale = scale;
    find_odds(d_values, d_count, scale, d_llrs, d_odds.data());
    d_log_all = sum_odds(d_odds.data(), d_count).log_all;
    return decoding_weight() + d_log_all;
}

// Hard decisions look free of noise, and would make any codeword certain. They show by flips that
// chance explains better than the model does. The scale that fits those flips best is safe.
double channel_model::soften(double misfit)
{
    constexpr double step = 0.75;
    double next = use_scale(d_scale * step);
    while (next < misfit) {
        misfit = next;
        next = use_scale(d_scale * step);
    }
    return use_scale(d_scale / step);
}

// Fading and interference between symbols spread the magnitudes without flipping bits. They show
// by far fewer flips than the model expects. A steeper scale is then taken, and its rarity is
// charged as doubt, so that noise gains nothing by the choice.
bool channel_model::sharpen(double misfit)
{
    const double plain = d_scale;
    double charge = surprise;
    double best = use_scale(2 * plain) + charge;
    for (;;) {
        charge += log_of_2;
        const double next = use_scale(2 * d_scale) + charge;
        if (next >= best) {
            break;
        }
        best = next;
    }
    // The lightest of all codewords has few flips anyway, so it must also beat chance tenfold.
    const bool better = best < std::min(misfit, d_check_bits * log_of_2 - 2.3);
    use_scale(better ? d_scale / 2 : plain);
    d_doubt = better ? capped_exp(best - d_check_bits * log_of_2) : 0;
    return better;
}

double channel_model::tempered(double log_odds) const
{
    if (d_given_scale != estimated_scale || std::isinf(log_odds)) {
        return log_odds;
    }
    // Student's t would have half the samples here. Frames in doubt look noisier than their
    // channel is, which does part of the shrinking already.
    const double knee = 0.75 * std::max(d_samples - 1, 1.0);
    return std::copysign(knee * std::log1p(std::abs(log_odds) / knee), log_odds);
}

} // namespace orbgrand
