// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "require.h"

#include <orbgrand/generator.h>

#include <cmath>

namespace orbgrand
{

//! weigh(), for a generator that may be a plug-in.
inline void weigh_and_check(const weight_generator& order,
                            const float* reliabilities,
                            std::size_t n,
                            float* weights)
{
    order.weigh(reliabilities, n, weights);
    for (std::size_t i = 0; i < n; ++i) {
        // The upper limit keeps every sum finite.
        require(weights[i] >= 0 && (weights[i] <= 1e34F || std::isinf(weights[i])),
                "the generator gave rank ", i, " a weight of ", weights[i],
                ", but weights must be from 0 to 1e34, or infinite");
    }
}

} // namespace orbgrand
