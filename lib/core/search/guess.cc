// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/guess.h"

#include "require.h"

namespace orbgrand
{

pattern_sink::~pattern_sink() = default;
generator::~generator() = default;

bool can_flip(const frame& current, const rank* flips, std::size_t count)
{
    const std::size_t greatest = count == 0 ? 0 : *std::max_element(flips, flips + count);
    require(greatest < current.n(), "the generator flips rank ", greatest,
            ", but ranks run from 0 to ", current.n() - 1);
    return greatest < current.order.size();
}

status guess_search::run()
{
    ranking& order = d_frame.order;
    order.load(d_frame.soft(), d_order);
    if (order.all_certain()) {
        return status::abandoned;
    }
    order.sort();
    const std::uint64_t parity_rows = d_frame.linear() ? d_frame.linear()->parity_rows : 0;
    d_one_parity = d_skip_parity && parity_rows != 0;
    d_parity = parity_of(d_frame.syndrome() & parity_rows);
    d_found = false;
    d_screen.load(d_one_parity, d_parity);
    d_order.generate(order.magnitudes(), order.size(), *this);
    return d_found ? status::corrected : status::abandoned;
}

bool guess_search::wants(std::size_t hamming_weight) const
{
    return !d_one_parity || hamming_weight % 2 == d_parity;
}

bool guess_search::query(const rank* flips, std::size_t count)
{
    query_budget& budget = d_frame.budget;
    if (d_found || budget.remaining() == 0) {
        return false;
    }
    budget.note_slow_step();
    if (!wants(count)) {
        return true;
    }
    budget.spend(1);
    if (can_flip(d_frame, flips, count)) {
        std::uint64_t syndrome = d_frame.syndrome();
        for (std::size_t i = 0; d_frame.linear() != nullptr && i < count; ++i) {
            syndrome ^= d_frame.linear()->columns[d_frame.order.position(flips[i])];
        }
        d_found = syndrome == 0 && d_frame.passes(flips, count);
    }
    if (d_found) {
        d_frame.flip_ranks(flips, count);
    }
    return !d_found && budget.remaining() != 0;
}

} // namespace orbgrand
