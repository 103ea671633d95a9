// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pmt/pmt.h>

#include <mutex>
#include <set>

namespace gr::orbgrand
{

//! Keeps `value` for ever, even while the process exits under a running flowgraph, and returns a
//! pointer whose copies are not counted. GNU Radio copies a tag several times, and counting the
//! references to its parts would cost a good share of the time to decode its frame.
inline pmt::pmt_t everlasting(const pmt::pmt_t& value)
{
    static std::mutex mutex;
    static auto* const kept = new std::set<pmt::pmt_t>;
    const std::lock_guard lock(mutex);
    kept->insert(value);
    return {pmt::pmt_t(), value.get()};
}

} // namespace gr::orbgrand
