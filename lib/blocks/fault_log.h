// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/logger.h>

#include <chrono>
#include <mutex>

namespace gr::orbgrand
{

//! Counts faults of one kind, and logs the first few and then one a second.
class fault_log
{
public:
    fault_log(gr::logger_ptr logger, std::string kind)
        : d_logger(std::move(logger)), d_kind(std::move(kind))
    {
    }

    void add(const std::string& cause, std::uint64_t faults = 1)
    {
        const std::lock_guard lock(d_mutex);
        d_count += faults;
        const auto now = std::chrono::steady_clock::now();
        if (d_lines >= lines_at_once && now - d_last_line < std::chrono::seconds(1))
            return;
        d_logger->warn("{} ({} so far): {}", d_kind, d_count, cause);
        ++d_lines;
        d_last_line = now;
        d_logged = d_count;
    }

    //! Logs the total, unless the last line had it.
    void finish()
    {
        const std::lock_guard lock(d_mutex);
        if (d_logged != d_count)
            d_logger->warn("{} ({} in all)", d_kind, d_count);
        d_logged = d_count;
    }

    std::uint64_t count() const
    {
        const std::lock_guard lock(d_mutex);
        return d_count;
    }

private:
    static constexpr std::uint64_t lines_at_once = 5;

    const gr::logger_ptr d_logger;
    const std::string d_kind;
    mutable std::mutex d_mutex;
    std::uint64_t d_count = 0;
    std::uint64_t d_logged = 0;
    std::uint64_t d_lines = 0;
    std::chrono::steady_clock::time_point d_last_line;
};

} // namespace gr::orbgrand
