// SPDX-License-Identifier: GPL-3.0-or-later
// Lists of signatures: each is a pattern's syndrome, folded to 32 bits.
// Every list must be followed by a block of memory that may be read, and an output's written.
#pragma once

#include "lane_buffer.h"

namespace orbgrand
{

struct signature_list {
    const std::uint32_t* values;
    std::size_t size;
};

//! Whether some value of `outer` and some value of `inner` have `wanted` as their XOR.
bool any_pair_matches(signature_list outer, signature_list inner, std::uint32_t wanted);

//! Writes the XOR of each pair, with `inner` running faster.
void write_pairs(signature_list outer, signature_list inner, std::uint32_t* out);

} // namespace orbgrand
