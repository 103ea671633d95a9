// SPDX-License-Identifier: GPL-3.0-or-later
// Sums over a frame for the confidence.
#pragma once

#include "lane_buffer.h"

namespace orbgrand
{

struct moments {
    double count;
    double sum;
    double sum_of_squares;
    double sum_of_cubes;
    double greatest;
};

//! Over the magnitudes below `ceiling`, which NaN is not.
moments moments_of(const float* values, std::size_t n, float ceiling);

//! Writes |scale * value| and its exp(-x), the odds that the bit is wrong, to padded buffers.
//! NaN counts as 0. The odds are 0 past n, and where they would be below exp(-80).
void find_odds(const float* values, std::size_t n, double scale, float* llrs, float* odds);

struct odds_sums {
    double single;  //!< The sum of the odds: all patterns of one flip.
    double log_all; //!< The sum of log(1 + odds), to three digits: all patterns.
};

//! `odds` starts on a block, and holds zeros from n to the end of its last block.
odds_sums sum_odds(const float* odds, std::size_t n);

} // namespace orbgrand
