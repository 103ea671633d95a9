// SPDX-License-Identifier: GPL-3.0-or-later
#include "mode_s_decoder.h"

#include "bits.h"

#include <orbgrand/crc.h>

#include <cmath>
#include <numeric>

namespace gr::orbgrand::receivers
{

namespace
{

constexpr int format_bits = 5;
constexpr unsigned parity_bits = 24;
constexpr double aircraft_memory_seconds = 60;
//! How much less likely a frame is taken to be when its address has not been heard lately.
constexpr double new_aircraft_odds = 16;

std::uint32_t field(const squitter_word& word, int first, int count)
{
    return std::accumulate(word.begin() + first, word.begin() + first + count, 0U,
                           [](std::uint32_t value, std::uint8_t bit) { return 2 * value + bit; });
}

bool is_extended_squitter(const squitter_word& word)
{
    return field(word, 0, format_bits) == 17 || field(word, 0, format_bits) == 18;
}

std::uint32_t address_of(const squitter_word& word) { return field(word, 8, 24); }

//! Interference can turn one bit over and leave it looking sound. That is allowed for anywhere but
//! in the format, where it would make a squitter of a reply.
double cost_of(const squitter_word& word, const mode_s_demodulator& soft)
{
    const squitter_word hard = soft.hard_decision();
    const double any_one_place = std::log(2.0 * (squitter_bits - format_bits));
    double cost = soft.cost(word);
    for (int i = format_bits; i < squitter_bits; ++i) {
        if (word[i] != hard[i]) {
            squitter_word turned = word;
            turned[i] = hard[i];
            cost = std::min(cost, soft.cost(turned) + any_one_place);
        }
    }
    return cost;
}

//! With `by_changes`, the code of each bit XOR the one before it.
::orbgrand::decoder squitter_decoder(const receiver_decoding& decoding, bool by_changes)
{
    auto code = ::orbgrand::crc({parity_bits, 0xfff409}).code(squitter_bits);
    if (by_changes) {
        std::vector<std::uint64_t> columns = code->columns();
        std::partial_sum(columns.rbegin(), columns.rend(), columns.rbegin(), std::bit_xor<>());
        ::orbgrand::message_layout layout;
        layout.positions.resize(code->k());
        std::iota(layout.positions.begin(), layout.positions.end(), 0);
        code = std::make_shared<::orbgrand::linear_code>(columns, code->syndrome(), layout);
    }
    ::orbgrand::decoder_options options;
    options.max_queries = decoding.max_queries;
    return {code, decoding.order, options};
}

} // namespace

mode_s_decoder::mode_s_decoder(const receiver_decoding& decoding, const std::function<void()>& poll)
    : d_min_confidence(decoding.min_confidence), d_of_bits(squitter_decoder(decoding, false)),
      d_of_changes(squitter_decoder(decoding, true))
{
    d_of_bits.set_poll(poll);
    d_of_changes.set_poll(poll);
}

std::optional<received_frame> mode_s_decoder::decode(const mode_s_demodulator& soft, double time)
{
    const squitter_word hard = soft.hard_decision();

    // Sampled between the chips, a run of equal bits is known by its ends. Its bits are then wrong
    // together, and that is two flips of the changes.
    decoding_result best = search(soft, false, time);
    if (best.report.confidence < d_min_confidence && d_of_changes.options().max_queries > 1) {
        const decoding_result other = search(soft, true, time);
        const std::uint64_t queries = best.report.queries + other.report.queries;
        if (other.report.confidence > best.report.confidence)
            best = other;
        best.report.queries = queries;
    }

    best.report.snr_db = soft.snr_db();
    best.report.flips = std::inner_product(hard.begin(), hard.end(), best.word.begin(), 0U,
                                           std::plus<>(), std::not_equal_to<>());
    if (best.report.confidence > 0 && best.report.confidence >= d_min_confidence) {
        if (best.report.status == ::orbgrand::status::clean && best.report.flips > 0)
            best.report.status = ::orbgrand::status::corrected;
        remember(address_of(best.word), time);
    } else if (!is_extended_squitter(hard)) {
        return std::nullopt;
    } else if (::orbgrand::is_accepted(best.report.status)) {
        best.report.status = ::orbgrand::status::rejected;
    }
    received_frame frame{std::vector<std::uint8_t>(bytes_for(squitter_bits)), time, best.report};
    pack_bits(best.word.data(), squitter_bits, frame.bytes.data());
    return frame;
}

mode_s_decoder::decoding_result
mode_s_decoder::search(const mode_s_demodulator& soft, bool by_changes, double time)
{
    ::orbgrand::decoder& decoder = by_changes ? d_of_changes : d_of_bits;
    const squitter_llrs& llrs = by_changes ? soft.change_llrs() : soft.bit_llrs();
    decoding_result result;
    squitter_word& word = result.word;
    result.report = decoder.decode(llrs.data(), llrs.size(), word.data());
    decoder.codeword(word.data());
    if (by_changes)
        std::partial_sum(word.begin(), word.end(), word.begin(), std::bit_xor<>());

    // The bits are not independent, so the word is weighed by the demodulator. Against it stand
    // all other words, of which one in 2^24 passes.
    result.report.confidence = 0;
    if (::orbgrand::is_accepted(result.report.status) && is_extended_squitter(word)) {
        const auto heard = d_last_heard.find(address_of(word));
        const bool known =
            heard != d_last_heard.end() && time - heard->second < aircraft_memory_seconds;
        const double rivals = std::ldexp(known ? 1 : new_aircraft_odds, -int{parity_bits});
        result.report.confidence = 1 / (1 + rivals * std::exp(cost_of(word, soft)));
    }
    return result;
}

void mode_s_decoder::remember(std::uint32_t address, double time)
{
    d_last_heard[address] = time;
    if (time < d_next_sweep)
        return;
    d_next_sweep = time + aircraft_memory_seconds;
    for (auto heard = d_last_heard.begin(); heard != d_last_heard.end();)
        heard = time - heard->second < aircraft_memory_seconds ? std::next(heard)
                                                               : d_last_heard.erase(heard);
}

} // namespace gr::orbgrand::receivers
