// SPDX-License-Identifier: GPL-3.0-or-later
#include <orbgrand/generator.h>

#include <algorithm>

namespace orbgrand
{
namespace
{

class sgrand final : public weight_generator
{
public:
    weight_shape shape() const override { return weight_shape::ascending; }

    void weigh(const float* reliabilities, std::size_t n, float* weights) const override
    {
        std::copy_n(reliabilities, n, weights);
        if (weights[n - 1] > 0x1p100F) {
            // Sums must not overflow, and a power of two changes no order.
            std::for_each(weights, weights + n, [](float& weight) { weight *= 0x1p-20F; });
        }
    }
};

} // namespace

std::shared_ptr<weight_generator> make_sgrand() { return std::make_shared<sgrand>(); }

} // namespace orbgrand
