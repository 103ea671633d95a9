// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/orbgrand/receiver_settings.h>

namespace gr::orbgrand
{

//! A whole receiver: samples in, good frames on `out` and the others on `failed`. Their metadata
//! is time (seconds from the first sample), status, queries, flips, confidence and snr_db.
class frame_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<frame_receiver>;

    //! Frames come without their CRC, and once more on `kiss` in KISS framing.
    //! Both of these throw std::invalid_argument for settings out of range.
    static sptr make(const ax25_bpsk_settings& settings, const receiver_decoding& decoding);
    //! Frames are all 112 bits, and come once more on `raw` as lines like "*8d...;".
    static sptr make(const mode_s_settings& settings, const receiver_decoding& decoding);

    //! Good frames that needed no correction, those that did, and frames sent to `failed`.
    virtual std::uint64_t clean() const = 0;
    virtual std::uint64_t recovered() const = 0;
    virtual std::uint64_t rejected() const = 0;
};

} // namespace gr::orbgrand
