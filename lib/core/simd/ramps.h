// SPDX-License-Identifier: GPL-3.0-or-later
// Straight lines over the ranks. Nothing is read or written past the given range.
#pragma once

#include <cstddef>

namespace orbgrand
{

struct chord_gap {
    float size;
    std::size_t place;
};

//! Where `curve` lies furthest from its chord between two places. The size is 0 if nowhere.
chord_gap widest_gap(const float* curve, std::size_t from, std::size_t to);

//! values[i] = first + step * i.
void fill_ramp(float* values, std::size_t count, float first, float step);

} // namespace orbgrand
