// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lightest_codewords.h"

#include "simd/walk.h"

#include <limits>
#include <numeric>

namespace orbgrand
{
namespace
{

constexpr float unbounded = std::numeric_limits<float>::infinity();

class least_weight final : public candidate_sink
{
public:
    float take(const candidate& found) override { return weight = found.weight; }

    float weight = unbounded;
};

} // namespace

lightest_codewords::lightest_codewords(frame& current, std::size_t wanted)
    : d_frame(current), d_entries(wanted), d_places(wanted)
{
    std::iota(d_places.begin(), d_places.end(), 0);
}

bool lightest_codewords::find(codeword_walk& walk, query_budget& budget)
{
    d_size = 0;
    d_band_start = 0;
    d_band_stop = unbounded;
    walk.budget = &budget;
    walk.bound = unbounded;
    if (d_frame.asks_checker()) {
        return find_in_bands(walk);
    }
    walk.sink = this;
    return walk_by_flips(walk);
}

// A walk meets heavy codewords before light ones. An extra test is slow and may pass almost none,
// so it sees them in widening bands of weight, from the lightest up.
bool lightest_codewords::find_in_bands(codeword_walk& walk)
{
    least_weight lightest;
    walk.sink = &lightest;
    if (!walk_by_flips(walk)) {
        return false;
    }
    float total = 0;
    float least_step = unbounded;
    for (std::size_t place = 0; place < walk.basis.size; ++place) {
        total += walk.weights[place];
        least_step =
            walk.weights[place] > 0 ? std::min(least_step, walk.weights[place]) : least_step;
    }
    walk.sink = this;
    d_band_start = lightest.weight;
    d_band_stop = std::nextafter(lightest.weight, unbounded);
    while (d_band_start != unbounded && d_size < d_entries.size()) {
        walk.bound = d_band_stop;
        if (!walk_by_flips(walk)) {
            return false;
        }
        d_band_start = d_band_stop;
        d_band_stop = d_band_start > total ? unbounded : 1.125F * d_band_start + least_step;
    }
    return true;
}

float lightest_codewords::bound() const
{
    return d_size == d_entries.size() ? (*this)[d_size - 1].weight : d_band_stop;
}

float lightest_codewords::take(const candidate& found)
{
    if (found.weight >= d_band_start && d_frame.passes(found.flips, found.count)) {
        d_size = std::min(d_size + 1, d_entries.size());
        const std::uint32_t slot = d_places[d_size - 1];
        entry& kept = d_entries[slot];
        for (std::size_t i = 0; i < found.count; ++i) {
            kept.flips[i] = found.flips[i];
        }
        kept.count = found.count;
        kept.weight = found.weight;
        std::size_t place = d_size - 1;
        for (; place > 0 && (*this)[place - 1].weight > found.weight; --place) {
            d_places[place] = d_places[place - 1];
        }
        d_places[place] = slot;
    }
    return bound();
}

} // namespace orbgrand
