// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "everlasting.h"
#include "frame_decoder.h"

#include <array>
#include <cmath>

namespace gr::orbgrand
{

//! A frame's result as the keys and values of tags or metadata.
class report_fields
{
public:
    report_fields()
    {
        for (std::size_t value = 0; value < d_statuses.size(); ++value)
            d_statuses[value] =
                everlasting(pmt::intern(name_of(static_cast<::orbgrand::status>(value))));
    }

    //! Calls add(key, value) for each field.
    template <class Add>
    void for_each(const frame_result& result, Add add) const
    {
        const ::orbgrand::frame_report& report = result.report;
        add(d_status, d_statuses[static_cast<std::size_t>(report.status)]);
        add(d_queries, number(report.queries));
        add(d_flips, number(report.flips));
        if (!std::isnan(report.confidence)) {
            add(d_confidence, pmt::from_double(report.confidence));
            add(d_snr_db, pmt::from_double(report.snr_db));
        }
        if (!result.extras)
            return;
        for (auto rest = pmt::dict_items(result.extras); !pmt::is_null(rest); rest = pmt::cdr(rest))
            add(pmt::caar(rest), pmt::cdar(rest));
    }

private:
    static pmt::pmt_t number(std::uint64_t value)
    {
        static const auto* const common = [] {
            auto* numbers = new std::array<pmt::pmt_t, 256>;
            for (std::size_t each = 0; each < numbers->size(); ++each)
                (*numbers)[each] = everlasting(pmt::from_long(static_cast<long>(each)));
            return numbers;
        }();
        return value < common->size() ? (*common)[value] : pmt::from_long(static_cast<long>(value));
    }

    const pmt::pmt_t d_status = everlasting(pmt::intern("status"));
    const pmt::pmt_t d_queries = everlasting(pmt::intern("queries"));
    const pmt::pmt_t d_flips = everlasting(pmt::intern("flips"));
    const pmt::pmt_t d_confidence = everlasting(pmt::intern("confidence"));
    const pmt::pmt_t d_snr_db = everlasting(pmt::intern("snr_db"));
    std::array<pmt::pmt_t, static_cast<std::size_t>(::orbgrand::status::abandoned) + 1> d_statuses;
};

} // namespace gr::orbgrand
