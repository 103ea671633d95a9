// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/signatures.h"

namespace orbgrand
{

//! Lists of signatures, end to end. The memory is kept from frame to frame.
class signature_pool
{
public:
    void clear() { d_size = 0; }
    std::uint32_t size() const { return d_size; }

    //! Whether a search should stop adding lists: 64 MB is far beyond any cache.
    bool is_full() const { return d_size > 1U << 24U; }

    //! Adds room for `count` signatures and returns it. Earlier lists may move.
    std::uint32_t* extend(std::size_t count)
    {
        if (d_size + count + block_size > d_values.size()) {
            d_values.resize(2 * (d_size + count + block_size));
        }
        d_size += count;
        return d_values.data() + d_size - count;
    }

    signature_list list(std::uint32_t start, std::uint32_t stop) const
    {
        return {d_values.data() + start, stop - start};
    }

private:
    lane_buffer<std::uint32_t> d_values;
    std::uint32_t d_size = 0;
};

} // namespace orbgrand
