// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/frame.h"
#include "simd/signatures.h"

namespace orbgrand
{

//! Lets a generator query a run of patterns at once on a linear code. A run that the screen
//! cannot rule out goes through pattern_sink::query() one by one, so the counts stay exact.
class signature_screen
{
public:
    explicit signature_screen(frame& current) : d_frame(current) {}

    //! With `one_parity`, bit 0 of a signature is the pattern's parity, and only `parity` counts.
    void load(bool one_parity, unsigned parity)
    {
        d_one_parity = one_parity;
        if (!usable()) {
            return;
        }
        const auto fold = [one_parity](std::uint64_t column, std::uint32_t odd) {
            const auto folded = static_cast<std::uint32_t>(column ^ (column >> 32U));
            return one_parity ? folded << 1U | odd : folded;
        };
        const std::uint64_t* columns = d_frame.linear()->columns.data();
        d_signatures.resize(padded(d_frame.n()));
        for (std::size_t place = 0; place < d_frame.order.size(); ++place) {
            d_signatures[place] = fold(columns[d_frame.order.position(place)], 1);
        }
        d_wanted = fold(d_frame.syndrome(), parity);
    }

    bool usable() const { return d_frame.linear() != nullptr; }
    //! By rank. A pattern's signature is the XOR over its flips.
    const std::uint32_t* signatures() const { return d_signatures.data(); }
    query_budget& budget() { return d_frame.budget; }

    //! Counts every pair as a failed query and returns true, unless one might pass or the budget
    //! ends among them.
    bool rules_out(signature_list outer, signature_list inner)
    {
        const std::uint64_t queries = d_one_parity ? pairs_of_wanted_parity(outer, inner)
                                                   : std::uint64_t{outer.size} * inner.size;
        return outer.size < inner.size ? rules_out(outer, inner, queries)
                                       : rules_out(inner, outer, queries);
    }

    //! The same for patterns of one Hamming weight that the sink wants.
    bool rules_out(std::uint32_t prefix, signature_list tails)
    {
        return rules_out({&prefix, 1}, tails, tails.size);
    }

private:
    bool rules_out(signature_list outer, signature_list inner, std::uint64_t queries)
    {
        if (queries >= budget().remaining() || any_pair_matches(outer, inner, d_wanted)) {
            return false;
        }
        budget().spend(queries);
        return true;
    }

    std::uint64_t pairs_of_wanted_parity(signature_list outer, signature_list inner) const
    {
        const auto count_odd = [](signature_list list) {
            std::uint32_t odd = 0;
            for (std::size_t i = 0; i < list.size; ++i) {
                odd += list.values[i] & 1U;
            }
            return std::uint64_t{odd};
        };
        const std::uint64_t outer_odd = count_odd(outer);
        const std::uint64_t inner_odd = count_odd(inner);
        const std::uint64_t odd =
            outer_odd * (inner.size - inner_odd) + (outer.size - outer_odd) * inner_odd;
        return (d_wanted & 1U) != 0 ? odd : std::uint64_t{outer.size} * inner.size - odd;
    }

    frame& d_frame;
    lane_buffer<std::uint32_t> d_signatures;
    std::uint32_t d_wanted = 0;
    bool d_one_parity = false;
};

} // namespace orbgrand
