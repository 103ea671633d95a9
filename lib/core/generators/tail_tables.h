// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "generators/landslide.h"
#include "generators/signature_pool.h"

namespace orbgrand
{

//! Landslide's order is lexicographic, so the patterns that share their first flips end in a
//! suffix of one list of short patterns. These are the signatures of those lists.
class tail_tables
{
public:
    void reset(const std::uint32_t* signatures, std::int64_t n)
    {
        d_signatures = signatures;
        d_n = n;
        d_pool.clear();
        d_starts.clear();
        for (; d_longest > 1; --d_longest) {
            d_lists[d_longest].clear();
        }
    }

    //! Builds the lists of `w` flips up to this logistic weight. False if memory has run out.
    bool reach(std::int64_t w, std::int64_t logistic_weight)
    {
        auto& lists = d_lists[w];
        d_longest = std::max(d_longest, w);
        while (w > 1 && static_cast<std::int64_t>(lists.size()) <= logistic_weight) {
            const auto sum = static_cast<std::int64_t>(lists.size());
            if (d_pool.is_full() || !reach(w - 1, sum - 1)) {
                return false;
            }
            lists.push_back({static_cast<std::uint32_t>(d_starts.size()), 0});
            for (std::int64_t first = 1; first * w + triangle(w - 1) <= sum; ++first) {
                d_starts.push_back(d_pool.size());
                const std::size_t count = tails(w - 1, sum - first, first).size;
                if (count != 0) {
                    std::uint32_t* const out = d_pool.extend(count);
                    write_pairs({d_signatures + first - 1, 1}, tails(w - 1, sum - first, first),
                                out);
                }
                ++lists.back().firsts;
            }
            d_starts.push_back(d_pool.size());
        }
        return true;
    }

    //! The patterns of `w` flips and this logistic weight that leave the first `skipped` bits be.
    signature_list tails(std::int64_t w, std::int64_t logistic_weight, std::int64_t skipped) const
    {
        if (w == 1) {
            const bool exists = logistic_weight > skipped && logistic_weight <= d_n;
            return {d_signatures + (exists ? logistic_weight - 1 : 0), exists ? 1U : 0U};
        }
        const list_index list = d_lists[w][logistic_weight];
        const std::uint32_t* const starts = &d_starts[list.start];
        return d_pool.list(starts[std::min<std::int64_t>(skipped, list.firsts)],
                           starts[list.firsts]);
    }

private:
    //! d_starts[start + i] is where the patterns begin whose first flip is rank i or later.
    struct list_index {
        std::uint32_t start;
        std::uint32_t firsts;
    };

    const std::uint32_t* d_signatures = nullptr;
    std::int64_t d_n = 0;
    std::int64_t d_longest = 1;
    signature_pool d_pool;
    std::vector<std::uint32_t> d_starts;
    std::array<std::vector<list_index>, max_flips + 1> d_lists;
};

} // namespace orbgrand
