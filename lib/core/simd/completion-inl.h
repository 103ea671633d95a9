// SPDX-License-Identifier: GPL-3.0-or-later
// A completion's weight, by table look-ups in registers. It only filters: tables of another width
// round differently, so codeword_walk::offer() has the last word.
#if defined(ORBGRAND_COMPLETION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORBGRAND_COMPLETION_INL_H
#undef ORBGRAND_COMPLETION_INL_H
#else
#define ORBGRAND_COMPLETION_INL_H
#endif

#include "search/codeword_walk.h"
#include "simd/elimination-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{

#if ORBGRAND_PORTABLE

inline void build_completion_tables(codeword_walk& /*walk*/) {}

template <bool Wide>
HWY_INLINE floats completion_floor(const codeword_walk& /*walk*/, column_lanes<Wide> /*rows*/)
{
    return hn::Zero(df);
}

#else

constexpr int rows_per_table = lanes == 16 ? 4 : lanes == 8 ? 3 : 2;
constexpr std::size_t tables_per_plane = (32 + rows_per_table - 1) / rows_per_table;

inline void build_completion_tables(codeword_walk& walk)
{
    const elimination& basis = walk.basis;
    const std::size_t rows = basis.source->linear()->parity_bits;
    for (std::size_t plane = 0; plane * 32 < rows; ++plane) {
        const std::size_t stop = HWY_MIN(rows, plane * 32 + 32);
        float* table = &walk.completion_tables[plane * tables_per_plane * lanes];
        for (std::size_t first = plane * 32; first < stop; first += rows_per_table) {
            floats sums = hn::Zero(df);
            for (std::size_t i = 0; i < rows_per_table; ++i) {
                // A row without a pivot yet is in no completion, so its stale weight is never used.
                const float weight = walk.weights[basis.pivot_ranks[first + i]];
                const auto has_row = hn::TestBit(hn::Iota(dw, 0), hn::Set(dw, 1U << i));
                sums = hn::Add(
                    sums, hn::IfThenElseZero(hn::RebindMask(df, has_row), hn::Set(df, weight)));
            }
            hn::Store(sums, df, table);
            table += lanes;
        }
    }
}

HWY_INLINE floats look_up_plane(const float* tables, words rows, std::size_t row_count)
{
    floats sum = hn::Zero(df);
#pragma GCC unroll 16
    for (std::size_t table = 0; table < tables_per_plane; ++table) {
        if (table * rows_per_table >= row_count) {
            break;
        }
        const auto subset = hn::IndicesFromVec(df, hn::And(rows, hn::Set(dw, lanes - 1)));
        sum = hn::Add(sum, hn::TableLookupLanes(hn::Load(df, tables + table * lanes), subset));
        rows = hn::ShiftRight<rows_per_table>(rows);
    }
    return sum;
}

//! Each completion's weight, up to rounding.
template <bool Wide>
HWY_INLINE floats completion_floor(const codeword_walk& walk, column_lanes<Wide> rows)
{
    const std::size_t row_count = walk.basis.source->linear()->parity_bits;
    const float* const tables = walk.completion_tables.data();
    const floats low = look_up_plane(tables, rows.low, Wide ? 32 : row_count);
    if constexpr (Wide) {
        return hn::Add(low,
                       look_up_plane(tables + tables_per_plane * lanes, rows.high, row_count - 32));
    }
    return low;
}

#endif

//! A bit for each candidate of a block that may be below the bound, with these flips added.
template <bool Wide>
HWY_INLINE std::uint32_t promising_lanes(const codeword_walk& walk,
                                         const elimination::plane_buffers& columns,
                                         const float* weights,
                                         std::size_t start,
                                         std::uint64_t completion,
                                         float weight)
{
    // Far more than the rounding of a sum of 64 terms.
    const floats bound = hn::Set(df, walk.bound * (1 + 0x1p-15F));
    const auto added = column_lanes<Wide>::of(completion);
    std::uint32_t promising = 0;
    for (std::size_t i = 0; i < block_size; i += lanes) {
        const floats free_weight = hn::Add(hn::Set(df, weight), hn::LoadU(df, weights + start + i));
        const floats rest =
            completion_floor(walk, column_lanes<Wide>::load(columns, start + i) ^ added);
        promising |= bits_of(df, hn::Le(hn::Add(free_weight, rest), bound)) << i;
    }
    return promising;
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
