// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <string>

namespace gr::orbgrand
{

//! How a stream is cut into frames. By default they follow one another from its first item.
struct framing {
    //! A frame starts at each tag of this key. Items that are in no whole frame are dropped.
    std::string frame_tag;
    //! How many frames follow each frame tag; 0 is all until the next one.
    std::size_t frames_per_tag = 0;
    //! The key of a tagged stream's length tag, whose value is scaled to the output.
    std::string length_tag;
};

} // namespace gr::orbgrand
