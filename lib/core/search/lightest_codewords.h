// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/codeword_walk.h"

namespace orbgrand
{

//! Finds the few lightest patterns that the checker accepts, under a walk's weights.
class lightest_codewords final : private candidate_sink
{
public:
    struct entry {
        codeword_walk::flip_list flips;
        std::size_t count;
        float weight;
    };

    lightest_codewords(frame& current, std::size_t wanted);

    //! Returns false if the budget ran out before the result was proved.
    bool find(codeword_walk& walk, query_budget& budget);

    std::size_t size() const { return d_size; }
    //! Lightest first.
    const entry& operator[](std::size_t place) const { return d_entries[d_places[place]]; }

private:
    float take(const candidate& found) override;
    float bound() const;
    bool find_in_bands(codeword_walk& walk);

    frame& d_frame;
    lane_buffer<entry> d_entries;
    lane_buffer<std::uint32_t> d_places;
    std::size_t d_size = 0;
    //! Candidates below the band were seen in an earlier pass.
    float d_band_start = 0;
    float d_band_stop = 0;
};

} // namespace orbgrand
