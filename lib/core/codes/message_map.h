// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/message_bits.h"

#include <orbgrand/linear_code.h>

#include <array>

namespace orbgrand
{

//! Takes a linear code's messages to its codewords and back, on packed bits.
class message_map
{
public:
    message_map(const std::vector<std::uint64_t>& columns,
                std::uint64_t syndrome,
                const message_layout& layout);

    std::size_t k() const { return d_k; }
    void encode(const std::uint8_t* message, std::uint8_t* codeword) const;

    void recover(const std::uint64_t* codeword, std::uint8_t* message) const
    {
        if (d_order.empty() && d_unmixing.empty()) {
            take_message(codeword, d_polar ? words_for(d_n) : 0, d_pieces.data(), d_k, message);
        } else {
            recover_in_general(codeword, message);
        }
    }

private:
    void recover_in_general(const std::uint64_t* codeword, std::uint8_t* message) const;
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
    std::vector<message_piece> d_pieces;
    std::vector<std::uint32_t> d_check_positions;
    //! For each word of the code, and in it each check bit: the message bits that the check sums.
    std::vector<std::uint64_t> d_check_masks;
    std::uint64_t d_check_constants = 0;
    std::vector<std::uint64_t> d_mixing;
    std::vector<std::uint64_t> d_unmixing;
};

} // namespace orbgrand
