// SPDX-License-Identifier: GPL-3.0-or-later
#include "mode_s_decoder.h"

namespace gr::orbgrand::receivers
{

namespace
{

//! Faster input is summed down to this rate or a little above, which also narrows its noise.
constexpr double working_rate = 2.4e6;
//! Starts this many chips apart are attempts on one squitter.
constexpr double same_squitter_chips = 32;

class mode_s final : public protocol
{
public:
    mode_s(double sample_rate,
           const receiver_decoding& decoding,
           const frame_reports::handler& publish,
           const std::function<void()>& poll)
        : d_sample_rate(sample_rate),
          d_decimation(std::max(1, static_cast<int>(sample_rate / working_rate))),
          d_samples_per_chip(sample_rate / d_decimation / chip_rate),
          d_detector(d_samples_per_chip), d_demodulator(d_samples_per_chip),
          d_decoder(decoding, poll), d_reports(same_squitter_chips / chip_rate, publish)
    {
    }

    void push(const std::complex<float>* samples, std::size_t count) override
    {
        // Leaves room for the detector's sums of floats.
        constexpr double largest = 1e35;
        for (std::size_t i = 0; i < count; ++i) {
            d_sum += samples[i];
            if (++d_summed == d_decimation) {
                d_detector.push(static_cast<float>(std::min(std::sqrt(std::norm(d_sum)), largest)));
                d_sum = d_summed = 0;
            }
        }
        while (const auto start = d_detector.next())
            decode(*start);
        d_reports.advance(time_of(d_detector.reached() - d_samples_per_chip));
    }

    std::size_t look_ahead() const override
    {
        return static_cast<std::size_t>(2 * squitter_chips * d_sample_rate / chip_rate);
    }

    //! A line of dump1090's raw output.
    std::vector<std::uint8_t> exported(const std::vector<std::uint8_t>& frame) const override
    {
        constexpr auto digits = "0123456789abcdef";
        std::string line = "*";
        for (const std::uint8_t byte : frame)
            line += {digits[byte / 16], digits[byte % 16]};
        line += ";\n";
        return {line.begin(), line.end()};
    }

private:
    //! When a pulse begins whose middle is at this working sample.
    double time_of(double sample) const
    {
        return (sample * d_decimation + (d_decimation - 1) / 2.0) / d_sample_rate - 0.5 / chip_rate;
    }

    // Sampled near the chips' edges, a run of zeros a little early is like a run of ones a little
    // late. So the second best timing gets a try too.
    void decode(double start)
    {
        const bool is_clear = d_detector.has_whole_preamble();
        for (const double timing : d_demodulator.timings(d_detector.magnitudes(), start)) {
            if (!d_demodulator.demodulate(d_detector.magnitudes(), timing))
                return;
            const auto frame = d_decoder.decode(d_demodulator, time_of(timing));
            const bool is_good = frame && ::orbgrand::is_accepted(frame->report.status);
            if (is_good || (frame && is_clear))
                d_reports.add(*frame);
            if (is_good)
                d_detector.skip_to(timing + (squitter_chips - 2) * d_samples_per_chip);
            if (is_good || !is_clear)
                return;
        }
    }

    const double d_sample_rate;
    const int d_decimation;
    const double d_samples_per_chip;
    mode_s_detector d_detector;
    mode_s_demodulator d_demodulator;
    mode_s_decoder d_decoder;
    frame_reports d_reports;
    std::complex<double> d_sum;
    int d_summed = 0;
};

} // namespace

std::unique_ptr<protocol> make_mode_s(const mode_s_settings& settings,
                                      const receiver_decoding& decoding,
                                      const frame_reports::handler& publish,
                                      const std::function<void()>& poll)
{
    const double rate = in_range("sample_rate", settings.sample_rate, chip_rate, 1e8);
    return std::make_unique<mode_s>(rate, decoding, publish, poll);
}

} // namespace gr::orbgrand::receivers
