// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>

namespace gr::orbgrand::chain
{

//! Lagrange's cubic through y[-1] to y[2], at x from 0 to 1.
template <class Value>
auto cubic(const Value* y, double x)
{
    return (x + 1) * (x - 2) * ((x - 1) * y[0] - x * y[1]) / 2.0 +
           x * (x - 1) * ((x + 1) * y[2] - (x - 2) * y[-1]) / 6.0;
}

//! Where a parabola through three values peaks, up to `reach` to either side of the middle one.
inline double parabola_peak(double before, double middle, double after, double reach = 0.5)
{
    const double curvature = 2 * middle - before - after;
    return curvature > 0 ? std::clamp((after - before) / (2 * curvature), -reach, reach) : 0;
}

} // namespace gr::orbgrand::chain
