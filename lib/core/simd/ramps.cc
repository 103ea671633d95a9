// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/ramps.h"

#include <orbgrand/checker.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/ramps.cc"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orbgrand::HWY_NAMESPACE
{
namespace
{

//! Calls visit(tag, start) over [0, count). The last vector overlaps, so visits must be repeatable.
template <class Visit>
HWY_INLINE void cover(std::size_t count, Visit visit)
{
    if (count < lanes) {
        for (std::size_t i = 0; i < count; ++i) {
            visit(hn::CappedTag<float, 1>(), i);
        }
        return;
    }
    for (std::size_t i = 0; i + lanes < count; i += lanes) {
        visit(df, i);
    }
    visit(df, count - lanes);
}

template <class Tag>
HWY_INLINE auto places_from(Tag /*tag*/, std::size_t start)
{
    const hn::RebindToSigned<Tag> ints;
    return hn::Add(hn::Iota(ints, 0), hn::Set(ints, static_cast<std::int32_t>(start)));
}

} // namespace

chord_gap widest_gap(const float* curve, std::size_t from, std::size_t to)
{
    // A gap's last bits make way for its place, so that one maximum finds both.
    constexpr std::int32_t place_mask = max_length / 2 - 1;
    const float slope = (curve[to] - curve[from]) / static_cast<float>(to - from);
    auto widest = hn::Zero(di);
    std::int32_t key = 0;
    cover(to - from - 1, [&](auto tag, std::size_t start) HWY_ATTR {
        const hn::RebindToSigned<decltype(tag)> ints;
        const auto places = places_from(tag, start + 1);
        const auto chord = hn::Add(hn::Set(tag, curve[from]),
                                   hn::Mul(hn::Set(tag, slope), hn::ConvertTo(tag, places)));
        const auto gap = hn::Abs(hn::Sub(hn::LoadU(tag, curve + from + 1 + start), chord));
        const auto keys = hn::OrAnd(places, hn::BitCast(ints, gap), hn::Set(ints, ~place_mask));
        if constexpr (hn::MaxLanes(decltype(tag)()) == lanes) {
            widest = hn::Max(widest, keys);
        } else {
            key = HWY_MAX(key, hn::GetLane(keys));
        }
    });
    key = HWY_MAX(key, hn::GetLane(hn::MaxOfLanes(di, widest)));
    chord_gap result{0, from + (key & place_mask)};
    key &= ~place_mask;
    std::memcpy(&result.size, &key, sizeof key);
    return result;
}

void fill_ramp(float* values, std::size_t count, float first, float step)
{
    cover(count, [&](auto tag, std::size_t start) HWY_ATTR {
        const auto rise = hn::Mul(hn::Set(tag, step), hn::ConvertTo(tag, places_from(tag, start)));
        hn::StoreU(hn::Add(hn::Set(tag, first), rise), tag, values + start);
    });
}

} // namespace orbgrand::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand
{

HWY_EXPORT(widest_gap);
HWY_EXPORT(fill_ramp);

chord_gap widest_gap(const float* curve, std::size_t from, std::size_t to)
{
    return HWY_DYNAMIC_DISPATCH(widest_gap)(curve, from, to);
}

void fill_ramp(float* values, std::size_t count, float first, float step)
{
    HWY_DYNAMIC_DISPATCH(fill_ramp)(values, count, first, step);
}

} // namespace orbgrand
#endif
