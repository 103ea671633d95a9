// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <orbgrand/generator.h>

namespace gr::orbgrand
{

//! How hard a receiver tries, and how sure it must be.
struct receiver_decoding {
    std::shared_ptr<const ::orbgrand::generator> order;
    std::uint64_t max_queries = 1;
    double min_confidence = 1;
};

//! AX.25 on BPSK, as amateur satellites send it. Rates and frequencies are in Hz.
struct ax25_bpsk_settings {
    double sample_rate = 0;
    double baud = 0;
    //! Where the carrier should be, and how far from there it is looked for.
    double audio_offset = 0;
    double max_offset = 0;
    //! The input is floats, not complex samples.
    bool real = false;
    //! G3RUH's scrambler is in use.
    bool scrambled = true;
};

//! Mode S extended squitters (ADS-B) in complex samples.
struct mode_s_settings {
    double sample_rate = 0;
};

} // namespace gr::orbgrand
