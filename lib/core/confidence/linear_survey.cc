// SPDX-License-Identifier: GPL-3.0-or-later
#include "confidence/linear_survey.h"

#include "simd/likelihoods.h"
#include "simd/walk.h"

#include <limits>

namespace orbgrand
{
namespace
{

constexpr float unbounded = std::numeric_limits<float>::infinity();

//! How far past the decoding's weight the free bits are tried. A short message has few choices,
//! and can afford to try nearly all. Few parity bits make the estimate for the rest large, and
//! too large on a code of good distance.
float reach_for(const linear_code::tables& code, bool by_bit)
{
    const auto k = static_cast<float>(code.message.k());
    const float lacking_bits = std::clamp(22 - static_cast<float>(code.parity_bits), 0.0F, 7.0F);
    return by_bit ? 8 + 1024 / k : 256 / k + lacking_bits / 2;
}

//! Single free bits are cheap, and are tried this much further. They hold the rivals that a code
//! of small distance has and a random one lacks.
constexpr float single_reach = 3.5F;

//! The weights ascend, and end in a block of infinities.
std::size_t count_below(const float* weights, float limit)
{
    std::size_t count = 0;
    while (weights[count + block_size - 1] < limit) {
        count += block_size;
    }
    for (std::size_t step = block_size / 2; step > 0; step /= 2) {
        count += weights[count + step - 1] < limit ? step : 0;
    }
    return count;
}

} // namespace

linear_survey::linear_survey(frame& current, codeword_walk& walk, tally& counts, double check_bits)
    : d_frame(current), d_walk(walk), d_tally(counts),
      d_best(current, std::max<std::size_t>(counts.list_size(), 1)),
      d_test_bits(std::max(check_bits - static_cast<double>(current.linear()->parity_bits), 0.0)),
      d_reach(reach_for(*current.linear(), counts.by_bit())),
      d_single(current.linear()->columns.size() + 1), d_multiple(d_single.size()),
      d_visited_with(counts.by_bit() ? d_single.size() : 0)
{
}

void linear_survey::run(const channel_model& channel, std::uint64_t max_queries)
{
    constexpr std::uint64_t least_allowance = 4096;
    d_allowance = std::clamp(2 * d_frame.budget.used(), least_allowance, 16 * least_allowance);
    d_odds = channel.odds();
    d_walk.weights_ascend = true;
    const bool detailed = d_tally.list_size() > 0 || d_tally.by_bit();
    double reference = channel.decoding_weight();
    if (d_frame.order.size() == 0 || !detailed) {
        d_tally.reset(reference, reference);
    }
    if (d_frame.order.size() == 0) {
        d_tally.add_to_list(nullptr, 0, 0);
        return;
    }
    if (detailed) {
        reference = list_best(channel, max_queries);
    }

    const double log_codewords =
        channel.log_all() - static_cast<double>(d_frame.linear()->parity_bits) * log_of_2;
    if (!detailed && is_hopeless(channel, log_codewords)) {
        d_tally.add_unvisited(-log_codewords);
        return;
    }

    float limit = static_cast<float>(reference) * (1 + 0x1p-9F) + d_reach;
    d_single_limit = limit + single_reach;
    list_free_bits(d_walk, d_single_limit);
    sum_free_odds();
    d_walk.sink = this;
    if (!visit_within(limit, true)) {
        limit = widest_affordable(limit);
        d_tally.clear_rivals();
        visit_within(limit, true);
    }
    // Odds below exp(-80) count as 0, so the estimate would vouch for so heavy a decoding.
    d_tally.add_unvisited(limit < reference && reference > 80
                              ? -unbounded
                              : d_test_bits * log_of_2 - log_completion_mass());
    if (d_tally.by_bit()) {
        share_out_by_bit();
    }
}

//! Whether a survey could not lift the confidence above a few percent. `log_codewords` is the log
//! of the likelihood that a random code would give its codewords.
bool linear_survey::is_hopeless(const channel_model& channel, double log_codewords) const
{
    const bool too_many_to_visit = channel.log_all() > 7 && d_frame.linear()->message.k() > 32;
    const bool outweighed = log_codewords + channel.decoding_weight() > 5;
    return d_test_bits == 0 && ((too_many_to_visit && outweighed) || channel.doubt() > 20);
}

//! Returns the weight of the likeliest codeword.
double linear_survey::list_best(const channel_model& channel, std::uint64_t max_queries)
{
    d_frame.budget.reset(max_queries);
    d_best.find(d_walk, d_frame.budget);
    const double decoding = channel.decoding_weight();
    const double best = d_best.size() > 0 ? std::min<double>(decoding, d_best[0].weight) : decoding;
    d_tally.reset(best, decoding);
    for (std::size_t i = 0; i < d_best.size(); ++i) {
        d_tally.add_to_list(d_best[i].flips.data(), d_best[i].count, d_best[i].weight);
    }
    return best;
}

void linear_survey::sum_free_odds()
{
    const elimination& basis = d_walk.basis;
    double single = 0;
    double multiple = 0;
    if (basis.loaded < basis.size) {
        const odds_sums rest = sum_odds(d_odds + basis.loaded, basis.size - basis.loaded);
        single = rest.single;
        multiple = std::max(capped_exp(rest.log_all) - 1 - single, 0.0);
    }
    for (std::size_t i = d_walk.free_count;; --i) {
        d_single[i] = single;
        d_multiple[i] = std::min(multiple, 1e130);
        if (i == 0) {
            return;
        }
        const double odds = d_odds[d_walk.free_ranks[i - 1]];
        multiple = multiple * (1 + odds) + odds * single;
        single += odds;
    }
}

//! Visits each choice of free bits below `limit`. Returns false if there are too many.
bool linear_survey::visit_within(float limit, bool offering)
{
    d_limit = limit;
    d_offering = offering;
    d_visited = 0;
    d_unvisited = {};
    if (offering) {
        // Rivals far past the limit add nothing to the confidence, but each decides some bit's LLR.
        d_walk.bound = d_tally.by_bit() ? unbounded : d_single_limit + 6.5F;
        std::fill(d_visited_with.begin(), d_visited_with.end(), 0);
        d_walk.offer(0, d_walk.basis.syndrome, 0);
    }
    return visit({0, d_walk.basis.syndrome, 0, 1}, 0);
}

bool linear_survey::visit(const prefix& flips, std::size_t start)
{
    const float* const weights = d_walk.free_weights.data();
    const float room = d_limit - flips.weight;
    const std::size_t stop =
        start + count_below(weights + start, flips.depth == 0 ? d_single_limit : room);
    d_visited += flips.depth == 0 ? 0 : stop - start;
    if (d_visited > d_allowance || flips.depth == codeword_walk::max_depth) {
        return false;
    }
    if (d_offering) {
        offer_free_bits(d_walk, flips.depth, flips.completion, flips.weight, start, stop);
    }
    std::size_t i = start;
    for (; i + 1 < stop && weights[i + 1] < room - weights[i]; ++i) {
        const rank place = d_walk.free_ranks[i];
        d_walk.flips[flips.depth] = place;
        if (!visit({flips.depth + 1, flips.completion ^ d_walk.free_column(i),
                    flips.weight + weights[i], flips.likelihood * d_odds[place]},
                   i + 1)) {
            return false;
        }
    }
    // Patterns of three more flips or over go with those of two, as they matter less.
    d_unvisited[flips.depth % 2] += flips.likelihood * d_multiple[i];
    d_unvisited[(flips.depth + 1) % 2] += flips.likelihood * d_single[stop];
    return true;
}

float linear_survey::widest_affordable(float limit)
{
    float affordable = 0;
    for (int step = 0; step < 6; ++step) {
        const float middle = (affordable + limit) / 2;
        (visit_within(middle, false) ? affordable : limit) = middle;
    }
    return affordable;
}

float linear_survey::take(const candidate& found)
{
    const bool is_rival = d_frame.passes(found.flips, found.count) &&
                          d_tally.add_codeword(found.flips, found.count, found.weight);
    if (is_rival && !d_tally.by_bit()) {
        // Beside this rival, those that are a thousand times less likely do not count.
        return std::min(d_walk.bound, found.weight + d_reach + 6);
    }
    if (d_tally.by_bit()) {
        double likelihood = 1;
        std::for_each(found.flips, found.flips + found.free_count,
                      [&](rank place) { likelihood *= d_odds[place]; });
        std::for_each(found.flips, found.flips + found.free_count,
                      [&](rank place) { d_visited_with[place] += likelihood; });
    }
    return d_walk.bound;
}

//! The likelihood of the unvisited free bits, times that of a random completion.
double linear_survey::log_completion_mass() const
{
    const elimination& basis = d_walk.basis;
    std::array<double, 2> by_parity{1, 0};
    for (std::uint64_t rows = low_bits(d_frame.linear()->parity_bits) & ~basis.unused_rows;
         rows != 0; rows &= rows - 1) {
        const double odds = d_odds[basis.pivot_ranks[lowest_bit(rows)]];
        by_parity = {by_parity[0] + odds * by_parity[1], by_parity[1] + odds * by_parity[0]};
    }
    double mass = (d_unvisited[0] + d_unvisited[1]) * (by_parity[0] + by_parity[1]);
    if (d_frame.linear()->parity_rows != 0) {
        // On an even code the free bits fix the completion's parity, which leaves half as many.
        const unsigned parity = parity_of(basis.syndrome);
        mass = 2 * (d_unvisited[0] * by_parity[parity] + d_unvisited[1] * by_parity[parity ^ 1U]);
    }
    return std::log(mass) - static_cast<double>(basis.pivots) * log_of_2;
}

void linear_survey::share_out_by_bit()
{
    const elimination& basis = d_walk.basis;
    const double all = 1 + d_single[0] + d_multiple[0];
    const double unvisited = d_unvisited[0] + d_unvisited[1];
    for (std::size_t place = 0; place < basis.size; ++place) {
        const bool is_free =
            place >= basis.loaded ||
            ((basis.free_lanes[place / block_size] >> (place % block_size)) & 1U) != 0;
        // A pivot is in no choice of free bits, and keeps its own probability.
        const double share =
            unvisited_share(d_odds[place], all, d_visited_with[place], is_free ? unvisited : 0);
        d_tally.set_unvisited_share(d_frame.order.position(place), share);
    }
}

} // namespace orbgrand
