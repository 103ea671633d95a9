// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/elimination.h"

namespace orbgrand
{

//! A pattern with the right syndrome: some free bits, and then the pivots that complete them.
struct candidate {
    const rank* flips;
    std::size_t count;
    std::size_t free_count;
    float weight;
};

class candidate_sink
{
public:
    //! Takes a candidate below the bound, and returns the bound from here on.
    virtual float take(const candidate& found) = 0;

protected:
    ~candidate_sink() = default;
};

//! The state of a walk through the codewords near the hard decision. simd/walk.h has the steps.
struct codeword_walk {
    static constexpr std::size_t max_depth = 64;
    using flip_list = std::array<rank, max_depth + max_parity_bits>;

    void resize(std::size_t n)
    {
        basis.resize(n);
        weights.resize(padded(n));
        floors.resize(padded(n) / block_size);
        free_weights.resize(padded(n));
        free_ranks.resize(padded(n));
        for (auto& plane : free_columns) {
            plane.resize(padded(n));
        }
    }

    //! Hands over flips[0...depth) with this completion, if they weigh less than the bound.
    void offer(std::size_t depth, std::uint64_t completion, float free_weight)
    {
        float weight = free_weight;
        std::size_t count = depth;
        for (; completion != 0; completion &= completion - 1) {
            const rank pivot = basis.pivot_ranks[lowest_bit(completion)];
            flips[count++] = pivot;
            weight += weights[pivot];
        }
        if (weight < bound) {
            bound = sink->take({flips.data(), count, depth, weight});
        }
    }

    std::uint64_t free_column(std::size_t i) const
    {
        return free_columns[0][i] | std::uint64_t{free_columns[1][i]} << 32U;
    }

    elimination basis;
    //! By rank; finite and at least 0. The caller fills them in.
    lane_buffer<float> weights;
    bool weights_ascend = false;
    float bound = 0;
    candidate_sink* sink = nullptr;
    query_budget* budget = nullptr;
    flip_list flips{};

    //! For each block, the least weight in it or after it.
    lane_buffer<float> floors;
    //! The free bits that are loaded, lightest first, followed by infinite weights.
    std::size_t free_count = 0;
    lane_buffer<float> free_weights;
    lane_buffer<rank> free_ranks;
    elimination::plane_buffers free_columns;
    //! For each group of rows, the weight of each subset of their pivots.
    alignas(64) std::array<float, 256> completion_tables{};
};

} // namespace orbgrand
