// SPDX-License-Identifier: GPL-3.0-or-later
// Prints CRC-32's check value. The block's header shows that GNU Radio's were found too.
#include <gnuradio/orbgrand/decoder.h>
#include <orbgrand/crc.h>

#include <iostream>
#include <string_view>
#include <vector>

int main()
{
    std::vector<std::uint8_t> bits;
    for (const char byte : std::string_view("123456789")) {
        for (int shift = 7; shift >= 0; --shift) {
            bits.push_back((byte >> shift) & 1);
        }
    }
    const orbgrand::crc crc32({32, 0x04c11db7, 0xffffffff, true, true, 0xffffffff});
    std::cout << std::hex << crc32.compute(bits.data(), bits.size()) << '\n';
}
