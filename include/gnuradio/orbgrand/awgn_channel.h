// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>

namespace gr::orbgrand
{

//! Adds white Gaussian noise to a BPSK signal of unit power, real or complex.
class awgn_channel : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<awgn_channel>;

    //! `ebn0` is in dB, and `rate` is k/n. One seed always gives the same noise.
    static sptr make(double ebn0,
                     double rate = 1,
                     double samples_per_symbol = 1,
                     bool complex = true,
                     std::uint64_t seed = 0);

    virtual double ebn0() const = 0;
    virtual void set_ebn0(double ebn0) = 0;
};

} // namespace gr::orbgrand
