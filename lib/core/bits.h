// SPDX-License-Identifier: GPL-3.0-or-later
// Packed words: bit i lies in bit i % 64 of word i / 64.
#pragma once

#include <cstddef>
#include <cstdint>

namespace orbgrand
{

constexpr std::size_t round_up(std::size_t value, std::size_t step)
{
    return (value + step - 1) / step * step;
}

constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }

constexpr std::uint64_t low_bits(std::size_t count)
{
    return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

inline unsigned lowest_bit(std::uint64_t word) { return __builtin_ctzll(word); }
inline unsigned count_bits(std::uint64_t word) { return __builtin_popcountll(word); }
inline unsigned parity_of(std::uint64_t word) { return __builtin_parityll(word); }

inline std::uint64_t rotate_left(std::uint64_t word, std::uint32_t count)
{
    return word << (count % 64) | word >> ((0 - count) % 64);
}

inline std::uint64_t bit_at(const std::uint64_t* words, std::size_t i)
{
    return (words[i / 64] >> (i % 64)) & 1U;
}

inline void flip_bit(std::uint64_t* words, std::size_t i, std::uint64_t flip = 1)
{
    words[i / 64] ^= flip << (i % 64);
}

} // namespace orbgrand
