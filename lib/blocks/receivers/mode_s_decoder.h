// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "mode_s_demodulator.h"
#include "protocol.h"

#include <unordered_map>

namespace gr::orbgrand::receivers
{

//! Corrects demodulated squitters, and judges whether they can be trusted.
class mode_s_decoder
{
public:
    mode_s_decoder(const receiver_decoding& decoding, const std::function<void()>& poll);

    //! Nothing if the bits are of another downlink format, or of none.
    std::optional<received_frame> decode(const mode_s_demodulator& soft, double time);

private:
    struct decoding_result {
        squitter_word word{};
        ::orbgrand::frame_report report;
    };

    decoding_result search(const mode_s_demodulator& soft, bool by_changes, double time);
    void remember(std::uint32_t address, double time);

    const double d_min_confidence;
    ::orbgrand::decoder d_of_bits;
    ::orbgrand::decoder d_of_changes;
    std::unordered_map<std::uint32_t, double> d_last_heard;
    double d_next_sweep = 0;
};

} // namespace gr::orbgrand::receivers
