// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/message_map.h"
#include "simd/hard_bits.h"

#include <orbgrand/linear_code.h>

namespace orbgrand
{

struct linear_code::tables {
    tables(std::vector<std::uint64_t> all_columns,
           std::uint64_t wanted_syndrome,
           const message_layout& layout);

    std::vector<std::uint64_t> columns;
    std::uint64_t syndrome;
    message_map message;
    std::size_t parity_bits;
    //! On an even code, rows of H that add up to all ones: they fix a word's parity. Otherwise 0.
    std::uint64_t parity_rows;

    column_planes planes() const
    {
        return {d_planes[0].data(), parity_bits > 32 ? d_planes[1].data() : nullptr};
    }

private:
    std::array<lane_buffer<std::uint32_t>, 2> d_planes;
};

} // namespace orbgrand
