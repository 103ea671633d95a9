// SPDX-License-Identifier: GPL-3.0-or-later
#include "bpsk_demodulator.h"

namespace gr::orbgrand::receivers
{

namespace
{

// In symbols.
constexpr position search_hop = 64;
constexpr position filter_reach = 4;
constexpr position carrier_phase_reach = 24;
//! A larger change of frequency within a hop, in units of the baud, is a new burst, not Doppler.
constexpr double largest_glide = 1.0 / 32;

//! Keeps the band searched within the flat part of the resampler's response.
position oversampling_for(double width)
{
    position oversampling = 8;
    while (oversampling < 1.5 * (width + 2))
        oversampling *= 2;
    return oversampling;
}

std::vector<double> receive_filter_taps(position oversampling)
{
    constexpr int steps = 256;
    std::vector<double> taps;
    for (position i = -filter_reach * oversampling; i <= filter_reach * oversampling; ++i) {
        double tap = 0;
        for (int step = 0; step < steps; ++step) {
            const double frequency = (step + 0.5) / steps;
            tap += receive_filter_gain(frequency) * std::cos(2 * pi * frequency * i / oversampling);
        }
        taps.push_back(2 * tap / (steps * oversampling));
    }
    return taps;
}

} // namespace

bpsk_demodulator::bpsk_demodulator(double sample_rate, double lowest, double highest)
    : d_oversampling(oversampling_for(highest - lowest)),
      d_resampler(sample_rate / d_oversampling, (lowest + highest) / 2 / sample_rate),
      d_search(d_oversampling, (lowest - highest) / 2, (highest - lowest) / 2),
      d_taps(receive_filter_taps(d_oversampling)),
      d_phase_window(hann_window(carrier_phase_reach * symbol_clock::samples_per_symbol)),
      d_band(carrier_search::symbols * d_oversampling), d_tuned(filter_reach * d_oversampling),
      d_filtered(carrier_phase_reach * symbol_clock::samples_per_symbol)
{
}

void bpsk_demodulator::push(complex sample, std::vector<soft_symbol>& symbols)
{
    d_resampler.push(sample, d_band);
    const position needed = (search_hop + carrier_search::symbols / 2) * d_oversampling;
    if (d_band.end() < d_tuned.end() + needed)
        return;
    remove_frequency();
    filter();
    remove_phase(symbols);
}

void bpsk_demodulator::remove_frequency()
{
    const position first = d_tuned.end(), count = search_hop * d_oversampling;
    const position searched = first + count - carrier_search::symbols / 2 * d_oversampling;
    const double before = d_frequency;
    d_frequency = d_search.find(&d_band[searched]).value_or(before);
    const double glide = std::abs(d_frequency - before) < largest_glide ? d_frequency - before : 0;

    complex turn = phasor(-(d_frequency - glide) / d_oversampling);
    const complex change = phasor(-glide / d_oversampling / count);
    for (position i = first; i < first + count; ++i) {
        d_tuned.push(d_band[i] * d_oscillator);
        d_oscillator *= turn;
        turn *= change;
    }
    d_oscillator /= std::abs(d_oscillator);
    d_band.forget_before(searched);
}

void bpsk_demodulator::filter()
{
    const position step = d_oversampling / symbol_clock::samples_per_symbol;
    const position reach = filter_reach * d_oversampling;
    for (position at = d_filtered.end() * step; at + reach < d_tuned.end(); at += step) {
        const complex* samples = &d_tuned[at - reach];
        complex sum;
        for (std::size_t i = 0; i < d_taps.size(); ++i)
            sum += samples[i] * d_taps[i];
        d_filtered.push(sum);
    }
    d_tuned.forget_before(d_filtered.end() * step - reach);
}

// The mean square points at twice the carrier's phase (Viterbi and Viterbi).
void bpsk_demodulator::remove_phase(std::vector<soft_symbol>& symbols)
{
    constexpr position step = symbol_clock::samples_per_symbol;
    constexpr position reach = carrier_phase_reach * step;
    for (; d_demodulated + step + reach < d_filtered.end(); d_demodulated += step) {
        const complex* samples = &d_filtered[d_demodulated + step / 2 - reach];
        double in_phase = 0, quadrature = 0, product = 0;
        for (std::size_t i = 0; i < d_phase_window.size(); ++i) {
            in_phase += samples[i].real() * samples[i].real() * d_phase_window[i];
            quadrature += samples[i].imag() * samples[i].imag() * d_phase_window[i];
            product += samples[i].real() * samples[i].imag() * d_phase_window[i];
        }
        const complex carrier = std::polar(1.0, std::atan2(2 * product, in_phase - quadrature) / 2);
        d_carrier = (carrier * std::conj(d_carrier)).real() < 0 ? -carrier : carrier;
        for (position i = d_demodulated; i < d_demodulated + step; ++i)
            d_clock.push((d_filtered[i] * std::conj(d_carrier)).real(), in_phase + quadrature,
                         symbols);
    }
    d_filtered.forget_before(d_demodulated - reach);
}

} // namespace gr::orbgrand::receivers
