// SPDX-License-Identifier: GPL-3.0-or-later
// Noise patterns in ascending order of their weight under a line model.
#pragma once

#include "generators/line_fit.h"

namespace orbgrand
{

//! For a line that starts at rank 0: by weight, then Hamming weight, then in Landslide's order.
void generate_for_one_line(const line& only, pattern_sink& sink);

//! For two lines or more: the paper's integer splitting and Cartesian product.
void generate_by_integer_splitting(const line_model& model, pattern_sink& sink);

} // namespace orbgrand
