// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/message_bits.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/message_bits.cc"
#include <hwy/foreach_target.h>

#include "simd/unpack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{
namespace
{

//! The butterflies that lie within a vector: those of this distance in bits, and all longer ones.
template <std::size_t Distance, class Tag>
HWY_INLINE hn::Vec<Tag> butterflies(Tag tag, hn::Vec<Tag> bits)
{
    if constexpr (Distance < 64) {
        constexpr std::uint64_t lower_halves =
            ~std::uint64_t{0} / ((std::uint64_t{1} << Distance) + 1);
        const auto upper = hn::And(hn::ShiftRight<Distance>(bits), hn::Set(tag, lower_halves));
        return butterflies<2 * Distance>(tag, hn::Xor(bits, upper));
    } else if constexpr (Distance < 64 * hn::MaxLanes(Tag())) {
        const auto step = hn::Set(tag, Distance / 64);
        const auto partners = hn::IndicesFromVec(tag, hn::Or(hn::Iota(tag, 0), step));
        const auto upper = hn::IfThenZeroElse(hn::TestBit(hn::Iota(tag, 0), step),
                                              hn::TableLookupLanes(bits, partners));
        return butterflies<2 * Distance>(tag, hn::Xor(bits, upper));
    } else {
        return bits;
    }
}

template <std::size_t Lanes>
HWY_INLINE void transform_by(const std::uint64_t* from, std::size_t count, std::uint64_t* to)
{
    const hn::CappedTag<std::uint64_t, Lanes> tag;
    constexpr std::size_t width = hn::MaxLanes(decltype(tag)());
    for (std::size_t i = 0; i < count; i += width) {
        hn::StoreU(butterflies<1>(tag, hn::LoadU(tag, from + i)), tag, to + i);
    }
    for (std::size_t half = width; half < count; half *= 2) {
        for (std::size_t i = half; i < count; i = (i + width) | half) {
            std::uint64_t* const lower = to + i - half;
            hn::StoreU(hn::Xor(hn::LoadU(tag, lower), hn::LoadU(tag, to + i)), tag, lower);
        }
    }
}

HWY_INLINE void transform(const std::uint64_t* from, std::size_t count, std::uint64_t* to)
{
    if (count < 4) {
        transform_by<1>(from, count, to);
    } else {
        transform_by<4>(from, count, to);
    }
}

} // namespace

void polar_transform(std::uint64_t* packed, std::size_t count) { transform(packed, count, packed); }

void take_message(const std::uint64_t* codeword,
                  std::size_t polar_words,
                  const message_piece* pieces,
                  std::size_t k,
                  std::uint8_t* message)
{
    packed_word plain;
    if (polar_words != 0) {
        transform(codeword, polar_words, plain.data());
        codeword = plain.data();
    }
    packed_word taken;
    for (std::size_t i = 0; i < words_for(k); ++i) {
        std::uint64_t word = 0;
        do {
            word |= rotate_left(codeword[pieces->code_word], pieces->rotation) & pieces->mask;
        } while ((++pieces)->message_word == i);
        taken[i] = word;
    }
    unpack(taken.data(), k, message);
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand
{

HWY_EXPORT(polar_transform);
HWY_EXPORT(take_message);

void polar_transform(std::uint64_t* packed, std::size_t count)
{
    HWY_DYNAMIC_DISPATCH(polar_transform)(packed, count);
}

void take_message(const std::uint64_t* codeword,
                  std::size_t polar_words,
                  const message_piece* pieces,
                  std::size_t k,
                  std::uint8_t* message)
{
    HWY_DYNAMIC_DISPATCH(take_message)(codeword, polar_words, pieces, k, message);
}

} // namespace orbgrand
#endif
