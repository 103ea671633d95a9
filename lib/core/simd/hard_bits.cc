// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/hard_bits.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/hard_bits.cc"
#include <hwy/foreach_target.h>

#include "simd/unpack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{
namespace
{

template <class Tag>
HWY_INLINE std::uint32_t xor_of_lanes(Tag /*tag*/, hn::Vec<Tag> value)
{
#if HWY_TARGET != HWY_SCALAR
    if constexpr (hn::MaxLanes(Tag()) > 1) {
        const hn::Half<Tag> half;
        return xor_of_lanes(half, hn::Xor(hn::LowerHalf(half, value), hn::UpperHalf(half, value)));
    }
#endif
    return hn::GetLane(value);
}

template <std::size_t Planes>
struct syndrome_sum {
    const column_planes columns;
    words low = hn::Zero(dw);
    words high = hn::Zero(dw);

    template <std::size_t Count>
    HWY_INLINE std::uint64_t add(const float* soft, std::size_t start)
    {
        std::uint64_t bits = 0;
#pragma GCC unroll 16
        for (std::size_t i = 0; i < Count; i += lanes) {
            const auto one = hn::RebindMask(dw, hn::Gt(hn::LoadU(df, soft + i), hn::Zero(df)));
            bits |= bits_of(dw, one) << i;
            if constexpr (Planes > 0) {
                low = hn::Xor(low, hn::IfThenElseZero(one, hn::Load(dw, columns[0] + start + i)));
            }
            if constexpr (Planes > 1) {
                high = hn::Xor(high, hn::IfThenElseZero(one, hn::Load(dw, columns[1] + start + i)));
            }
        }
        return bits;
    }
};

template <std::size_t Planes>
std::uint64_t
decide_planes(const float* soft, std::size_t n, const column_planes& columns, std::uint64_t* packed)
{
    syndrome_sum<Planes> sum{columns};
    std::size_t done = 0;
    for (; done + 64 <= n; done += 64) {
        // Frames come from memory one after another, and the search hides the next one's fetch.
        for (std::size_t line = 0; line < 64; line += 16) {
            __builtin_prefetch(soft + done + line + 2048, 0, 2);
        }
        packed[done / 64] = sum.template add<64>(soft + done, done);
    }
    if (done < n) {
        std::uint64_t bits = 0;
        for_each_block(soft + done, n - done, 0, [&](const float* block, std::size_t at) HWY_ATTR {
            bits |= sum.template add<block_size>(block, done + at) << at;
        });
        packed[done / 64] = bits;
    }
    return xor_of_lanes(dw, sum.low) | std::uint64_t{xor_of_lanes(dw, sum.high)} << 32U;
}

} // namespace

std::uint64_t
decide(const float* soft, std::size_t n, const column_planes& columns, std::uint64_t* packed)
{
    if (columns[1] != nullptr) {
        return decide_planes<2>(soft, n, columns, packed);
    }
    return columns[0] != nullptr ? decide_planes<1>(soft, n, columns, packed)
                                 : decide_planes<0>(soft, n, columns, packed);
}

void unpack_bits(const std::uint64_t* packed, std::size_t count, std::uint8_t* bits)
{
    unpack(packed, count, bits);
}

void pack_bits(const std::uint8_t* bits, std::size_t count, std::uint64_t* packed)
{
    const auto pack = [bits](std::size_t at) HWY_ATTR {
        return bits_of(db, hn::TestBit(hn::LoadU(db, bits + at), hn::Set(db, 1)));
    };
    for (std::size_t start = 0; start < count; start += 64) {
        const std::size_t stop = start + 64 < count ? start + 64 : count;
        std::uint64_t word = 0;
        std::size_t i = start;
        for (; i + byte_lanes <= stop; i += byte_lanes) {
            word |= pack(i) << (i - start);
        }
        if (i < stop && stop >= byte_lanes) {
            word |= pack(stop - byte_lanes) >> (i + byte_lanes - stop) << (i - start);
            i = stop;
        }
        for (; i < stop; ++i) {
            word |= std::uint64_t{bits[i] & 1U} << (i - start);
        }
        packed[start / 64] = word;
    }
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand
{

HWY_EXPORT(decide);
HWY_EXPORT(unpack_bits);
HWY_EXPORT(pack_bits);

std::uint64_t
decide(const float* soft, std::size_t n, const column_planes& columns, std::uint64_t* packed)
{
    return HWY_DYNAMIC_DISPATCH(decide)(soft, n, columns, packed);
}

void unpack_bits(const std::uint64_t* packed, std::size_t count, std::uint8_t* bits)
{
    HWY_DYNAMIC_DISPATCH(unpack_bits)(packed, count, bits);
}

void pack_bits(const std::uint8_t* bits, std::size_t count, std::uint64_t* packed)
{
    HWY_DYNAMIC_DISPATCH(pack_bits)(bits, count, packed);
}

} // namespace orbgrand
#endif
