// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "carrier_search.h"
#include "resampler.h"
#include "symbol_clock.h"

namespace gr::orbgrand::receivers
{

//! Samples in, soft symbols of either polarity out. Frequency, phase and timing are each measured
//! around the instant that they apply to. No loop has to lock, so a burst needs no long preamble.
class bpsk_demodulator
{
public:
    //! How many symbols' worth of samples must follow a symbol before it comes out.
    static constexpr position look_ahead = carrier_search::symbols + symbol_clock::look_ahead;

    //! The carrier lies from `lowest` to `highest`. All three are in units of the baud.
    bpsk_demodulator(double sample_rate, double lowest, double highest);

    void push(complex sample, std::vector<soft_symbol>& symbols);

private:
    //! Sums of the filtered samples' squares and of their powers.
    struct square {
        complex value;
        double power = 0;
    };

    void remove_frequency();
    void filter();
    void remove_phase(std::vector<soft_symbol>& symbols);
    square mean_square(const square* squares) const;

    const position d_oversampling; //!< Samples a symbol, enough for the whole band searched.
    resampler d_resampler;
    carrier_search d_search;
    const std::vector<double> d_taps;
    const std::vector<std::vector<complex>> d_phase_windows;
    symbol_clock d_clock;

    sample_window<complex> d_band;
    sample_window<complex> d_tuned;
    sample_window<complex> d_filtered;
    sample_window<square> d_squares; //!< One to a symbol.
    double d_frequency = 0;
    complex d_oscillator = 1;
    complex d_carrier = 1;
    position d_demodulated = 0; //!< In symbols.
};

} // namespace gr::orbgrand::receivers
