// SPDX-License-Identifier: GPL-3.0-or-later
#include "confidence/channel_model.h"

#include <orbgrand/decoder.h>

namespace orbgrand
{

void channel_model::fit(const frame& current, const float* values, std::size_t count, float* llrs)
{
    d_flipped = 0;
    for (const std::uint32_t position : current.flips()) {
        const float value = current.soft()[position];
        d_flipped += std::isnan(value) ? 0 : std::abs(value);
    }
    // With the decoding's signs taken off, the values are the signal's amplitude plus noise.
    const moments sums = moments_of(current.soft(), current.n());
    d_samples = sums.count;
    const double mean = std::max(sums.sum - 2 * d_flipped, 0.0) / std::max(d_samples, 1.0);
    const double power = sums.sum_of_squares / std::max(d_samples, 1.0);
    // Rounding hides any noise that is 60 dB down.
    const double variance = std::max(power - mean * mean, 1e-6 * power);
    d_blank = power == 0 && std::none_of(current.soft(), current.soft() + current.n(),
                                         [](float value) { return std::isinf(value); });
    const double snr = power > 0 ? mean * mean / (2 * variance) : 0;
    d_snr_db = 4.3429448F * std::log(static_cast<float>(std::max(snr, 1e-10)));

    const auto misfit_at = [&](double scale) {
        d_scale = scale;
        find_odds(values, count, scale, llrs, d_odds.data());
        d_log_all = sum_odds(d_odds.data(), count).log_all;
        return decoding_weight() + d_log_all; // -log of the probability of the decoding's flips
    };
    if (d_given_scale != estimated_scale) {
        misfit_at(d_given_scale);
        return;
    }
    double misfit = misfit_at(power > 0 ? 2 * mean / variance : 0);

    // Hard or clipped values look almost free of noise, and would make any codeword certain. They
    // show by flips that chance explains better. The scale that fits those flips best is safe.
    if (misfit > d_check_bits * log_of_2 && decoding_weight() > 2 * d_log_all) {
        constexpr double step = 0.75;
        for (double next = 0; (next = misfit_at(d_scale * step)) < misfit;) {
            misfit = next;
        }
        misfit_at(d_scale / step);
    }
}

double channel_model::tempered(double log_odds) const
{
    if (d_given_scale != estimated_scale || std::isinf(log_odds)) {
        return log_odds;
    }
    const double half = std::max(d_samples - 1, 1.0) / 2;
    return std::copysign(half * std::log1p(std::abs(log_odds) / half), log_odds);
}

} // namespace orbgrand
