// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <orbgrand/linear_code.h>

namespace orbgrand
{

//! A CRC in the terms of the CRC catalogue, and the byte order in which it is sent.
struct crc_parameters {
    unsigned width = 0;
    std::uint64_t polynomial = 0; //!< Normal form, without the top term.
    std::uint64_t initial = 0;
    bool reflect_in = false;
    bool reflect_out = false;
    std::uint64_t final_xor = 0;
    bool little_endian = false; //!< Low byte first. The width must then be whole bytes.
};

//! A CRC over bits that are stored one to a byte, each byte's most significant bit first.
class crc
{
public:
    //! Throws std::invalid_argument when a parameter does not fit the width.
    explicit crc(const crc_parameters& parameters);

    const crc_parameters& parameters() const { return d_parameters; }

    //! With reflect_in, a last byte that is incomplete is reflected over the bits that it has.
    std::uint64_t compute(const std::uint8_t* bits, std::size_t count) const;
    //! Writes the CRC of the first `count` bits behind them.
    void append(std::uint8_t* bits, std::size_t count) const;
    //! Whether `count` bits end with the CRC of the bits before it.
    bool check(const std::uint8_t* bits, std::size_t count) const;

    //! The code of all n-bit frames that pass check(). Takes time in proportion to n.
    std::shared_ptr<linear_code> code(std::size_t n) const;

private:
    crc_parameters d_parameters;
};

} // namespace orbgrand
