// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bits.h"

#include <orbgrand/linear_code.h>

#include <array>

namespace orbgrand
{

using packed_word = std::array<std::uint64_t, words_for(max_length)>;

//! Takes a linear code's messages to its codewords and back, on packed bits.
class message_map
{
public:
    message_map(const std::vector<std::uint64_t>& columns,
                std::uint64_t syndrome,
                const message_layout& layout);

    std::size_t k() const { return d_k; }
    void encode(const std::uint8_t* message, std::uint8_t* codeword) const;
    void recover(const std::uint64_t* codeword, std::uint8_t* message) const;

private:
    //! Neighbouring message bits that share a word both in the message and in the code.
    struct piece {
        std::uint64_t mask; //!< In the message's word.
        std::uint32_t code_word;
        std::uint32_t rotation; //!< Leftwards, from the code's word to the message's.
    };

    void cut_pieces(const std::vector<std::uint32_t>& positions);
    void solve_checks(std::vector<std::uint64_t> columns,
                      std::uint64_t syndrome,
                      const std::vector<std::uint32_t>& positions);
    void invert_mixing(const std::vector<std::uint8_t>& mixing);
    void multiply(const std::vector<std::uint64_t>& matrix, packed_word& message) const;

    std::size_t d_n;
    std::size_t d_k;
    std::vector<std::uint32_t> d_order;
    bool d_polar;
    //! For each word of the message.
    std::vector<std::vector<piece>> d_pieces;
    std::vector<std::uint32_t> d_check_positions;
    //! For each word of the code, and in it each check bit: the message bits that the check sums.
    std::vector<std::uint64_t> d_check_masks;
    std::uint64_t d_check_constants = 0;
    std::vector<std::uint64_t> d_mixing;
    std::vector<std::uint64_t> d_unmixing;
};

} // namespace orbgrand
