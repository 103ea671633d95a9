// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "frame_reports.h"

#include <gnuradio/orbgrand/receiver_settings.h>

#include <complex>
#include <sstream>

namespace gr::orbgrand::receivers
{

//! A receiver without its block.
class protocol
{
public:
    virtual ~protocol() = default;

    //! Samples are finite. If a plug-in throws, that frame is lost and no more.
    virtual void push(const std::complex<float>* samples, std::size_t count) = 0;
    //! How many zeros bring the last frame out.
    virtual std::size_t look_ahead() const = 0;
    //! A good frame as other programs take it.
    virtual std::vector<std::uint8_t> exported(const std::vector<std::uint8_t>& frame) const = 0;
};

//! `poll` is called during long searches.
std::unique_ptr<protocol> make_ax25_bpsk(const ax25_bpsk_settings& settings,
                                         const receiver_decoding& decoding,
                                         const frame_reports::handler& publish,
                                         const std::function<void()>& poll);
std::unique_ptr<protocol> make_mode_s(const mode_s_settings& settings,
                                      const receiver_decoding& decoding,
                                      const frame_reports::handler& publish,
                                      const std::function<void()>& poll);

//! Returns `value`, or throws std::invalid_argument.
inline double
in_range(const char* name, double value, double least, double most, const char* reason = "")
{
    if (value >= least && value <= most)
        return value;
    std::ostringstream message;
    message.precision(10);
    message << name << " is " << value << ", but must be from " << least << " to " << most
            << reason;
    throw std::invalid_argument(message.str());
}

} // namespace gr::orbgrand::receivers
