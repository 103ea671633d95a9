// SPDX-License-Identifier: GPL-3.0-or-later
#include <orbgrand/crc.h>

#include "bits.h"
#include "require.h"

#include <algorithm>
#include <numeric>

namespace orbgrand
{
namespace
{

std::uint64_t shift_in(const crc_parameters& crc, std::uint64_t remainder, std::uint64_t bit)
{
    const std::uint64_t feedback = ((remainder >> (crc.width - 1)) ^ bit) & 1U;
    return ((remainder << 1U) & low_bits(crc.width)) ^ (crc.polynomial & (0 - feedback));
}

//! Which of `count` bits enters the register at this step.
std::size_t input_at(const crc_parameters& crc, std::size_t step, std::size_t count)
{
    const std::size_t byte_start = step / 8 * 8;
    return crc.reflect_in ? std::min(byte_start + 8, count) - 1 - step % 8 : step;
}

//! Which bit of the CRC's value is sent in this place.
unsigned output_at(const crc_parameters& crc, unsigned place)
{
    return crc.little_endian ? place / 8 * 8 + 7 - place % 8 : crc.width - 1 - place;
}

//! The register's bit that becomes this bit of the CRC's value, and the other way round.
unsigned register_bit(const crc_parameters& crc, unsigned bit)
{
    return crc.reflect_out ? crc.width - 1 - bit : bit;
}

std::uint64_t reflected_if_asked(const crc_parameters& crc, std::uint64_t word)
{
    std::uint64_t result = 0;
    for (; word != 0; word &= word - 1) {
        result |= std::uint64_t{1} << register_bit(crc, lowest_bit(word));
    }
    return result;
}

} // namespace

crc::crc(const crc_parameters& parameters) : d_parameters(parameters)
{
    const unsigned width = parameters.width;
    require(width >= 1 && width <= max_parity_bits, "the CRC's width is ", width,
            ", but must be from 1 to ", max_parity_bits);
    for (const auto& [name, value] : {std::pair{"polynomial", parameters.polynomial},
                                      {"initial value", parameters.initial},
                                      {"final XOR", parameters.final_xor}}) {
        require(value <= low_bits(width), "the CRC's ", name, " 0x", std::hex, value, std::dec,
                " does not fit in ", width, " bits");
    }
    require(!parameters.little_endian || width % 8 == 0, "a CRC of ", width,
            " bits has no byte order: its width must be a multiple of 8");
}

std::uint64_t crc::compute(const std::uint8_t* bits, std::size_t count) const
{
    std::uint64_t remainder = d_parameters.initial;
    for (std::size_t step = 0; step < count; ++step) {
        remainder = shift_in(d_parameters, remainder, bits[input_at(d_parameters, step, count)]);
    }
    return reflected_if_asked(d_parameters, remainder) ^ d_parameters.final_xor;
}

void crc::append(std::uint8_t* bits, std::size_t count) const
{
    const std::uint64_t value = compute(bits, count);
    for (unsigned place = 0; place < d_parameters.width; ++place) {
        bits[count + place] = (value >> output_at(d_parameters, place)) & 1U;
    }
}

bool crc::check(const std::uint8_t* bits, std::size_t count) const
{
    if (count < d_parameters.width) {
        return false;
    }
    const std::size_t k = count - d_parameters.width;
    std::uint64_t sent = 0;
    for (unsigned place = 0; place < d_parameters.width; ++place) {
        sent |= std::uint64_t{bits[k + place] & 1U} << output_at(d_parameters, place);
    }
    return sent == compute(bits, k);
}

std::shared_ptr<linear_code> crc::code(std::size_t n) const
{
    const unsigned width = d_parameters.width;
    require(n > width && n <= max_length, "n is ", n, ", but with a CRC of ", width,
            " bits it must be from ", width + 1, " to ", max_length);
    const std::size_t k = n - width;

    // The rows of H are the bits of the register.
    std::vector<std::uint64_t> columns(n);
    std::uint64_t response = d_parameters.polynomial;
    std::uint64_t idle = d_parameters.initial;
    for (std::size_t step = k; step-- > 0;) {
        columns[input_at(d_parameters, step, k)] = response;
        response = shift_in(d_parameters, response, 0);
        idle = shift_in(d_parameters, idle, 0);
    }
    for (unsigned place = 0; place < width; ++place) {
        columns[k + place] = std::uint64_t{1}
                             << register_bit(d_parameters, output_at(d_parameters, place));
    }
    message_layout layout;
    layout.positions.resize(k);
    std::iota(layout.positions.begin(), layout.positions.end(), 0);
    const std::uint64_t syndrome = idle ^ reflected_if_asked(d_parameters, d_parameters.final_xor);
    return std::make_shared<linear_code>(std::move(columns), syndrome, layout);
}

} // namespace orbgrand
