// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::orbgrand
{

//! How frames lie in a stream of soft symbols. Bits are one to a byte.
struct frame_format {
    std::vector<std::uint8_t> sync_word;
    //! The bits after the sync word. A length field adds 8 for each byte that it counts.
    long frame_bits = 0;
    //! The least correlation coefficient, of either sign, that is taken for the sync word.
    double threshold = 0.7;
    //! XORed with the bits after the sync word, and repeated as needed. May be empty.
    std::vector<std::uint8_t> whitening;

    //! The width of the length field; 0 when all frames have frame_bits.
    long length_bits = 0;
    //! The bits between the sync word and the length field.
    long length_position = 0;
    bool length_lsb_first = false;
    //! A larger value in the length field marks a false sync word.
    long max_length = 255;

    //! Above 1, each frame is timed by itself and comes out with one value a symbol.
    long samples_per_symbol = 1;
    //! Measures a constant offset on the sync word, such as a mistuned FSK receiver has.
    bool remove_offset = false;
};

} // namespace gr::orbgrand
