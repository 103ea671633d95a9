// SPDX-License-Identifier: GPL-3.0-or-later
#include "ax25_checker.h"

#include <algorithm>
#include <cstring>

namespace gr::orbgrand::receivers
{

namespace
{

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bytes are moved as 64-bit words");

constexpr std::size_t addresses_trusted = 16;

std::uint64_t load_word(const std::uint8_t* bytes)
{
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

//! Entry [i][b] is the CRC-16/X-25 register after byte b and i bytes of zeros.
constexpr auto x25_tables = [] {
    std::array<std::array<std::uint16_t, 256>, 8> tables{};
    for (unsigned byte = 0; byte < 256; ++byte) {
        unsigned state = byte;
        for (auto& table : tables) {
            for (int bit = 0; bit < 8; ++bit)
                state = state >> 1 ^ (state & 1 ? 0x8408 : 0);
            table[byte] = static_cast<std::uint16_t>(state);
        }
    }
    return tables;
}();

bool passes_x25(const std::uint8_t* bytes, std::size_t count)
{
    constexpr unsigned residue = 0xf0b8;
    unsigned state = 0xffff;
    for (; count >= 8; bytes += 8, count -= 8) {
        const std::uint64_t word = load_word(bytes) ^ state;
        state = 0;
        for (int i = 0; i < 8; ++i)
            state ^= x25_tables[7 - i][word >> 8 * i & 0xff];
    }
    for (; count > 0; ++bytes, --count)
        state = state >> 8 ^ x25_tables[0][(state ^ *bytes) & 0xff];
    return state == residue;
}

//! Lowest bit first, as HDLC sends them, and followed by zeros.
void pack_symbols(const std::uint8_t* word, std::size_t n, std::uint8_t* packed)
{
    for (std::size_t i = 0; i < n / 8; ++i)
        packed[i] = (load_word(word + 8 * i) * 0x0102040810204080) >> 56;
    std::memset(packed + n / 8, 0, 16);
    for (std::size_t i = n - n % 8; i < n; ++i)
        packed[n / 8] |= word[i] << i % 8;
}

bool is_call_sign_byte(std::uint8_t byte)
{
    const int letter = byte / 2;
    return byte % 2 == 0 &&
           ((letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9') || letter == ' ');
}

} // namespace

// Runs for every query, so it works on 48 bits at a time. Returns the bytes in the frame and its
// CRC, or 0.
std::size_t
ax25_checker::unframe(const std::uint8_t* word, std::size_t n, frame_buffer& bytes) const
{
    constexpr std::size_t stride = 48;
    if (n < d_coding.memory() + 8 * (shortest_frame_bytes + 2) || n > ::orbgrand::max_length)
        return 0;
    frame_buffer symbols;
    pack_symbols(word, n, symbols.data());
    const auto data_at = [&](std::size_t bit) {
        const std::uint8_t* first = &symbols[bit / 8];
        return d_coding.decode(load_word(first), load_word(first + 8)) >> bit % 8;
    };
    const std::size_t closing = n - d_coding.memory() - 8;
    if ((data_at(0) & 0xff) != hdlc_flag || (data_at(closing) & 0xff) != hdlc_flag)
        return 0;

    std::size_t count = 0;
    std::uint64_t pending = 0;
    for (std::size_t at = 8; at < closing; at += stride) {
        std::size_t taken = std::min(stride, closing - at);
        const std::uint64_t with_past = data_at(at - 8) & ((std::uint64_t{256} << taken) - 1);
        const std::uint64_t pairs = with_past & with_past << 1;
        const std::uint64_t fifth_ones = pairs & pairs << 2 & with_past << 4;
        std::uint64_t stuffed = fifth_ones >> 7 & ((std::uint64_t{1} << taken) - 1);
        std::uint64_t bits = with_past >> 8;
        if (bits & stuffed)
            return 0;
        for (; stuffed != 0; --taken) {
            const std::uint64_t before = (stuffed & -stuffed) - 1;
            bits = (bits & before) | (bits >> 1 & ~before);
            stuffed = (stuffed & (stuffed - 1)) >> 1;
        }
        pending |= bits << count % 8;
        std::memcpy(&bytes[count / 8], &pending, sizeof pending);
        pending >>= (count % 8 + taken) / 8 * 8;
        count += taken;
    }
    const bool is_frame = count % 8 == 0 && count / 8 >= shortest_frame_bytes;
    return is_frame && passes_x25(bytes.data(), count / 8) ? count / 8 : 0;
}

bool ax25_checker::accepts(const std::uint8_t* word, std::size_t n) const
{
    frame_buffer bytes;
    return unframe(word, n, bytes) != 0 && plausible_bytes(bytes.data()) == call_sign_bytes;
}

std::vector<std::uint8_t> ax25_checker::frame(const std::uint8_t* word, std::size_t n) const
{
    frame_buffer bytes;
    const std::size_t count = unframe(word, n, bytes);
    return {bytes.begin(), bytes.begin() + (count == 0 ? 0 : count - 2)};
}

std::size_t ax25_checker::plausible_bytes(const std::uint8_t* addresses) const
{
    const auto count = [](auto fits) {
        std::size_t fitting = 0;
        for (std::size_t i = 0; i < address_bytes; ++i)
            fitting += i % 7 != 6 && fits(i); // The seventh byte of an address is its SSID.
        return fitting;
    };
    std::size_t best = count([&](std::size_t i) { return is_call_sign_byte(addresses[i]); });
    for (const auto& trusted : d_trusted)
        best = std::max(best, count([&](std::size_t i) { return addresses[i] == trusted[i]; }));
    return best;
}

void ax25_checker::trust(const std::uint8_t* addresses)
{
    if (plausible_bytes(addresses) == call_sign_bytes)
        return;
    if (d_trusted.size() == addresses_trusted)
        d_trusted.pop_front();
    std::copy_n(addresses, address_bytes, d_trusted.emplace_back().begin());
}

} // namespace gr::orbgrand::receivers
