// SPDX-License-Identifier: GPL-3.0-or-later
#if defined(ORBGRAND_UNPACK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORBGRAND_UNPACK_INL_H
#undef ORBGRAND_UNPACK_INL_H
#else
#define ORBGRAND_UNPACK_INL_H
#endif

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{

using byte_tag = hn::CappedTag<std::uint8_t, 64>;
constexpr byte_tag db;
constexpr std::size_t byte_lanes = hn::MaxLanes(db);

HWY_INLINE void unpack_vector(std::uint64_t word, std::uint8_t* bits)
{
    __builtin_prefetch(bits + 1024, 1); // Outputs follow one another too.
    std::array<std::uint8_t, 8> bytes;
    std::memcpy(bytes.data(), &word, sizeof word);
    hn::StoreU(hn::IfThenElseZero(hn::LoadMaskBits(db, bytes.data()), hn::Set(db, 1)), db, bits);
}

HWY_INLINE void unpack(const std::uint64_t* packed, std::size_t count, std::uint8_t* bits)
{
    if (ORBGRAND_PORTABLE || count < byte_lanes) {
        for (std::size_t i = 0; i < count; ++i) {
            bits[i] = bit_at(packed, i);
        }
        return;
    }
    // The last vector overlaps the one before it, so that nothing is written past the end.
    const std::size_t last = count - byte_lanes;
    for (std::size_t i = 0; i < last; i += byte_lanes) {
        unpack_vector(packed[i / 64] >> (i % 64), bits + i);
    }
    std::uint64_t word = packed[last / 64] >> (last % 64);
    if (last % 64 + byte_lanes > 64) {
        word |= packed[last / 64 + 1] << (64 - last % 64);
    }
    unpack_vector(word, bits + last);
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
