// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/solve.h"

#include "generators/checked_weights.h"

#include <limits>

namespace orbgrand
{

status solve_search::run()
{
    ranking& order = d_frame.order;
    d_left_plain_ranking = false;
    order.load(d_frame.soft(), d_order);
    if (order.all_certain()) {
        return status::abandoned;
    }
    if (least_reliable_bit_is_the_error()) {
        d_frame.budget.spend(1);
        d_frame.flip(order.least_position());
        return status::corrected;
    }
    order.sort();
    if (d_shape == weight_shape::arbitrary) {
        rank_by_weight();
        if (order.size() == 0) {
            return status::abandoned;
        }
    } else {
        d_order.weigh(order.magnitudes(), order.size(), d_walk.weights.data());
        d_left_plain_ranking = !d_coarsens;
    }
    d_walk.weights_ascend = d_shape == weight_shape::ascending;
    d_walk.basis.reset(d_frame);
    const bool proven = d_lightest.find(d_walk, d_frame.budget);
    if (d_lightest.size() == 0) {
        return status::abandoned;
    }
    d_frame.flip_ranks(d_lightest[0].flips.data(), d_lightest[0].count);
    return proven ? status::corrected : status::unproven;
}

bool solve_search::least_reliable_bit_is_the_error() const
{
    return d_frame.linear()->columns[d_frame.order.least_position()] == d_frame.syndrome() &&
           d_shape != weight_shape::arbitrary && !d_frame.asks_checker();
}

// The pivots should be the lightest bits, and barred bits must drop out.
void solve_search::rank_by_weight()
{
    ranking& order = d_frame.order;
    float* const weights = d_walk.weights.data();
    weigh_and_check(d_order, order.magnitudes(), order.size(), weights);
    if (std::is_sorted(weights, weights + order.size()) && !std::isinf(weights[order.size() - 1])) {
        return;
    }
    d_weights_by_position.assign(d_frame.n(), std::numeric_limits<float>::infinity());
    for (std::size_t place = 0; place < order.size(); ++place) {
        d_weights_by_position[order.position(place)] = weights[place];
    }
    order.load(d_weights_by_position.data());
    order.sort();
    for (std::size_t place = 0; place < order.size(); ++place) {
        weights[place] = d_weights_by_position[order.position(place)];
    }
}

} // namespace orbgrand
