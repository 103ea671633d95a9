// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/likelihoods.h"

#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/likelihoods.cc"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{
namespace
{

constexpr float certain = std::numeric_limits<float>::infinity();

//! One sum for each place in a block, so that every vector width adds in the same order.
class block_sum
{
public:
    HWY_INLINE block_sum()
    {
        for (floats& sum : d_sums) {
            sum = hn::Zero(df);
        }
    }

    HWY_INLINE void add(std::size_t place, floats values)
    {
        d_sums[place / lanes] = hn::Add(d_sums[place / lanes], values);
    }

    HWY_INLINE double total() const
    {
        alignas(64) std::array<float, block_size> sums;
        for (std::size_t i = 0; i < block_size; i += lanes) {
            hn::Store(d_sums[i / lanes], df, &sums[i]);
        }
        for (std::size_t i = 0; i < 4; ++i) {
            sums[i] = (sums[i] + sums[i + 4]) + (sums[i + 8] + sums[i + 12]);
        }
        return (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }

private:
    floats d_sums[vectors_per_block]; // NOLINT(*-avoid-c-arrays)
};

//! Highway's own functions fuse their products where they can, and so differ between machines.
template <class... Rest>
HWY_INLINE floats polynomial(floats x, float constant, Rest... rest)
{
    if constexpr (sizeof...(rest) == 0) {
        return hn::Set(df, constant);
    } else {
        return hn::Add(hn::Set(df, constant), hn::Mul(x, polynomial(x, rest...)));
    }
}

//! exp(-x) for x from 0 to 80, to five digits.
HWY_INLINE floats exp_of_minus(floats x)
{
    const floats halvings = hn::Mul(x, hn::Set(df, 1.44269504F));
    const auto whole = hn::ConvertTo(di, hn::Add(halvings, hn::Set(df, 0.5F)));
    const floats rest = hn::Sub(hn::ConvertTo(df, whole), halvings);
    // A fit to 2^x from -1/2 to 1/2.
    const floats series = polynomial(rest, 1, 0.69312419F, 0.24024099F, 0.05590642F, 0.00958285F);
    return hn::BitCast(df, hn::Sub(hn::BitCast(di, series), hn::ShiftLeft<23>(whole)));
}

moments moments_in_units(const float* values, std::size_t n, float ceiling, float per_unit)
{
    floats greatest = hn::Zero(df);
    std::size_t count = 0;
    block_sum sum;
    block_sum squares;
    block_sum cubes;
    for_each_block(values, n, certain, [&](const float* block, std::size_t) HWY_ATTR {
        for (std::size_t i = 0; i < block_size; i += lanes) {
            const floats any = hn::Abs(hn::LoadU(df, block + i));
            const auto counts = hn::Lt(any, hn::Set(df, ceiling));
            const floats magnitude = hn::IfThenElseZero(counts, any);
            const floats scaled = hn::Mul(magnitude, hn::Set(df, per_unit));
            const floats square = hn::Mul(scaled, scaled);
            greatest = hn::Max(greatest, magnitude);
            count += hn::CountTrue(df, counts);
            sum.add(i, scaled);
            squares.add(i, square);
            cubes.add(i, hn::Mul(square, scaled));
        }
    });
    const double unit = 1 / double{per_unit};
    return {static_cast<double>(count), sum.total() * unit, squares.total() * unit * unit,
            cubes.total() * unit * unit * unit, hn::GetLane(hn::MaxOfLanes(df, greatest))};
}

} // namespace

moments moments_of(const float* values, std::size_t n, float ceiling)
{
    const moments plain = moments_in_units(values, n, ceiling, 1);
    if (plain.greatest > 0x1p-30 && plain.greatest < 0x1p30) {
        return plain;
    }
    // In units of the greatest, no cube overflows or vanishes.
    return moments_in_units(values, n, ceiling,
                            static_cast<float>(4 / HWY_MAX(plain.greatest, 0x1p-120)));
}

void find_odds(const float* values, std::size_t n, double scale, float* llrs, float* odds)
{
    // The scale of very small values can pass the range of a float, but its root cannot.
    const floats root = hn::Set(df, static_cast<float>(std::sqrt(HWY_MIN(scale, 1e70))));
    const floats limit = hn::Set(df, 80);
    for_each_block(values, n, certain, [&](const float* block, std::size_t start) HWY_ATTR {
        for (std::size_t i = 0; i < block_size; i += lanes) {
            const floats value = hn::LoadU(df, block + i);
            const floats magnitude = hn::IfThenElseZero(hn::Eq(value, value), hn::Abs(value));
            const floats cap = hn::Set(df, 1e30F);
            const floats llr =
                hn::IfThenElse(hn::Eq(magnitude, hn::Set(df, certain)), cap,
                               hn::Min(hn::Mul(hn::Mul(magnitude, root), root), cap));
            hn::Store(llr, df, llrs + start + i);
            hn::Store(hn::IfThenElseZero(hn::Lt(llr, limit), exp_of_minus(hn::Min(llr, limit))), df,
                      odds + start + i);
        }
    });
}

odds_sums sum_odds(const float* odds, std::size_t n)
{
    block_sum single;
    block_sum log_all;
    for (std::size_t start = 0; start < n; start += block_size) {
        for (std::size_t i = 0; i < block_size; i += lanes) {
            const floats x = hn::Load(df, odds + start + i);
            single.add(i, x);
            // A fit to log(1 + x) that is exact at 0 and at 1.
            log_all.add(i, hn::Mul(x, polynomial(x, 1, -0.4875F, 0.2525F, -0.07185F)));
        }
    }
    return {single.total(), log_all.total()};
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand
{

HWY_EXPORT(moments_of);
HWY_EXPORT(find_odds);
HWY_EXPORT(sum_odds);

moments moments_of(const float* values, std::size_t n, float ceiling)
{
    return HWY_DYNAMIC_DISPATCH(moments_of)(values, n, ceiling);
}

void find_odds(const float* values, std::size_t n, double scale, float* llrs, float* odds)
{
    HWY_DYNAMIC_DISPATCH(find_odds)(values, n, scale, llrs, odds);
}

odds_sums sum_odds(const float* odds, std::size_t n)
{
    return HWY_DYNAMIC_DISPATCH(sum_odds)(odds, n);
}

} // namespace orbgrand
#endif
