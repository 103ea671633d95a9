// SPDX-License-Identifier: GPL-3.0-or-later
#include "fsk_finder.h"

#include "fsk_signal.h"
#include "in_range.h"
#include "tone_bank.h"

namespace gr::orbgrand::chain
{

namespace
{

//! In bauds: a deviation of 5, on a clock that is fast, and a row to spare.
constexpr double widest_tone_gap = 11.5;
//! In symbols. A preamble is the best part of a packet to time it by.
constexpr std::size_t usual_preamble = 32;
//! A header is too short to show its own clock and levels, so it is read with the bits behind it.
constexpr long bits_behind_header = 24;
//! The steps by which a reading waits beyond the burst's end as far as that is known. It covers the
//! search's delay, and a period that was measured 2% short on the header of a packet of 255 bytes.
constexpr position patience = fsk_search::delay + 8 * steps_per_symbol;
//! Longer packets get this share of their length on top.
constexpr double period_doubt = 0.005;
//! Transmitters often switch off before their last symbol is quite out.
constexpr float surest_last_llr = 3.5;

fsk_settings checked(fsk_settings settings)
{
    in_range("the number of bits in sync_word", static_cast<double>(settings.sync_word.size()), 8,
             256);
    in_range("samples a symbol", settings.sample_rate / settings.baud, 2, 1e5);
    in_range("the bauds in the bandwidth", settings.bandwidth / settings.baud, 0, 1e3);
    return settings;
}

class fsk_finder final : public packet_finder
{
public:
    explicit fsk_finder(fsk_settings settings)
        : d_settings(checked(std::move(settings))),
          d_step(d_settings.sample_rate / d_settings.baud / steps_per_symbol),
          d_signal(d_settings.bandwidth > 0
                       ? make_fsk_baseband(d_step * steps_per_symbol,
                                           d_settings.bandwidth / d_settings.baud)
                       : make_fsk_audio(d_step * steps_per_symbol)),
          d_search(d_settings.sync_word,
                   d_signal->rows(),
                   static_cast<std::size_t>(widest_tone_gap * tone_bank::rows_per_baud)),
          d_lead(static_cast<double>(d_settings.sync_word.size() - d_search.anchor()) - 0.5)
    {
    }

    void push(const sample* values,
              std::size_t count,
              std::vector<std::unique_ptr<sighting>>& found) override
    {
        d_columns.clear();
        d_signal->push(values, count, d_columns);
        std::vector<fsk_match> matches;
        for (std::size_t i = 0; i < d_columns.size(); i += d_signal->rows())
            d_search.push(&d_columns[i], matches);
        for (const fsk_match& match : matches)
            found.push_back(std::make_unique<packet>(*this, match));
    }

    std::size_t look_ahead() const override
    {
        const auto symbols = static_cast<double>(d_settings.longest + bits_behind_header) + d_lead;
        const double overshoot = 3 * max_baud_error * symbols + bits_behind_header;
        return static_cast<std::size_t>(
            d_step * (steps_per_symbol * overshoot + patience + fsk_signal::delay));
    }

    double reached() const override { return start_of(d_search.reached()); }

    void forget_before(double place) override
    {
        d_signal->forget_before(static_cast<position>(place / d_step) - fsk_signal::history);
    }

private:
    class packet final : public sighting
    {
    public:
        packet(const fsk_finder& finder, const fsk_match& match) : d_finder(finder), d_match(match)
        {
            start = finder.start_of(match.step);
            log_odds = match.has_preamble ? fsk_search::log_preamble_odds : 0;
        }

        position needed_for(long to) const override
        {
            return std::llround(d_finder.d_step *
                                static_cast<double>(last_step(to) + fsk_signal::delay));
        }

        double end_of(long /*to*/) const override { return d_end; }

        weighed_bits read(bit_span span) override
        {
            const fsk_settings& settings = d_finder.d_settings;
            const std::size_t timed = d_match.has_preamble ? usual_preamble : 0;
            const std::size_t symbols = timed + settings.sync_word.size() + bits_read(span.to);
            fsk_reading reading = d_finder.d_signal->read({d_match, settings.sync_word, symbols,
                                                           timed + d_finder.d_search.anchor(),
                                                           timed, last_step(span.to)});
            if (!d_period)
                d_period = reading.period;
            d_end = d_finder.d_step * reading.end;
            extras = {{"inverted", reading.is_inverted},
                      {"correlation", d_match.fit.correlation},
                      {"baud", settings.baud * steps_per_symbol / reading.period}};
            if (reading.tones) {
                extras.emplace_back("frequency_offset", settings.baud * reading.tones->first);
                extras.emplace_back("deviation", settings.baud * reading.tones->second);
            }
            std::vector<float>& llrs = reading.bits.llrs;
            llrs.back() = std::clamp(llrs.back(), -surest_last_llr, surest_last_llr);
            llrs.resize(span.size());
            return std::move(reading.bits);
        }

    private:
        long bits_read(long to) const
        {
            return std::max(to, std::min(to + bits_behind_header, d_finder.d_settings.shortest));
        }

        position last_step(long to) const
        {
            const double symbols = d_finder.d_lead + static_cast<double>(bits_read(to));
            const double period = d_period.value_or(steps_per_symbol) * (1 + period_doubt);
            return d_match.step + std::llround(symbols * period) + patience;
        }

        const fsk_finder& d_finder;
        const fsk_match d_match;
        std::optional<double> d_period; //!< In steps, as the header showed it.
        double d_end = 0;
    };

    double start_of(position anchor) const
    {
        return d_step * (static_cast<double>(anchor) + d_lead * steps_per_symbol);
    }

    const fsk_settings d_settings;
    const double d_step; //!< In samples.
    const std::unique_ptr<fsk_signal> d_signal;
    fsk_search d_search;
    const double d_lead; //!< The symbols from a match's anchor to the end of the sync word.
    std::vector<float> d_columns;
};

} // namespace

std::shared_ptr<packet_finder> make_fsk_finder(fsk_settings settings)
{
    return std::make_shared<fsk_finder>(std::move(settings));
}

} // namespace gr::orbgrand::chain
