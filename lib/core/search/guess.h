// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/signature_screen.h"

#include <orbgrand/decoder.h>

namespace orbgrand
{

//! The paper's Algorithm 1: take the next pattern, ask the checker, stop at the first yes.
class guess_search final : private pattern_sink
{
public:
    guess_search(frame& current, const generator& order, bool skip_parity)
        : d_frame(current), d_order(order), d_skip_parity(skip_parity), d_screen(current)
    {
    }

    status run();

private:
    bool query(const rank* flips, std::size_t count) override;
    bool wants(std::size_t hamming_weight) const override;
    signature_screen* screen() override { return &d_screen; }

    frame& d_frame;
    const generator& d_order;
    bool d_skip_parity;
    bool d_one_parity = false;
    unsigned d_parity = 0;
    bool d_found = false;
    signature_screen d_screen;
};

//! Throws unless each rank is below n. Returns false if one belongs to a certain bit.
bool can_flip(const frame& current, const rank* flips, std::size_t count);

} // namespace orbgrand
