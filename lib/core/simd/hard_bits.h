// SPDX-License-Identifier: GPL-3.0-or-later
// From soft values to packed bits, and between packed bits and bytes.
#pragma once

#include "lane_buffer.h"

#include <array>

namespace orbgrand
{

//! Columns of H as 32-bit planes, low rows first. The second is null up to 32 parity bits.
using column_planes = std::array<const std::uint32_t*, 2>;

//! Packs the hard decisions and returns the XOR of the columns of those that are 1.
//! The planes are padded; both are null for a checker that is not linear.
std::uint64_t
decide(const float* soft, std::size_t n, const column_planes& columns, std::uint64_t* packed);

void unpack_bits(const std::uint64_t* packed, std::size_t count, std::uint8_t* bits);

//! Takes the lowest bit of each byte, and clears the rest of the last word.
void pack_bits(const std::uint8_t* bits, std::size_t count, std::uint64_t* packed);

} // namespace orbgrand
