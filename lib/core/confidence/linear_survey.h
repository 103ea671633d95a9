// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "confidence/tally.h"
#include "search/lightest_codewords.h"

namespace orbgrand
{

//! Tallies a linear code's codewords: the near ones exactly, and the rest as if their completions
//! were random. This is soft-output GCD (Duffy, Yuan, Griffin and Médard, arXiv:2406.11782).
class linear_survey final : private candidate_sink
{
public:
    linear_survey(frame& current, codeword_walk& walk, tally& counts, double check_bits);

    //! The walk's basis must be reset for the frame, and its weights be the channel's LLRs.
    void run(const channel_model& channel, std::uint64_t max_queries);

private:
    //! Some free bits: their completion, weight and likelihood.
    struct prefix {
        std::size_t depth;
        std::uint64_t completion;
        float weight;
        double likelihood;
    };

    float take(const candidate& found) override;
    bool is_hopeless(const channel_model& channel, double log_codewords) const;
    double list_best(const channel_model& channel, std::uint64_t max_queries);
    void sum_free_odds();
    bool visit_within(float limit, bool offering);
    bool visit(const prefix& flips, std::size_t start);
    float widest_affordable(float limit);
    double log_completion_mass() const;
    void share_out_by_bit();

    frame& d_frame;
    codeword_walk& d_walk;
    tally& d_tally;
    lightest_codewords d_best;
    double d_test_bits;
    float d_reach;
    const float* d_odds = nullptr;

    //! From each free bit on: the likelihood of all patterns of one flip, and of more.
    lane_buffer<double> d_single;
    lane_buffer<double> d_multiple;
    //! By rank: the likelihood of the visited choices of free bits that hold it.
    lane_buffer<double> d_visited_with;
    //! The likelihood of the choices of free bits not visited, by the parity of their number.
    std::array<double, 2> d_unvisited{};
    float d_limit = 0;
    float d_single_limit = 0;
    bool d_offering = false;
    std::size_t d_allowance = 0;
    std::size_t d_visited = 0;
};

} // namespace orbgrand
