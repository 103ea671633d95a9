// SPDX-License-Identifier: GPL-3.0-or-later
#include "carrier_search.h"

#include <algorithm>
#include <array>

namespace gr::orbgrand::receivers
{

namespace
{

constexpr double roll_off = 0.6;
constexpr long bins_a_baud = carrier_search::symbols;
constexpr long channel_bins = 2 * bins_a_baud;
constexpr long channel_spacing = bins_a_baud / 4;
//! Noise puts a bin this far above its mean power with probability e^-14.
constexpr double least_line_to_noise = 14;
//! Noise and data put a bin this far above the median power around it with probability 2^-8.
constexpr double tone_to_median = 8;

} // namespace

double receive_filter_gain(double frequency)
{
    const double into_slope = (std::abs(frequency) - (1 - roll_off) / 2) / roll_off;
    return into_slope < 1 ? std::cos(pi / 2 * std::max(into_slope, 0.0)) : 0;
}

carrier_search::carrier_search(long samples_per_symbol, double lowest, double highest)
    : d_lowest(lowest * bins_a_baud), d_highest(highest * bins_a_baud),
      d_band_transform(symbols * samples_per_symbol), d_channel_transform(channel_bins),
      d_window(hann_window(symbols * samples_per_symbol / 2)), d_filter(channel_bins),
      d_band(symbols * samples_per_symbol), d_channel(channel_bins)
{
    for (long i = 0; i < channel_bins; ++i)
        d_filter[i] = receive_filter_gain(static_cast<double>(i) / bins_a_baud - 1);
}

std::optional<double> carrier_search::find(const complex* samples)
{
    // Squaring will square the window too.
    for (std::size_t i = 0; i < d_band.size(); ++i)
        d_band[i] = samples[i] * std::sqrt(d_window[i]);
    d_band_transform(d_band);
    cut_down_tones();

    std::optional<double> carrier;
    double strongest = 0;
    const long last = std::lround(d_highest / channel_spacing) * channel_spacing;
    for (long centre = std::lround(d_lowest / channel_spacing) * channel_spacing; centre <= last;
         centre += channel_spacing) {
        square_channel(centre);
        const auto bin_of = [&](double limit) {
            return std::clamp(std::lround(2 * (limit - centre)), -channel_spacing, channel_spacing);
        };
        const spectral_peak line = find_peak(d_channel, bin_of(d_lowest), bin_of(d_highest));
        double noise = 0;
        for (long bin = -channel_spacing; bin < channel_spacing; ++bin)
            if (std::abs(bin - line.bin) > 3)
                noise += std::norm(d_channel[bin & (channel_bins - 1)]) / (2 * channel_spacing);
        if (line.power > std::max(strongest, least_line_to_noise * noise)) {
            strongest = line.power;
            carrier = (centre + line.bin / 2) / bins_a_baud;
        }
    }
    return carrier;
}

// A plain tone, such as a radio's DC spike, squares to a line as well.
void carrier_search::cut_down_tones()
{
    std::array<double, channel_spacing> powers{};
    for (auto group = d_band.begin(); group != d_band.end(); group += channel_spacing) {
        std::transform(group, group + channel_spacing, powers.begin(),
                       [](complex bin) { return std::norm(bin); });
        std::nth_element(powers.begin(), powers.begin() + powers.size() / 2, powers.end());
        const double limit = tone_to_median * powers[powers.size() / 2];
        for (auto bin = group; bin != group + channel_spacing; ++bin)
            if (std::norm(*bin) > limit)
                *bin *= std::sqrt(limit / std::norm(*bin));
    }
}

void carrier_search::square_channel(long centre)
{
    // Stored backwards, the bins come out of the forward transform as samples.
    for (long bin = -bins_a_baud; bin < bins_a_baud; ++bin)
        d_channel[-bin & (channel_bins - 1)] =
            d_band[(centre + bin) & (d_band.size() - 1)] * d_filter[bin + bins_a_baud];
    d_channel_transform(d_channel);
    for (complex& sample : d_channel)
        sample *= sample;
    d_channel_transform(d_channel);
}

} // namespace gr::orbgrand::receivers
