// SPDX-License-Identifier: GPL-3.0-or-later
#include "generators/line_patterns.h"

#include "generators/tail_tables.h"
#include "search/signature_screen.h"

namespace orbgrand
{
namespace
{

//! Longer patterns are a prefix and a tail of this many flips. Longer tails outgrow the cache.
constexpr std::int64_t longest_tail = 4;

class one_line_walk
{
public:
    one_line_walk(std::int64_t n, pattern_sink& sink)
        : d_n(n), d_sink(sink), d_screen(sink.screen()), d_tables(sink.scratch<tail_tables>())
    {
        if (d_screen != nullptr && d_screen->usable()) {
            d_tables.reset(d_screen->signatures(), n);
        } else {
            d_screen = nullptr;
        }
    }

    bool query_all(std::int64_t w, std::int64_t logistic_weight)
    {
        d_w = w;
        const std::int64_t tail = std::min(w, longest_tail);
        // Below this weight the lists are too short to repay their upkeep.
        constexpr std::int64_t least_screened = 16;
        if (d_screen == nullptr || logistic_weight < least_screened ||
            !d_tables.reach(tail, logistic_weight - triangle(w - tail))) {
            return query_each(w, logistic_weight, 0);
        }
        return screen(w, logistic_weight, 0, 0);
    }

private:
    //! Places the last `left` flips, of this logistic weight, after the first `skipped` bits.
    bool query_each(std::int64_t left, std::int64_t logistic_weight, std::int64_t skipped)
    {
        return landslide(logistic_weight - left * skipped, left, skipped, d_n,
                         d_flips.data() + d_w - left,
                         [this] { return d_sink.query(d_flips.data(), d_w); });
    }

    bool
    screen_tails(std::int64_t left, std::int64_t sum, std::int64_t skipped, std::uint32_t prefix)
    {
        const signature_list tails = d_tables.tails(left, sum, skipped);
        return tails.size == 0 || d_screen->rules_out(prefix, tails) ||
               query_each(left, sum, skipped);
    }

    bool screen(std::int64_t left, std::int64_t sum, std::int64_t skipped, std::uint32_t prefix)
    {
        if (left <= longest_tail) {
            return screen_tails(left, sum, skipped, prefix);
        }
        const std::int64_t most_after = (d_n + 1) * (left - 1) - triangle(left - 1);
        for (std::int64_t bit = std::max(skipped + 1, sum - most_after);
             bit * left + triangle(left - 1) <= sum; ++bit) {
            d_flips[d_w - left] = static_cast<rank>(bit - 1);
            const std::uint32_t longer = prefix ^ d_screen->signatures()[bit - 1];
            if (!(left - 1 == longest_tail ? screen_tails(left - 1, sum - bit, bit, longer)
                                           : screen(left - 1, sum - bit, bit, longer))) {
                return false;
            }
        }
        return true;
    }

    std::int64_t d_n;
    pattern_sink& d_sink;
    signature_screen* d_screen;
    tail_tables& d_tables;
    std::int64_t d_w = 0;
    pattern d_flips{};
};

} // namespace

void generate_for_one_line(const line& only, pattern_sink& sink)
{
    one_line_walk walk(only.stop, sink);
    const auto query_all = [&](std::int64_t w, std::int64_t logistic_weight) {
        return !sink.wants(w) || walk.query_all(w, logistic_weight);
    };
    const std::int64_t heaviest = only.stop * only.offset + triangle(only.stop) * only.slope;
    for (std::int64_t weight = only.first_weight();
         weight <= heaviest && for_each_hamming_weight(only, weight, query_all); ++weight) {
    }
}

} // namespace orbgrand
