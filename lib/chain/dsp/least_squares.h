// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace gr::orbgrand::chain
{

template <class T>
T square(T value)
{
    return value * value;
}

//! Turns each of `targets` into its solution, by Gauss-Jordan elimination; normal equations need no
//! pivoting. Returns the least pivot, which is near 0 if some terms are nearly alike.
template <class T, std::size_t size, std::size_t count>
T solve_normal_equations(std::array<std::array<T, size>, size> products,
                         std::array<std::array<T, size>, count>& targets)
{
    T least = std::numeric_limits<T>::max();
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
        const std::array<T, size> taken = products[pivot];
        least = std::min(least, taken[pivot]);
        for (std::size_t i = 0; i < size; ++i) {
            const T factor = i == pivot ? 0 : products[i][pivot] / taken[pivot];
            for (std::size_t j = 0; j < size; ++j)
                products[i][j] -= factor * taken[j];
            for (auto& target : targets)
                target[i] -= factor * target[pivot];
        }
    }
    for (auto& target : targets)
        for (std::size_t i = 0; i < size; ++i)
            target[i] /= products[i][i];
    return least;
}

//! Fits target = coefficients . terms, one weighted row at a time.
template <std::size_t size>
class least_squares
{
public:
    using row = std::array<double, size>;

    void add(const row& terms, double target, double weight)
    {
        for (std::size_t i = 0; i < size; ++i) {
            const double weighted = weight * terms[i];
            d_targets[i] += weighted * target;
            for (std::size_t j = 0; j < size; ++j)
                d_products[i][j] += weighted * terms[j];
        }
    }

    //! Draws one coefficient towards `value`, as firmly as rows of this much weight would.
    //! Doing so for each makes sure that there is a solution.
    void expect(std::size_t index, double value, double weight)
    {
        d_products[index][index] += weight;
        d_targets[index] += weight * value;
    }

    row solve() const
    {
        std::array<row, 1> solutions{d_targets};
        solve_normal_equations(d_products, solutions);
        return solutions[0];
    }

private:
    std::array<row, size> d_products{};
    row d_targets{};
};

} // namespace gr::orbgrand::chain
