// SPDX-License-Identifier: GPL-3.0-or-later
// From a packed codeword to its message. This runs for every frame, so it is a single kernel.
#pragma once

#include "bits.h"

#include <orbgrand/checker.h>

#include <array>

namespace orbgrand
{

using packed_word = std::array<std::uint64_t, words_for(max_length)>;

//! Message bits that share a word both in the message and in the code, and keep their spacing.
struct message_piece {
    std::uint64_t mask; //!< In the message's word.
    std::uint16_t message_word;
    std::uint16_t code_word;
    std::uint32_t rotation; //!< Leftwards, from the code's word to the message's.
};

//! In place, on a number of words that is a power of two.
void polar_transform(std::uint64_t* packed, std::size_t count);

//! Transforms `polar_words` words, unless that is 0, and writes the pieces' k bits one to a byte.
//! The pieces are in the message's order, and end with an empty one that is in no word of it.
void take_message(const std::uint64_t* codeword,
                  std::size_t polar_words,
                  const message_piece* pieces,
                  std::size_t k,
                  std::uint8_t* message);

} // namespace orbgrand
