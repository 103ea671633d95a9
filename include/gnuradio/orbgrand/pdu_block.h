// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::orbgrand
{

constexpr std::size_t default_max_backlog = 4096;

//! A block that takes PDUs on its port `in`, and counts those that it cannot serve.
class pdu_block : virtual public gr::block
{
public:
    //! PDUs that were thrown away because too many were waiting.
    virtual std::uint64_t dropped() const = 0;
    //! Messages that were no PDU, or of the wrong type or length.
    virtual std::uint64_t malformed() const = 0;
};

} // namespace gr::orbgrand
