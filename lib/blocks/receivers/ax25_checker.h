// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <orbgrand/checker.h>

#include <array>
#include <deque>

namespace gr::orbgrand::receivers
{

constexpr std::uint8_t hdlc_flag = 0x7e;

//! The line coding of AX.25: NRZI, and G3RUH's scrambler (1 + x^12 + x^17) if it is used.
struct line_coding {
    bool scrambled;

    //! How many earlier symbols a data bit depends on.
    constexpr std::size_t memory() const { return scrambled ? 18 : 1; }
    //! Bit i of the result is the data bit that ends with symbol i + memory(). `later` holds the
    //! 64 symbols after those of `symbols`.
    constexpr std::uint64_t decode(std::uint64_t symbols, std::uint64_t later = 0) const
    {
        const auto from = [&](int first) { return symbols >> first | later << (64 - first); };
        return ~(symbols ^ from(1) ^ (scrambled ? from(5) ^ from(6) ^ from(17) ^ from(18) : 0));
    }
};

//! Accepts the channel symbols of one AX.25 frame: line_coding::memory() symbols, a flag, the
//! stuffed frame with its CRC, and a flag. The frame must start with two call signs, or with
//! addresses that were passed to trust().
class ax25_checker final : public ::orbgrand::checker
{
public:
    static constexpr std::size_t address_bytes = 14;
    static constexpr std::size_t call_sign_bytes = 12;
    //! The addresses, the control byte and the CRC.
    static constexpr std::size_t shortest_frame_bytes = address_bytes + 3;

    explicit ax25_checker(line_coding coding) : d_coding(coding) {}

    std::size_t length() const override { return ::orbgrand::any_length; }
    bool accepts(const std::uint8_t* word, std::size_t n) const override;
    //! NRZI turns each flip into two, so the CRC's parity bit checks nothing. The flags, the
    //! length in whole bytes and the call signs add at least two bits to the other fifteen.
    double check_bits() const override { return 17; }

    //! The frame without its CRC, whatever its addresses; empty if the word holds no frame.
    std::vector<std::uint8_t> frame(const std::uint8_t* word, std::size_t n) const;

    //! How many of the call_sign_bytes bytes that hold call signs are as they should be.
    std::size_t plausible_bytes(const std::uint8_t* addresses) const;
    //! Many satellites break the rules for addresses. Not to be called during a search.
    void trust(const std::uint8_t* addresses);

private:
    using frame_buffer = std::array<std::uint8_t, ::orbgrand::max_length / 8 + 16>;

    std::size_t unframe(const std::uint8_t* word, std::size_t n, frame_buffer& bytes) const;

    const line_coding d_coding;
    std::deque<std::array<std::uint8_t, address_bytes>> d_trusted;
};

} // namespace gr::orbgrand::receivers
