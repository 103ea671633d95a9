// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "pulse_model.h"

namespace gr::orbgrand::chain::mode_s
{

//! In units of a frame's mean magnitude: far above any pulse, and low enough for sums of squares.
constexpr float highest_value = 100;

//! What a demodulator makes of a frame.
struct demodulation {
    soft_word soft;
    //! -ln of the probability of the likeliest bits.
    double least_misfit = 0;
    //! See pulse_model::preamble_misfit().
    double preamble_misfit = 0;
    //! The middle of the first pulse, in samples.
    double start = 0;
    //! A pulse's power over that of what the fit leaves.
    float snr_db = 0;
    //! That power itself, in units of the frame's mean magnitude.
    float noise = 0;
};

//! Reads a frame from the magnitudes of its samples. That is quick, and needs no steady carrier.
//!
//! A sample that falls between two chips mixes them, so each depends on up to two bits. The timing,
//! level and width of the pulses are fitted to the frame.
class envelope_demodulator
{
public:
    envelope_demodulator(const sample_window<float>& magnitudes, double samples_per_chip);

    //! The two timings near the detector's `start` that fit best, the better first.
    std::array<double, 2> timings(double start, int bits);
    //! Takes one of those. Returns false if the samples are nothing like a frame.
    bool demodulate(double timing, int bits);

    const demodulation& result() const { return d_result; }
    const envelope_model& model() const { return d_model; }
    //! Brings the frame's mean magnitude to 1.
    float scale() const { return d_scale; }

private:
    double centroid(double timing, int bits) const;
    void observe(double timing, int bits);

    const sample_window<float>& d_magnitudes;
    const double d_samples_per_chip;
    envelope_model d_model;
    float d_scale = 0;
    demodulation d_result;
};

} // namespace gr::orbgrand::chain::mode_s
