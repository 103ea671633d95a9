// SPDX-License-Identifier: GPL-3.0-or-later
#include "ax25_decoder.h"
#include "bpsk_demodulator.h"

namespace gr::orbgrand::receivers
{

namespace
{

bpsk_demodulator demodulator_for(const ax25_bpsk_settings& settings)
{
    const double baud = in_range("baud", settings.baud, 50, 1e6);
    const double rate = in_range("sample_rate", settings.sample_rate, 2 * baud, 2e4 * baud,
                                 ", which is 2 to 20,000 times the baud");
    const double reach =
        in_range("max_offset", settings.max_offset, 0, 16 * baud, ", which is 16 times the baud");
    // A real signal is its own mirror image, which would pass for a carrier at the band's edge.
    const double highest = rate / 2 - (settings.real ? 0.4 * baud : 0);
    const double lowest = settings.real ? 0.4 * baud : -highest;
    const double carrier = in_range("audio_offset", settings.audio_offset, lowest, highest,
                                    " for this baud and sample rate");
    return {rate / baud, std::max(carrier - reach, lowest) / baud,
            std::min(carrier + reach, highest) / baud};
}

class ax25_bpsk final : public protocol
{
public:
    ax25_bpsk(const ax25_bpsk_settings& settings,
              const receiver_decoding& decoding,
              const frame_reports::handler& publish,
              const std::function<void()>& poll)
        : d_demodulator(demodulator_for(settings)),
          d_decoder({settings.scrambled}, settings.baud, decoding, publish, poll),
          d_samples_per_symbol(settings.sample_rate / settings.baud)
    {
    }

    void push(const std::complex<float>* samples, std::size_t count) override
    {
        d_symbols.clear();
        for (std::size_t i = 0; i < count; ++i)
            d_demodulator.push(samples[i], d_symbols);
        d_decoder.push(d_symbols);
    }

    std::size_t look_ahead() const override
    {
        constexpr position symbols_to_end_a_candidate = 256;
        return static_cast<std::size_t>(
            (bpsk_demodulator::look_ahead + symbols_to_end_a_candidate) * d_samples_per_symbol);
    }

    //! A KISS data frame for port 0.
    std::vector<std::uint8_t> exported(const std::vector<std::uint8_t>& frame) const override
    {
        constexpr std::uint8_t end = 0xc0, escape = 0xdb, escaped_end = 0xdc, escaped_escape = 0xdd;
        std::vector<std::uint8_t> kiss{end, 0};
        for (const std::uint8_t byte : frame) {
            if (byte == end || byte == escape) {
                kiss.push_back(escape);
                kiss.push_back(byte == end ? escaped_end : escaped_escape);
            } else {
                kiss.push_back(byte);
            }
        }
        kiss.push_back(end);
        return kiss;
    }

private:
    bpsk_demodulator d_demodulator;
    ax25_decoder d_decoder;
    const double d_samples_per_symbol;
    std::vector<soft_symbol> d_symbols;
};

} // namespace

std::unique_ptr<protocol> make_ax25_bpsk(const ax25_bpsk_settings& settings,
                                         const receiver_decoding& decoding,
                                         const frame_reports::handler& publish,
                                         const std::function<void()>& poll)
{
    return std::make_unique<ax25_bpsk>(settings, decoding, publish, poll);
}

} // namespace gr::orbgrand::receivers
