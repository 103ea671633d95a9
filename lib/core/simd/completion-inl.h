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
HWY_INLINE floats completion_floor(const float* /*tables*/,
                                   std::size_t /*row_count*/,
                                   column_lanes<Wide> /*rows*/)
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
HWY_INLINE floats completion_floor(const float* tables,
                                   std::size_t row_count,
                                   column_lanes<Wide> rows)
{
    const floats low = look_up_plane(tables, rows.low, Wide ? 32 : row_count);
    if constexpr (Wide) {
        return hn::Add(low,
                       look_up_plane(tables + tables_per_plane * lanes, rows.high, row_count - 32));
    }
    return low;
}

#endif

//! Looks at a list of free bits, a block at a time.
template <bool Wide>
class completion_filter
{
public:
    completion_filter(const codeword_walk& walk,
                      const elimination::plane_buffers& columns,
                      const float* weights)
        : d_tables(walk.completion_tables.data()),
          d_row_count(walk.basis.source->linear()->parity_bits), d_low(columns[0].data()),
          d_high(columns[1].data()), d_weights(weights)
    {
    }

    HWY_INLINE std::uint64_t column(std::size_t i) const
    {
        return d_low[i] | (Wide ? std::uint64_t{d_high[i]} << 32U : 0);
    }

    //! A bit for each that may stay below `bound` when added to flips of this completion and
    //! weight.
    HWY_INLINE std::uint32_t
    promising(std::size_t start, std::uint64_t completion, float weight, float bound) const
    {
        // Far more than the rounding of a sum of 64 terms.
        const floats limit = hn::Set(df, bound * (1 + 0x1p-15F));
        const auto added = column_lanes<Wide>::of(completion);
        std::uint32_t result = 0;
        for (std::size_t i = 0; i < block_size; i += lanes) {
            const column_lanes<Wide> columns{hn::LoadU(dw, d_low + start + i),
                                             Wide ? hn::LoadU(dw, d_high + start + i)
                                                  : hn::Zero(dw)};
            const floats free_weight =
                hn::Add(hn::Set(df, weight), hn::LoadU(df, d_weights + start + i));
            const floats rest = completion_floor(d_tables, d_row_count, columns ^ added);
            result |= bits_of(df, hn::Le(hn::Add(free_weight, rest), limit)) << i;
        }
        return result;
    }

private:
    const float* d_tables;
    std::size_t d_row_count;
    const std::uint32_t* d_low;
    const std::uint32_t* d_high;
    const float* d_weights;
};

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
