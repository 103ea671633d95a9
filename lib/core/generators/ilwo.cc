// SPDX-License-Identifier: GPL-3.0-or-later
// Condo, Bioglio and Land, "High-performance low-complexity error pattern generation for ORBGRAND
// decoding" (2021): the i-th lowest flip, at the v-th least reliable bit, weighs i * v.
#include "generators/landslide.h"

namespace orbgrand
{
namespace
{

//! The least weight of w flips: 1 + 4 + ... + w * w.
constexpr std::int64_t lightest(std::int64_t w) { return triangle(w) * (2 * w + 1) / 3; }

//! The greatest weight of w flips among the first `bits` bits.
constexpr std::int64_t heaviest(std::int64_t w, std::int64_t bits)
{
    return lightest(w) + (bits - w) * triangle(w);
}

//! Places the lowest `left` of w flips among the first `bits` bits, highest first.
bool query_all(std::int64_t weight,
               std::int64_t left,
               std::int64_t bits,
               std::int64_t w,
               pattern& flips,
               pattern_sink& sink)
{
    for (std::int64_t bit = std::min(bits, (weight - lightest(left - 1)) / left);
         bit >= left && heaviest(left, bit) >= weight; --bit) {
        flips[left - 1] = static_cast<rank>(bit - 1);
        if (!(left == 1 ? sink.query(flips.data(), w)
                        : query_all(weight - left * bit, left - 1, bit - 1, w, flips, sink))) {
            return false;
        }
    }
    return true;
}

class ilwo final : public generator
{
public:
    void generate(const float* /*reliabilities*/, std::size_t n, pattern_sink& sink) const override
    {
        const auto bits = static_cast<std::int64_t>(n);
        const std::int64_t most = std::min<std::int64_t>(bits, max_flips);
        pattern flips{};
        for (std::int64_t weight = 1; weight <= lightest(bits); ++weight) {
            for (std::int64_t w = 1; w <= most && lightest(w) <= weight; ++w) {
                if (sink.wants(w) && !query_all(weight, w, bits, w, flips, sink)) {
                    return;
                }
            }
        }
    }
};

} // namespace

std::shared_ptr<generator> make_ilwo() { return std::make_shared<ilwo>(); }

} // namespace orbgrand
