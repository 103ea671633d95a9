// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <orbgrand/decoder.h>

#include <optional>

namespace gr::orbgrand::receivers
{

struct received_frame {
    std::vector<std::uint8_t> bytes;
    double time = 0; //!< Seconds from the first sample.
    ::orbgrand::frame_report report;
};

//! Gives one report for each transmission, although several attempts may be made on it.
class frame_reports
{
public:
    using handler = std::function<void(const received_frame&)>;

    //! Attempts less than `same_frame` seconds apart are on one transmission.
    frame_reports(double same_frame, handler publish)
        : d_same_frame(same_frame), d_publish(std::move(publish))
    {
    }

    void add(const received_frame& frame)
    {
        advance(frame.time);
        if (::orbgrand::is_accepted(frame.report.status)) {
            d_failure.reset();
            d_publish(frame);
        } else if (!d_failure) {
            d_failure = frame;
        }
    }

    //! No attempt before `time` is still to come.
    void advance(double time)
    {
        if (d_failure && time > d_failure->time + d_same_frame) {
            d_publish(*d_failure);
            d_failure.reset();
        }
    }

private:
    const double d_same_frame;
    const handler d_publish;
    std::optional<received_frame> d_failure;
};

} // namespace gr::orbgrand::receivers
