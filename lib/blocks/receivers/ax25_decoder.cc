// SPDX-License-Identifier: GPL-3.0-or-later
#include "ax25_decoder.h"

#include <numeric>

namespace gr::orbgrand::receivers
{

namespace
{

//! Signal and noise are measured anew about this often, in symbols, to follow a fade.
constexpr std::size_t level_symbols = 256;
//! As Es/N0. Above it errors come from clicks and not from the noise, so LLRs must not grow.
constexpr double highest_trusted_snr = 8;
constexpr double highest_snr = 1e6;
//! Es/N0 in dB. Noise alone reads about -0.6, and nothing decodes below 2.
constexpr float least_signal_db = 1.5F;
constexpr std::size_t plausible_bytes_of_a_frame = 8;
//! Starts this many symbols apart are attempts on one frame.
constexpr double same_frame_symbols = 8 * ax25_checker::address_bytes;
//! An ending that costs this much more than a decoded one cannot be a serious rival.
constexpr double negligible_cost = 8;

constexpr double first_failure_rate = 0.1;
constexpr double least_failure_rate = 0.05;
constexpr double failure_rate_frames = 16;

::orbgrand::decoder_options ax25_options(const receiver_decoding& decoding, std::size_t list_size)
{
    ::orbgrand::decoder_options options;
    options.max_queries = decoding.max_queries;
    options.confidence = true;
    options.llr_scale = 1;
    options.list_size = list_size;
    return options;
}

} // namespace

ax25_decoder::ax25_decoder(line_coding coding,
                           double baud,
                           const receiver_decoding& decoding,
                           frame_reports::handler publish,
                           const std::function<void()>& poll)
    : d_baud(baud), d_min_confidence(decoding.min_confidence), d_publish(std::move(publish)),
      d_checker(std::make_shared<ax25_checker>(coding)), d_framer(coding, d_checker),
      d_first_hit(d_checker, decoding.order, ax25_options(decoding, 0)),
      d_with_rival(d_checker, decoding.order, ax25_options(decoding, 2)),
      d_reports(same_frame_symbols / baud, [this](const received_frame& frame) { note(frame); }),
      d_failure_rate(first_failure_rate)
{
    d_first_hit.set_poll(poll);
    d_with_rival.set_poll(poll);
}

void ax25_decoder::push(const std::vector<soft_symbol>& symbols)
{
    for (const soft_symbol& symbol : symbols)
        d_framer.push(symbol);
    while (const auto candidate = d_framer.next()) {
        d_reports.advance(candidate->time / d_baud);
        decode(*candidate);
    }
    d_reports.advance(d_framer.time() / d_baud);
}

ax25_decoder::attempt ax25_decoder::weigh(const ax25_candidate& candidate,
                                          const ax25_candidate::ending& ending)
{
    const std::size_t symbols = ending.symbols;
    attempt weighed;
    const std::size_t pieces = std::max<std::size_t>(symbols / level_symbols, 1);
    double mean_snr = 0;
    for (std::size_t piece = 0; piece < pieces; ++piece) {
        const double* first = candidate.values.data() + symbols * piece / pieces;
        const double* last = candidate.values.data() + symbols * (piece + 1) / pieces;
        const auto count = static_cast<double>(last - first);
        const auto add_magnitude = [](double sum, double value) { return sum + std::abs(value); };
        const double amplitude = std::accumulate(first, last, 0.0, add_magnitude) / count;
        const double signal = amplitude * amplitude;
        const double power = std::inner_product(first, last, first, 0.0) / count;
        const double snr =
            signal > 0 ? signal / std::max(2 * (power - signal), signal / highest_snr) : 0;
        const double scale = signal > 0 ? 4 * std::min(snr, highest_trusted_snr) / amplitude : 0;
        mean_snr += snr / pieces;
        for (; first != last; ++first) {
            const double llr = scale * *first;
            weighed.llrs.push_back(static_cast<float>(llr));
            weighed.word.push_back(weighed.llrs.back() > 0);
            weighed.hard_cost += std::log1p(std::exp(-std::abs(llr)));
        }
    }
    // A symbol of the mean amplitude has an LLR of 4 Es/N0. Three leaves a margin.
    weighed.least_cost =
        weighed.hard_cost + 3 * std::min(mean_snr, highest_trusted_snr) * ending.cost;
    weighed.snr_db = static_cast<float>(10 * std::log10(mean_snr));
    return weighed;
}

void ax25_decoder::decode(const ax25_candidate& candidate)
{
    std::vector<attempt> attempts;
    attempts.reserve(candidate.endings.size());
    for (const auto& ending : candidate.endings)
        attempts.push_back(weigh(candidate, ending));
    if (!learn_addresses(attempts.front()) &&
        candidate.plausible_bytes < ax25_framer::least_plausible_bytes)
        return;

    // A word that costs more than this would fail the gate, even if it had no rival.
    double dearest = std::log((1 / d_min_confidence - 1) / unexplained());
    attempt* best = nullptr;
    for (attempt& tried : attempts) {
        if (tried.least_cost > dearest || tried.snr_db < least_signal_db)
            continue;
        search(d_first_hit, tried);
        if (::orbgrand::is_accepted(tried.report.status) && (!best || tried.cost < best->cost)) {
            best = &tried;
            dearest = std::min(dearest, tried.cost + negligible_cost);
        }
    }

    received_frame frame{{}, candidate.time / d_baud, attempts.front().report};
    if (best) {
        // Searching on either finds a rival or shows that there is none nearby.
        if (confidence(*best, attempts) < d_min_confidence && best->cost < dearest)
            search(d_with_rival, *best);
        frame.bytes = d_checker->frame(best->word.data(), best->word.size());
        frame.report = best->report;
        frame.report.confidence = confidence(*best, attempts);
        if (frame.report.confidence >= d_min_confidence)
            d_framer.skip(candidate, best->word.size());
        else
            frame.report.status = ::orbgrand::status::rejected;
    } else if (candidate.plausible_bytes < plausible_bytes_of_a_frame ||
               attempts.front().snr_db < least_signal_db) {
        return;
    } else {
        frame.report.confidence = 0;
    }
    frame.report.snr_db = (best ? *best : attempts.front()).snr_db;
    d_reports.add(frame);
}

// A frame that passes its CRC untouched, and is likely as it stands, vouches for its addresses.
bool ax25_decoder::learn_addresses(const attempt& tried)
{
    constexpr double dearest_voucher = 3;
    if (tried.hard_cost > dearest_voucher)
        return false;
    const auto frame = d_checker->frame(tried.word.data(), tried.word.size());
    if (!frame.empty())
        d_checker->trust(frame.data());
    return !frame.empty();
}

void ax25_decoder::search(::orbgrand::decoder& decoder, attempt& tried) const
{
    tried.report = decoder.decode(tried.llrs.data(), tried.llrs.size(), tried.word.data());
    tried.cost = tried.hard_cost;
    for (std::size_t i = 0; i < tried.word.size(); ++i)
        if (tried.word[i] != (tried.llrs[i] > 0))
            tried.cost += std::abs(tried.llrs[i]);
}

// The decoder's confidence takes the soft values at their word. After a click, a slip of phase or
// a misplaced flag they lie, and any word that passes is wrong. How often that happens is bounded
// by how many recent searches have failed.
double ax25_decoder::unexplained() const
{
    return std::max(d_failure_rate, least_failure_rate) * std::exp2(-d_checker->check_bits());
}

double ax25_decoder::confidence(const attempt& best, const std::vector<attempt>& all) const
{
    double total = 1 / best.report.confidence + unexplained() * std::exp(best.cost);
    for (const attempt& other : all)
        if (&other != &best && ::orbgrand::is_accepted(other.report.status))
            total += std::exp(best.cost - other.cost);
    return 1 / total;
}

void ax25_decoder::note(const received_frame& frame)
{
    if (frame.report.queries > 1 || frame.report.status == ::orbgrand::status::clean) {
        const double failed = frame.report.confidence < 0.5 ? 1 : 0;
        d_failure_rate += (failed - d_failure_rate) / failure_rate_frames;
    }
    d_publish(frame);
}

} // namespace gr::orbgrand::receivers
