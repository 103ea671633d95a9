// SPDX-License-Identifier: GPL-3.0-or-later
// Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw, 2011) under the Box-Muller transform. Only
// correctly rounded operations are used, never a fused multiply-add or a library's logarithm, so
// that every instruction set gives the same values. Saved experiments rely on these streams.
#include "noise.h"

#include <algorithm>
#include <array>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orbgrand::channel::HWY_NAMESPACE
{

namespace hn = hwy::HWY_NAMESPACE;

// A block is 16 counters, whatever the vector width: their first outputs, then their second ones.
constexpr std::size_t counters_per_block = 16;
constexpr std::size_t block_size = 2 * counters_per_block;

using word_tag = hn::CappedTag<std::uint32_t, counters_per_block>;
using integer_tag = hn::RebindToSigned<word_tag>;
using real_tag = hn::Rebind<float, word_tag>;
using words = hn::Vec<word_tag>;
using reals = hn::Vec<real_tag>;

HWY_INLINE words word(std::uint32_t value) { return hn::Set(word_tag(), value); }
HWY_INLINE reals real(float value) { return hn::Set(real_tag(), value); }
HWY_INLINE reals signed_value(words value)
{
    return hn::ConvertTo(real_tag(), hn::BitCast(integer_tag(), value));
}

template <int... Rotations>
HWY_INLINE void mix(words& x, words& y)
{
    ((x = hn::Add(x, y), y = hn::Xor(hn::RotateRight<32 - Rotations>(y), x)), ...);
}

// `counter` is that of lane 0, and a multiple of the number of lanes.
HWY_INLINE void threefry(std::uint64_t key, std::uint64_t counter, words& x, words& y)
{
    const auto low = static_cast<std::uint32_t>(key);
    const auto high = static_cast<std::uint32_t>(key >> 32);
    const std::uint32_t schedule[] = {low, high, low ^ high ^ 0x1bd11bda};
    x = hn::Add(hn::Iota(word_tag(), 0), word(static_cast<std::uint32_t>(counter) + low));
    y = word(static_cast<std::uint32_t>(counter >> 32) + high);
#pragma GCC unroll 5
    for (std::uint32_t group = 1; group <= 5; ++group) {
        if (group % 2 == 1)
            mix<13, 15, 26, 6>(x, y);
        else
            mix<17, 29, 16, 24>(x, y);
        x = hn::Add(x, word(schedule[group % 3]));
        y = hn::Add(y, word(schedule[(group + 1) % 3] + group));
    }
}

HWY_INLINE reals polynomial(reals /*x*/, float constant) { return real(constant); }

template <typename... Higher>
HWY_INLINE reals polynomial(reals x, float constant, Higher... higher)
{
    return hn::Add(real(constant), hn::Mul(x, polynomial(x, higher...)));
}

// Splits off a power of two that leaves a mantissa within a factor of sqrt(2) of 1, whose
// logarithm is 2 artanh((m - 1) / (m + 1)).
HWY_INLINE reals logarithm(reals value)
{
    const words root_half = word(0x3f3504f3);
    const words offset = hn::Sub(hn::BitCast(word_tag(), value), root_half);
    const reals exponent =
        hn::ConvertTo(real_tag(), hn::ShiftRight<23>(hn::BitCast(integer_tag(), offset)));
    const reals mantissa =
        hn::BitCast(real_tag(), hn::Add(hn::And(offset, word(0x7fffff)), root_half));
    const reals ratio = hn::Div(hn::Sub(mantissa, real(1)), hn::Add(mantissa, real(1)));
    const reals series = polynomial(hn::Mul(ratio, ratio), 2.F, 2.F / 3, 2.F / 5, 2.F / 7, 2.F / 9);
    return hn::Add(hn::Mul(exponent, real(0.69314718F)), hn::Mul(ratio, series));
}

// The radius takes 40 of the 64 bits, as 32 would end the tails at 6.7 sigma and coarsen them
// well before. Of the others, 22 give an angle within 45 degrees of 0, one mirrors it in the
// diagonal, and one turns it half way round.
HWY_INLINE void box_muller(words x, words y, reals& first, reals& second)
{
    const reals coarse = hn::Mul(signed_value(hn::ShiftRight<1>(x)), real(0x1p-31F));
    const words last_bits = hn::Or(hn::ShiftLeft<8>(hn::And(x, word(1))), hn::And(y, word(0xff)));
    const reals fine = hn::Mul(hn::Add(signed_value(last_bits), real(0.5F)), real(0x1p-40F));
    const reals length = hn::Sqrt(hn::Mul(real(-2), logarithm(hn::Add(coarse, fine))));
    const words half_turn = hn::And(hn::ShiftLeft<23>(y), word(0x80000000));
    const reals radius = hn::Xor(length, hn::BitCast(real_tag(), half_turn));

    const words steps = hn::Or(hn::And(y, word(0xfffffc00)), word(0x200));
    const reals angle = hn::Mul(signed_value(steps), real(0.78539816F * 0x1p-31F));
    const reals square = hn::Mul(angle, angle);
    const reals cosine = polynomial(square, 1.F, -1.F / 2, 1.F / 24, -1.F / 720, 1.F / 40320);
    const reals sine =
        hn::Mul(angle, polynomial(square, 1.F, -1.F / 6, 1.F / 120, -1.F / 5040, 1.F / 362880));

    const auto mirrored = hn::RebindMask(real_tag(), hn::TestBit(y, word(0x200)));
    first = hn::Mul(radius, hn::IfThenElse(mirrored, sine, cosine));
    second = hn::Mul(radius, hn::IfThenElse(mirrored, cosine, sine));
}

void word_blocks(std::uint64_t key, std::uint64_t first, std::size_t blocks, std::uint32_t* out)
{
    for (std::size_t block = 0; block < blocks; ++block, out += block_size)
        for (std::size_t lane = 0; lane < counters_per_block; lane += hn::Lanes(word_tag())) {
            words x;
            words y;
            threefry(key, (first + block) * counters_per_block + lane, x, y);
            hn::StoreU(x, word_tag(), out + lane);
            hn::StoreU(y, word_tag(), out + counters_per_block + lane);
        }
}

void gaussian_blocks(const std::uint32_t* source, std::size_t blocks, float sigma, float* out)
{
    for (std::size_t block = 0; block < blocks; ++block)
        for (std::size_t lane = 0; lane < counters_per_block; lane += hn::Lanes(word_tag())) {
            const std::size_t i = block * block_size + lane;
            const std::size_t j = i + counters_per_block;
            reals first;
            reals second;
            box_muller(hn::LoadU(word_tag(), source + i), hn::LoadU(word_tag(), source + j), first,
                       second);
            hn::StoreU(hn::Mul(first, real(sigma)), real_tag(), out + i);
            hn::StoreU(hn::Mul(second, real(sigma)), real_tag(), out + j);
        }
}

// The compiler vectorises this for each target.
void add_symbols(const float* HWY_RESTRICT noise,
                 const std::uint8_t* HWY_RESTRICT bits,
                 float amplitude,
                 float* HWY_RESTRICT out,
                 std::size_t count)
{
    for (std::size_t i = 0; i < count; ++i)
        out[i] = noise[i] + amplitude * static_cast<float>(2 * (bits[i] & 1) - 1);
}

} // namespace orbgrand::channel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orbgrand::channel
{

HWY_EXPORT(word_blocks);
HWY_EXPORT(gaussian_blocks);
HWY_EXPORT(add_symbols);

namespace
{

using HWY_NAMESPACE::block_size;

// Streams are made in pieces that stay in the first-level cache.
constexpr std::size_t piece_size = 1024;

// Covers values [position, position + count) of a stream that has `per_word` values to a word.
// For each piece, calls use(words, blocks, values to skip, values done before, values to take).
template <typename Use>
void for_each_piece(
    std::uint64_t key, std::uint64_t position, std::size_t count, std::size_t per_word, Use use)
{
    const std::size_t per_block = per_word * block_size;
    alignas(64) std::uint32_t source[piece_size];
    for (std::size_t done = 0; done < count;) {
        const std::size_t skip = (position + done) % per_block;
        const std::size_t take = std::min(count - done, per_word * piece_size - skip);
        const std::size_t blocks = (skip + take + per_block - 1) / per_block;
        HWY_DYNAMIC_DISPATCH(word_blocks)(key, (position + done) / per_block, blocks, source);
        use(source, blocks, skip, done, take);
        done += take;
    }
}

// Calls use(noise, values done before, values to take) for each piece.
template <typename Use>
void for_each_gaussian_piece(
    std::uint64_t key, std::uint64_t position, float sigma, std::size_t count, Use use)
{
    alignas(64) float noise[piece_size];
    for_each_piece(key, position, count, 1,
                   [&](const std::uint32_t* source, auto blocks, auto skip, auto done, auto take) {
                       HWY_DYNAMIC_DISPATCH(gaussian_blocks)(source, blocks, sigma, noise);
                       use(noise + skip, done, take);
                   });
}

constexpr auto bits_of_byte = [] {
    std::array<std::array<std::uint8_t, 8>, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte)
        for (std::size_t bit = 0; bit < 8; ++bit)
            table[byte][bit] = (byte >> bit) & 1;
    return table;
}();

// Writes bits [from, to) of the words, least significant first.
void unpack(const std::uint32_t* source, std::size_t from, std::size_t to, std::uint8_t* bits)
{
    while (from < to) {
        const std::uint32_t value = source[from / 32];
        if (from % 32 == 0 && to - from >= 32) {
            for (std::size_t shift = 0; shift < 32; shift += 8)
                std::memcpy(bits + shift, bits_of_byte[(value >> shift) & 0xff].data(), 8);
            from += 32;
            bits += 32;
        } else {
            *bits++ = (value >> (from++ % 32)) & 1;
        }
    }
}

} // namespace

void random_bits(std::uint64_t key, std::uint64_t position, std::uint8_t* bits, std::size_t count)
{
    for_each_piece(key, position, count, 32,
                   [&](const std::uint32_t* source, auto /*blocks*/, auto skip, auto done,
                       auto take) { unpack(source, skip, skip + take, bits + done); });
}

void gaussian(std::uint64_t key, std::uint64_t position, float sigma, float* out, std::size_t count)
{
    for_each_gaussian_piece(
        key, position, sigma, count,
        [&](const float* noise, auto done, auto take) { std::copy_n(noise, take, out + done); });
}

void noisy_bpsk(std::uint64_t key,
                std::uint64_t position,
                const std::uint8_t* bits,
                float amplitude,
                float sigma,
                float* out,
                std::size_t count)
{
    for_each_gaussian_piece(
        key, position, sigma, count, [&](const float* noise, auto done, auto take) {
            HWY_DYNAMIC_DISPATCH(add_symbols)(noise, bits + done, amplitude, out + done, take);
        });
}

} // namespace orbgrand::channel
#endif
