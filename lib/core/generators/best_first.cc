// SPDX-License-Identifier: GPL-3.0-or-later
// Patterns in order of any weights, as in SGRAND (Solomon, Duffy and Médard, 2020).
#include "generators/checked_weights.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace orbgrand
{
namespace
{

//! A pattern, as an earlier one and one more flip.
struct node {
    float weight;
    std::uint32_t parent;
    std::uint32_t last; //!< Its place in the order of weight.

    //! The heap's top is its greatest, so lighter counts as greater.
    bool operator<(const node& other) const
    {
        return std::tie(other.weight, other.parent) < std::tie(weight, parent);
    }
};

struct best_first_memory {
    std::vector<float> weights;
    std::vector<rank> by_weight;
    std::vector<node> queried;
    std::vector<node> waiting;
    std::vector<rank> flips;
};

//! About 400 MB. The search gives up there.
constexpr std::size_t most_patterns = std::size_t{1} << 24U;

} // namespace

void weight_generator::generate(const float* reliabilities, std::size_t n, pattern_sink& sink) const
{
    auto& memory = sink.scratch<best_first_memory>();
    std::vector<float>& weights = memory.weights;
    std::vector<rank>& by_weight = memory.by_weight;
    std::vector<node>& queried = memory.queried;
    std::vector<node>& waiting = memory.waiting;
    weights.resize(n);
    weigh_and_check(*this, reliabilities, n, weights.data());
    by_weight.resize(n);
    std::iota(by_weight.begin(), by_weight.end(), 0);
    if (!std::is_sorted(weights.begin(), weights.end())) {
        std::sort(by_weight.begin(), by_weight.end(), [&weights](rank left, rank right) {
            return std::pair(weights[left], left) < std::pair(weights[right], right);
        });
    }

    const auto enqueue = [&](std::uint32_t parent, std::uint32_t last) {
        if (last < n && !std::isinf(weights[by_weight[last]])) {
            waiting.push_back({queried[parent].weight + weights[by_weight[last]], parent, last});
            std::push_heap(waiting.begin(), waiting.end());
        }
    };
    queried.assign(1, {0, 0, 0});
    waiting.clear();
    enqueue(0, 0);
    while (!waiting.empty() && queried.size() < most_patterns) {
        std::pop_heap(waiting.begin(), waiting.end());
        const node next = waiting.back();
        waiting.pop_back();
        const auto index = static_cast<std::uint32_t>(queried.size());
        queried.push_back(next);
        memory.flips.clear();
        for (std::uint32_t i = index; i != 0; i = queried[i].parent) {
            memory.flips.push_back(by_weight[queried[i].last]);
        }
        if (!sink.query(memory.flips.data(), memory.flips.size())) {
            return;
        }
        enqueue(next.parent, next.last + 1);
        enqueue(index, next.last + 1);
    }
}

} // namespace orbgrand
