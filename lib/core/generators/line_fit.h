// SPDX-License-Identifier: GPL-3.0-or-later
// The paper's piecewise linear model of the ranked reliabilities, and its quantisation.
#pragma once

#include "generators/landslide.h"

namespace orbgrand
{

constexpr std::size_t max_lines = 64;

//! Rank i in [start, stop) weighs offset + slope * (i - start + 1), which is at least 1.
struct line {
    std::int64_t start;
    std::int64_t stop;
    std::int64_t offset; //!< The paper's J.
    std::int64_t slope;  //!< The paper's beta.

    std::int64_t first_weight() const { return offset + slope; }
    std::int64_t last_weight() const { return offset + slope * (stop - start); }
};

struct line_model {
    std::array<line, max_lines> lines;
    std::size_t count;
    double quantum; //!< The paper's Q: the reliability that one unit of weight stands for.

    const line* begin() const { return lines.data(); }
    const line* end() const { return lines.data() + count; }
};

//! Throws std::invalid_argument for options that describe no model.
void validate(const line_options& options);

//! `reliabilities` ascend. There are fewer lines than asked for where the curve has no bend left.
void fit_lines(const float* reliabilities,
               std::size_t n,
               const line_options& options,
               line_model& model);

//! The paper's collection algorithm: calls visit(w, logistic weight) for each Hamming weight w at
//! which the line has patterns of this weight. Returns false as soon as visit() does.
template <class Visit>
bool for_each_hamming_weight(const line& segment, std::int64_t weight, Visit visit)
{
    const std::int64_t length = segment.stop - segment.start;
    const std::int64_t most = std::min<std::int64_t>(length, max_flips);
    for (std::int64_t w = 1; w <= most; ++w) {
        const std::int64_t rest = weight - w * segment.offset;
        if (rest < segment.slope * triangle(w)) {
            break;
        }
        if (rest <= segment.slope * ((length + 1) * w - triangle(w)) && rest % segment.slope == 0 &&
            !visit(w, rest / segment.slope)) {
            return false;
        }
    }
    return true;
}

} // namespace orbgrand
