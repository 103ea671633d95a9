// SPDX-License-Identifier: GPL-3.0-or-later
#include "generators/line_fit.h"

#include "require.h"
#include "simd/ramps.h"

#include <orbgrand/checker.h>

#include <limits>

namespace orbgrand
{
namespace
{

//! Ranks, from 0, between which the lines run.
struct anchor_list {
    std::array<std::size_t, max_lines + 1> ranks;
    std::size_t lines = 0;
};

void place_given_anchors(const std::vector<std::size_t>& breaks,
                         std::size_t middle,
                         std::size_t n,
                         anchor_list& anchors)
{
    for (const std::size_t bits_before : breaks) {
        if (bits_before < n) {
            anchors.ranks[++anchors.lines] = bits_before - 1;
        }
    }
    const std::size_t last = anchors.ranks[anchors.lines];
    anchors.ranks[++anchors.lines] = last < middle ? middle : n - 1;
}

void find_anchors(const float* curve, std::size_t middle, std::size_t lines, anchor_list& anchors)
{
    auto& ranks = anchors.ranks;
    ranks[++anchors.lines] = middle;
    while (anchors.lines < lines) {
        chord_gap widest{0, 0};
        std::size_t split = 0;
        for (std::size_t i = 0; i < anchors.lines; ++i) {
            const chord_gap gap = widest_gap(curve, ranks[i], ranks[i + 1]);
            if (gap.size > widest.size) {
                widest = gap;
                split = i + 1;
            }
        }
        if (split == 0) {
            return;
        }
        for (std::size_t i = ++anchors.lines; i > split; --i) {
            ranks[i] = ranks[i - 1];
        }
        ranks[split] = widest.place;
    }
}

//! Halves go up. The argument is at least 0.
std::int64_t nearest(double value) { return static_cast<std::int64_t>(2 * value + 1) / 2; }

} // namespace

void validate(const line_options& options)
{
    require(options.lines >= 1 && options.lines <= max_lines, "the number of lines is ",
            options.lines, ", but must be from 1 to ", max_lines);
    require(options.anchors.empty() || options.anchors.size() == options.lines - 1, options.lines,
            " lines need ", options.lines - 1, " anchors, not ", options.anchors.size());
    std::size_t least = 2;
    for (const std::size_t anchor : options.anchors) {
        require(anchor >= least && anchor < max_length, "an anchor is ", anchor,
                ", but they must ascend, and this one be from ", least, " to ", max_length - 1);
        least = anchor + 1;
    }
}

void fit_lines(const float* reliabilities,
               std::size_t n,
               const line_options& options,
               line_model& model)
{
    const auto length = static_cast<std::int64_t>(n);
    anchor_list anchors;
    anchors.ranks[0] = 0;
    if (n >= 2) {
        const std::size_t middle = std::max<std::size_t>(n / 2, 2) - 1;
        if (options.anchors.empty()) {
            find_anchors(reliabilities, middle, options.lines, anchors);
        } else {
            place_given_anchors(options.anchors, middle, n, anchors);
        }
    }
    const double top = reliabilities[anchors.ranks[anchors.lines]];
    if (anchors.lines == 0 || top == 0) {
        // Nothing to fit: this is basic ORBGRAND's line.
        model.lines[0] = {0, length, 0, 1};
        model.count = 1;
        model.quantum = 0;
        return;
    }

    std::array<double, max_lines> slopes;
    double least_slope = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < anchors.lines; ++i) {
        const std::size_t from = anchors.ranks[i];
        const std::size_t to = anchors.ranks[i + 1];
        slopes[i] = (double{reliabilities[to]} - reliabilities[from]) / static_cast<int>(to - from);
        least_slope = std::min(least_slope, slopes[i]);
    }
    // Ties make a slope 0. Gaussian noise keeps it above this floor up to an Es/N0 of 23 dB.
    model.quantum = std::max(least_slope, top / static_cast<double>(8 * length));
    model.count = anchors.lines;
    const double per_quantum = 1 / model.quantum;
    for (std::size_t i = 0; i < model.count; ++i) {
        line& segment = model.lines[i];
        const auto from = static_cast<std::int64_t>(anchors.ranks[i]);
        const auto to = static_cast<std::int64_t>(anchors.ranks[i + 1]);
        const std::int64_t level = nearest(reliabilities[from] * per_quantum);
        segment.start = i == 0 ? 0 : from + 1;
        segment.stop = i + 1 == model.count ? length : to + 1;
        segment.slope = std::max<std::int64_t>(1, nearest(slopes[i] * per_quantum));
        segment.offset = i == 0 ? std::max<std::int64_t>(1, level) - segment.slope : level;
        if (options.divisible) {
            const std::int64_t offset = std::max<std::int64_t>(0, segment.offset);
            segment.offset = (2 * offset + segment.slope) / (2 * segment.slope) * segment.slope;
        }
    }
}

} // namespace orbgrand
