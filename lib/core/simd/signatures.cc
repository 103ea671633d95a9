// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signatures.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signatures.cc"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{

bool any_pair_matches(signature_list outer, signature_list inner, std::uint32_t wanted)
{
    const std::size_t whole = inner.size / lanes * lanes;
    const words ignored = hn::VecFromMask(dw, hn::Not(hn::FirstN(dw, inner.size - whole)));
    const words rest = hn::LoadU(dw, inner.values + whole);
    // A match is a difference of 0, so the least difference tells, and the loop needs no test.
    words least = hn::Set(dw, 1);
    for (std::size_t i = 0; i < outer.size; ++i) {
        const words sought = hn::Set(dw, wanted ^ outer.values[i]);
        for (std::size_t j = 0; j < whole; j += lanes) {
            least = hn::Min(least, hn::Xor(hn::LoadU(dw, inner.values + j), sought));
        }
        least = hn::Min(least, hn::Or(hn::Xor(rest, sought), ignored));
    }
    return !hn::AllFalse(dw, hn::Eq(least, hn::Zero(dw)));
}

void write_pairs(signature_list outer, signature_list inner, std::uint32_t* out)
{
    for (std::size_t i = 0; i < outer.size; ++i, out += inner.size) {
        const words added = hn::Set(dw, outer.values[i]);
        for (std::size_t j = 0; j < inner.size; j += lanes) {
            hn::StoreU(hn::Xor(hn::LoadU(dw, inner.values + j), added), dw, out + j);
        }
    }
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand
{

HWY_EXPORT(any_pair_matches);
HWY_EXPORT(write_pairs);

bool any_pair_matches(signature_list outer, signature_list inner, std::uint32_t wanted)
{
    return HWY_DYNAMIC_DISPATCH(any_pair_matches)(outer, inner, wanted);
}

void write_pairs(signature_list outer, signature_list inner, std::uint32_t* out)
{
    HWY_DYNAMIC_DISPATCH(write_pairs)(outer, inner, out);
}

} // namespace orbgrand
#endif
