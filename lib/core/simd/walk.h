// SPDX-License-Identifier: GPL-3.0-or-later
// The vectorised steps of `solve`. A walk's basis must be reset for its frame, and may be reused.
#pragma once

#include "search/codeword_walk.h"

namespace orbgrand
{

//! Offers every candidate below the bound, those with few free flips first.
//! Returns false if the budget ran out before that was done.
bool walk_by_flips(codeword_walk& walk);

//! Finds every pivot, and lists at least the free bits that are lighter than `limit`.
void list_free_bits(codeword_walk& walk, float limit);

//! Offers flips[0...depth) with each listed free bit from `start` to `stop` added in turn.
//! `completion` and `weight` are those of flips[0...depth).
void offer_free_bits(codeword_walk& walk,
                     std::size_t depth,
                     std::uint64_t completion,
                     float weight,
                     std::size_t start,
                     std::size_t stop);

} // namespace orbgrand
