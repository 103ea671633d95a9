// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/orbgrand/pdu_block.h>
#include <orbgrand/crc.h>

namespace gr::orbgrand
{

//! Checks the CRC that ends each frame of a stream or each PDU. Good frames leave on `out` and bad
//! ones on `failed`, as packed PDUs without the CRC. Up to three float outputs give an item for
//! each frame of the stream: the frame error rate, the good frames and the bad frames so far.
class crc_sink : virtual public pdu_block
{
public:
    using sptr = std::shared_ptr<crc_sink>;

    //! `length` counts a frame's bits with the CRC. With 0 the block takes PDUs only, of any
    //! length. The error rate is averaged over about the last `window` frames; 0 is all of them.
    static sptr make(const ::orbgrand::crc& crc,
                     std::size_t length = 0,
                     bool packed = false,
                     std::size_t window = 0);

    virtual std::uint64_t good() const = 0;
    virtual std::uint64_t bad() const = 0;
    virtual double frame_error_rate() const = 0;
    virtual void reset() = 0;
};

} // namespace gr::orbgrand
