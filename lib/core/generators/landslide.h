// SPDX-License-Identifier: GPL-3.0-or-later
// The paper's Landslide algorithm: every way to flip w bits for a given logistic weight.
#pragma once

#include <orbgrand/generator.h>

#include <algorithm>
#include <array>

namespace orbgrand
{

//! A pattern comes after all its subsets, so no budget that fits 64 bits reaches a longer one.
constexpr std::size_t max_flips = 66;
using pattern = std::array<rank, max_flips>;

constexpr std::int64_t triangle(std::int64_t count) { return count * (count + 1) / 2; }

//! Makes parts[from...] add up to `total`, each at least `floor`, piled as far right as can be.
inline void build_mountain(std::int64_t* parts,
                           std::int64_t from,
                           std::int64_t count,
                           std::int64_t floor,
                           std::int64_t ceiling,
                           std::int64_t total)
{
    std::int64_t spare = total - floor * (count - from);
    for (std::int64_t i = count - 1; i >= from; --i) {
        const std::int64_t added = std::min(spare, ceiling - floor);
        parts[i] = floor + added;
        spare -= added;
    }
}

//! Writes each set of w >= 1 ranks from [start, stop) to `flips`, ascending, and calls visit().
//! `logistic_weight` counts `start` as 1. Returns false as soon as visit() does.
template <class Visit>
bool landslide(std::int64_t logistic_weight,
               std::int64_t w,
               std::int64_t start,
               std::int64_t stop,
               rank* flips,
               Visit visit)
{
    // The paper's W' and n': the parts may now repeat, and start from 0.
    const std::int64_t total = logistic_weight - triangle(w);
    const std::int64_t ceiling = stop - start - w;
    if (total < 0 || ceiling < 0 || total > w * ceiling) {
        return true;
    }
    std::array<std::int64_t, max_flips> parts;
    build_mountain(parts.data(), 0, w, 0, ceiling, total);
    for (std::int64_t k = 0;;) {
        for (std::int64_t i = k; i < w; ++i) {
            flips[i] = static_cast<rank>(start + parts[i] + i);
        }
        if (!visit()) {
            return false;
        }
        // The last k whose accumulated drop D(k) is at least 2.
        std::int64_t above = parts[w - 1];
        for (k = w - 2; k >= 0 && parts[w - 1] - parts[k] < 2; --k) {
            above += parts[k];
        }
        if (k < 0) {
            return true;
        }
        ++parts[k];
        build_mountain(parts.data(), k + 1, w, parts[k], ceiling, above - 1);
    }
}

} // namespace orbgrand
