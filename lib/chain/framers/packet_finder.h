// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "decoding/symbol_weights.h"
#include "dsp/sample_window.h"
#include "line_codes/line_code.h"
#include "stages.h"

namespace gr::orbgrand::chain
{

//! A place where the access code seems to be.
class sighting
{
public:
    virtual ~sighting() = default;

    //! How much input there must be to read the channel bits before bit `to`.
    virtual position needed_for(long to) const = 0;
    //! Upright. The span reaches back over the access code and the line code's memory. It may
    //! amend `extras` and end_of().
    virtual weighed_bits read(bit_span span) = 0;
    //! The place of the last bit before bit `to`, once they have been read.
    virtual double end_of(long to) const { return static_cast<double>(needed_for(to) - 1); }

    double start = 0;      //!< The place of the first bit after the access code.
    std::size_t phase = 0; //!< Which bit of its symbol that is.
    //! ln of how much likelier a packet is for what came before the access code.
    double log_odds = 0;
    frame_extras extras;
};

//! What a packet framer needs of the modulation: where access codes are, and the bits behind them.
class packet_finder : public stage
{
public:
    //! Appends to `found`, in the order of their starts. They read from this finder.
    virtual void push(const sample* values,
                      std::size_t count,
                      std::vector<std::unique_ptr<sighting>>& found) = 0;
    //! No sighting that starts before this place is still to come.
    virtual double reached() const = 0;
    //! No sighting that starts before this place will be read again.
    virtual void forget_before(double place) = 0;
};

} // namespace gr::orbgrand::chain
