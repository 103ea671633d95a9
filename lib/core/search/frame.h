// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/tables.h"
#include "search/query_budget.h"
#include "search/ranking.h"

namespace orbgrand
{

//! The frame being decoded: what both searches and the confidence share.
class frame
{
public:
    explicit frame(const checker& code)
        : d_checker(code),
          d_linear(code.linear_part() ? &code.linear_part()->internals() : nullptr),
          d_asks_checker(code.linear_part() != &code),
          d_planes(d_linear ? d_linear->planes() : column_planes{})
    {
    }

    void resize(std::size_t n)
    {
        d_n = n;
        d_word.resize(words_for(n));
        d_trial.resize(n);
        d_flips.reserve(n);
        order.resize(n);
    }

    //! Takes the hard decision.
    void load(const float* soft)
    {
        d_soft = soft;
        d_flips.clear();
        d_syndrome =
            decide(soft, d_n, d_planes, d_word.data()) ^ (d_linear ? d_linear->syndrome : 0);
        if (d_asks_checker) {
            unpack_bits(d_word.data(), d_n, d_trial.data());
        }
    }

    std::size_t n() const { return d_n; }
    const float* soft() const { return d_soft; }
    //! Null unless the checker has a linear part.
    const linear_code::tables* linear() const { return d_linear; }
    const column_planes& planes() const { return d_planes; }
    //! What the columns of a pattern must add up to.
    std::uint64_t syndrome() const { return d_syndrome; }
    //! False when the syndrome alone decides.
    bool asks_checker() const { return d_asks_checker; }

    //! Whether the checker accepts the hard decision with these ranks flipped. On a code with a
    //! linear part, they must have the right syndrome.
    bool passes(const rank* flips, std::size_t count)
    {
        if (!d_asks_checker) {
            return true;
        }
        budget.note_slow_step();
        for (std::size_t i = 0; i < count; ++i) {
            d_trial[order.position(flips[i])] ^= 1U;
        }
        const bool accepted = d_checker.accepts(d_trial.data(), d_n);
        for (std::size_t i = 0; i < count; ++i) {
            d_trial[order.position(flips[i])] ^= 1U;
        }
        return accepted;
    }

    //! Makes a position part of the decoding.
    void flip(std::uint32_t position)
    {
        flip_bit(d_word.data(), position);
        d_flips.push_back(position);
    }

    void flip_ranks(const rank* flips, std::size_t count)
    {
        for (std::size_t i = 0; i < count; ++i) {
            flip(order.position(flips[i]));
        }
    }

    const lane_buffer<std::uint32_t>& flips() const { return d_flips; }
    //! The hard decision with flips() applied.
    const std::uint64_t* word() const { return d_word.data(); }
    bool is_flipped(std::size_t position) const
    {
        return (bit_at(word(), position) != 0) != (d_soft[position] > 0);
    }

    void extract_message(std::uint8_t* message)
    {
        if (d_asks_checker) {
            unpack_bits(word(), d_n, d_trial.data());
            d_checker.extract_message(d_trial.data(), d_n, message);
        } else {
            d_linear->message.recover(word(), message);
        }
    }

    ranking order;
    query_budget budget;

private:
    const checker& d_checker;
    const linear_code::tables* d_linear;
    bool d_asks_checker;
    column_planes d_planes;
    std::size_t d_n = 0;
    const float* d_soft = nullptr;
    std::uint64_t d_syndrome = 0;
    lane_buffer<std::uint64_t> d_word;
    lane_buffer<std::uint8_t> d_trial;
    lane_buffer<std::uint32_t> d_flips;
};

} // namespace orbgrand
