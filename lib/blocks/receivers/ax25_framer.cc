// SPDX-License-Identifier: GPL-3.0-or-later
#include "ax25_framer.h"

#include <limits>

namespace gr::orbgrand::receivers
{

namespace
{

// Costs are in mean amplitudes. Where correction can succeed, a wrong symbol seldom reaches 0.5.
constexpr double dearest_flag = 0.6;
constexpr double dearest_frame = 1.2;
//! The least cost of each run of six ones inside a frame, so that noise soon ends a candidate.
constexpr double cheapest_run = 0.2;
constexpr std::size_t endings_kept = 4;
constexpr double amplitude_symbols = 32;
constexpr position address_bits = 8 * ax25_checker::address_bytes;

} // namespace

ax25_framer::ax25_framer(line_coding coding, std::shared_ptr<const ax25_checker> checker)
    : d_coding(coding), d_checker(std::move(checker)),
      d_span(static_cast<position>(coding.memory()) + 8), d_symbols(d_span + 8)
{
    for (position age = 0; age < d_span; ++age)
        d_effects.push_back(~coding.decode(std::uint64_t{1} << (d_span - 1 - age)) & 0xff);
    for (position age = 0; age < d_span; ++age)
        for (position other = 0; other <= age; ++other)
            d_repairs[d_effects[age] ^ (other == age ? 0 : d_effects[other])].emplace_back(age,
                                                                                           other);
}

void ax25_framer::push(const soft_symbol& symbol)
{
    d_recent = d_recent >> 1 | std::uint64_t{symbol.value > 0} << (d_span - 1);
    d_amplitude += (std::abs(symbol.value) - d_amplitude) / amplitude_symbols;
    entry added{symbol, d_amplitude > 0 ? std::abs(symbol.value) / d_amplitude : 0, 0,
                static_cast<std::uint8_t>(d_coding.decode(d_recent))};
    if (added.byte != hdlc_flag) {
        const auto cost = [&](position age) {
            return age == 0 ? added.reliability : d_symbols[d_symbols.end() - age].reliability;
        };
        added.flag_cost = std::numeric_limits<double>::infinity();
        for (const auto& [age, other] : d_repairs[added.byte ^ hdlc_flag])
            added.flag_cost =
                std::min(added.flag_cost, cost(age) + (other == age ? 0 : cost(other)));
    }
    d_symbols.push(added);
}

std::optional<ax25_candidate> ax25_framer::next()
{
    for (; d_flag_end + 2 * address_bits + 1 < d_symbols.end(); ++d_flag_end) {
        d_symbols.forget_before(d_flag_end - d_span - 8);
        const entry& opening = d_symbols[d_flag_end];
        if (opening.flag_cost > dearest_flag || d_symbols[d_flag_end + 8].byte == hdlc_flag)
            continue;
        ax25_candidate candidate;
        candidate.plausible_bytes = plausible_bytes(d_flag_end);
        // Odd addresses get their chance only where random bits would hardly put a frame.
        const bool announced =
            d_flag_end == d_last_frame_end ||
            (opening.byte == hdlc_flag && d_symbols[d_flag_end - 8].byte == hdlc_flag);
        if (candidate.plausible_bytes < least_plausible_bytes && !announced)
            continue;
        if (starts_in_preamble(candidate.plausible_bytes))
            continue;
        candidate.start = d_flag_end + 1 - d_span;
        if (!find_endings(candidate))
            break;
        if (candidate.endings.empty())
            continue;
        candidate.time = d_symbols[++d_flag_end].time - 0.5;
        for (const auto& ending : candidate.endings)
            while (candidate.values.size() < ending.symbols)
                candidate.values.push_back(
                    d_symbols[candidate.start + static_cast<position>(candidate.values.size())]
                        .value);
        return candidate;
    }
    return std::nullopt;
}

void ax25_framer::skip(const ax25_candidate& frame, std::size_t symbols)
{
    d_flag_end = d_last_frame_end = frame.start + static_cast<position>(symbols) - 1;
}

double ax25_framer::least_reliability(position last, std::uint8_t bits) const
{
    double least = std::numeric_limits<double>::infinity();
    for (position age = 0; age < d_span; ++age)
        if (d_effects[age] & bits)
            least = std::min(least, d_symbols[last - age].reliability);
    return least;
}

// Call signs hold no five ones in a row, but the first SSID can, and then a stuffed bit follows.
std::size_t ax25_framer::plausible_bytes(position flag_end) const
{
    std::size_t best = 0;
    for (const position stuffed : {0, 1}) {
        std::array<std::uint8_t, ax25_checker::address_bytes> addresses{};
        for (position i = 0; i < address_bits / 8; ++i)
            addresses[i] = d_symbols[flag_end + 8 * (i + 1) + (i < 7 ? 0 : stuffed)].byte;
        best = std::max(best, d_checker->plausible_bytes(addresses.data()));
    }
    return best;
}

// Damaged flags pass for data, and the true call signs a few bytes on then look half right.
bool ax25_framer::starts_in_preamble(std::size_t plausible) const
{
    for (position later = d_flag_end + 8; later < d_flag_end + address_bits; later += 8)
        if (d_symbols[later].flag_cost <= dearest_flag && plausible_bytes(later) > plausible &&
            plausible_bytes(later) >= least_plausible_bytes)
            return true;
    return false;
}

// Returns false if more symbols are needed.
bool ax25_framer::find_endings(ax25_candidate& candidate) const
{
    constexpr std::uint8_t six_ones = 0x3f;
    const position earliest = d_flag_end + 8 * (ax25_checker::shortest_frame_bytes + 1);
    const position limit = candidate.start + static_cast<position>(::orbgrand::max_length);
    double cost = d_symbols[d_flag_end].flag_cost;
    // A run counts against an ending only once it is clear of that ending's own flag.
    for (position at = d_flag_end + 16; at < limit && cost < dearest_frame; ++at) {
        if (at >= d_symbols.end())
            return false;
        const std::uint8_t passed = d_symbols[at - 6].byte;
        if ((passed & 0x7f) == six_ones << 1 || (passed == 0xff && at % 8 == 0))
            cost += std::max(cheapest_run, least_reliability(at - 6, six_ones << 1));
        if (at >= earliest && d_symbols[at].flag_cost <= dearest_flag)
            candidate.endings.push_back({static_cast<std::size_t>(at + 1 - candidate.start),
                                         cost + d_symbols[at].flag_cost});
    }
    std::stable_sort(candidate.endings.begin(), candidate.endings.end(),
                     [](const auto& one, const auto& other) { return one.cost < other.cost; });
    candidate.endings.resize(std::min(candidate.endings.size(), endings_kept));
    return true;
}

} // namespace gr::orbgrand::receivers
