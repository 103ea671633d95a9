// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::orbgrand::chain
{

//! The channel bits of one frame.
struct weighed_bits {
    std::vector<float> llrs; //!< Positive for 1.
    float snr_db = 0;        //!< Es/N0.
    //! ln of how much better the modulation's levels explain the values than noise does; from 0.
    double signal_evidence = 0;
};

//! Above this Es/N0 errors come from clicks and not from the noise, so LLRs must not grow.
constexpr double highest_trusted_snr = 8;
//! Signal and noise are measured anew about this often, in symbols, to follow a fade.
constexpr std::size_t level_symbols = 256;

//! What a channel is known to do before its symbols show it.
struct symbol_faults {
    //! A click is a burst of noise. Even a clean frame is taken to have this share.
    float least_click_rate = 1e-4F;
    //! The offset changes within a hundred symbols or so.
    bool wanders = false;
    //! Noise that raises one symbol lowers the next, so neighbours go wrong together.
    bool seesaws = false;
    //! Where the clicks are known, a symbol between the levels is one, however little noise there
    //! is.
    double highest_snr = highest_trusted_snr;
    //! In squared amplitudes. With more than 1, a symbol far beyond its level is in doubt.
    float click_variance = 1;
};

//! Turns two-level symbols of any scale into LLRs, by what they show themselves: the amplitude,
//! the noise and its clicks, and any offset or leak from the neighbouring symbols.
//!
//! `spikes`, if given, holds for each symbol ln of how much likelier than usual it is that a click
//! has hit it, with the sign of that click.
weighed_bits weigh_symbols(const float* values,
                           std::size_t count,
                           symbol_faults faults = {},
                           const float* spikes = nullptr);

//! Es/N0 in dB from the spread of the magnitudes alone. It is quick, and reads -0.6 for noise.
float rough_snr_db(const float* values, std::size_t count);

std::vector<std::uint8_t> hard_decision(const std::vector<float>& values);

//! -ln of the probability that the hard decision is right in every bit.
double hard_misfit(const std::vector<float>& llrs);

} // namespace gr::orbgrand::chain
