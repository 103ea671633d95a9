// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ax25_checker.h"
#include "symbol_clock.h"

#include <optional>

namespace gr::orbgrand::receivers
{

//! A place where a frame may start, and the places where it may then end.
struct ax25_candidate {
    struct ending {
        std::size_t symbols; //!< The length of the word for ax25_checker.
        double cost;         //!< The least that the flags need flipped, in mean amplitudes.
    };

    double time = 0; //!< Of the first bit of the addresses, in symbols.
    position start = 0;
    std::vector<double> values;
    std::vector<ending> endings; //!< The cheapest first.
    std::size_t plausible_bytes = 0;
};

//! Finds frames in soft symbols. One wrong symbol is up to six wrong bits, so it can hide a flag
//! or make one: a flag counts if flipping a doubtful symbol or two gives it.
class ax25_framer
{
public:
    //! Below this many plausible bytes in its addresses a candidate is not worth a search.
    static constexpr std::size_t least_plausible_bytes = 5;

    ax25_framer(line_coding coding, std::shared_ptr<const ax25_checker> checker);

    void push(const soft_symbol& symbol);
    //! The next candidate whose endings have all arrived.
    std::optional<ax25_candidate> next();
    //! Goes on from the closing flag of a good frame.
    void skip(const ax25_candidate& frame, std::size_t symbols);
    //! No candidate will come before this time.
    double time() const { return d_symbols[std::min(d_flag_end, d_symbols.end() - 1)].time; }

private:
    struct entry : soft_symbol {
        double reliability; //!< The magnitude, in mean amplitudes.
        double flag_cost;   //!< What must be flipped for a flag to end here.
        std::uint8_t byte;  //!< The last eight data bits.
    };

    double least_reliability(position last, std::uint8_t bits) const;
    std::size_t plausible_bytes(position flag_end) const;
    bool starts_in_preamble(std::size_t plausible) const;
    bool find_endings(ax25_candidate& candidate) const;

    const line_coding d_coding;
    const std::shared_ptr<const ax25_checker> d_checker;
    const position d_span; //!< The symbols that a byte depends on.
    //! By a symbol's age: the bits of the last byte that flipping it changes.
    std::vector<std::uint8_t> d_effects;
    //! By the bits to change: the ages of one symbol (given twice) or two that do it.
    std::array<std::vector<std::pair<position, position>>, 256> d_repairs;
    sample_window<entry> d_symbols;
    std::uint64_t d_recent = 0;
    double d_amplitude = 0;
    position d_flag_end = 0;
    position d_last_frame_end = -1;
};

} // namespace gr::orbgrand::receivers
