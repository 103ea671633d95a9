// SPDX-License-Identifier: GPL-3.0-or-later
// What every kernel shares. Highway includes this once for each instruction set.
#if defined(ORBGRAND_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORBGRAND_LANES_INL_H
#undef ORBGRAND_LANES_INL_H
#else
#define ORBGRAND_LANES_INL_H
#endif

#include "lane_buffer.h"

#include <hwy/highway.h>

#include <array>
#include <cstring>

// The portable path takes plain C++ wherever a vector kernel is clever, and so checks it.
#undef ORBGRAND_PORTABLE
#define ORBGRAND_PORTABLE (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128)

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{

namespace hn = hwy::HWY_NAMESPACE;

using float_tag = hn::CappedTag<float, block_size>;
using word_tag = hn::RebindToUnsigned<float_tag>;
using int_tag = hn::RebindToSigned<float_tag>;
using floats = hn::Vec<float_tag>;
using words = hn::Vec<word_tag>;

constexpr float_tag df;
constexpr word_tag dw;
constexpr int_tag di;
constexpr std::size_t lanes = hn::MaxLanes(df);
constexpr std::size_t vectors_per_block = block_size / lanes;

//! Lane i of the mask as bit i.
template <class Tag>
HWY_INLINE std::uint64_t bits_of(Tag tag, hn::Mask<Tag> mask)
{
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(tag, mask, bytes.data());
    std::uint64_t bits = 0;
    std::memcpy(&bits, bytes.data(), (hn::MaxLanes(Tag()) + 7) / 8);
    return bits;
}

//! Calls visit(values, start) for each block, with the last one filled up by `filler`.
template <class Visit>
HWY_INLINE void for_each_block(const float* values, std::size_t n, float filler, Visit visit)
{
    std::size_t start = 0;
    for (; start + block_size <= n; start += block_size) {
        visit(values + start, start);
    }
    if (start < n) {
        std::array<float, block_size> last;
        last.fill(filler);
        std::memcpy(last.data(), values + start, (n - start) * sizeof(float));
        visit(last.data(), start);
    }
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
