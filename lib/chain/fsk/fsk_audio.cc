// SPDX-License-Identifier: GPL-3.0-or-later
#include "fsk_signal.h"

#include "dsp/median.h"
#include "dsp/resampler.h"

namespace gr::orbgrand::chain
{

namespace
{

//! The baseline wanders with the tuning, and behind a sound card's coupling capacitor. The noise is
//! a change of phase, so it seesaws. A click is a whole turn of phase, which is 2 amplitudes at a
//! deviation of half the baud rate. The rate is that of the clicks that show no spike.
constexpr symbol_faults fm_faults{0.003F, true, true, 500, 3};

// A click can turn a symbol into a perfect one of the other level, but it is much sharper. These
// are fitted to `benchmarks/fsk_packet.py calibration`.
//! In steps to each side of a symbol's middle: as far as its sum reaches.
constexpr double spike_reach = 2.5;
//! In amplitudes. A spike's height is counted from its symbol's value, but from no more than this.
constexpr double highest_base = 1.5;
//! Roughness is how far the audio usually departs from its symbol's value. A clean signal has this
//! many amplitudes of it.
constexpr double least_roughness = 0.4;
//! Beyond this the tones are close, so a click is large and a small spike says less.
constexpr double close_tones_roughness = 0.6;
//! In roughnesses: noise often reaches this height. Each one more adds so many nats, up to a limit.
constexpr double usual_height = 1.2;
constexpr double nats_per_height = 2.7;
constexpr double surest_spike = 11;
constexpr double deviation_per_median = 1.48; //!< Of Gaussian noise.

//! As weigh_symbols() takes them. level(step) is the audio, on the scale of the symbols' `values`.
template <class Level, class Middle>
std::vector<float> spikes_in(const std::vector<float>& values, Level level, Middle middle_of)
{
    std::vector<double> peaks(values.size()), sizes(values.size()), departures;
    for (std::size_t i = 0; i < values.size(); ++i) {
        sizes[i] = std::abs(values[i]);
        const double middle = middle_of(i);
        for (position step = std::llround(std::ceil(middle - spike_reach));
             static_cast<double>(step) < middle + spike_reach; ++step) {
            const double here = level(step);
            departures.push_back(std::abs(here - values[i]));
            peaks[i] = std::abs(here) > std::abs(peaks[i]) ? here : peaks[i];
        }
    }
    const double amplitude = median(sizes);
    const double roughness =
        std::max(deviation_per_median * median(departures), least_roughness * amplitude);
    std::vector<float> spikes(values.size());
    if (amplitude == 0)
        return spikes;
    const double usual =
        usual_height + std::max(roughness / amplitude - close_tones_roughness, 0.0);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double base = std::min<double>(std::abs(values[i]), highest_base * amplitude);
        const double height = (std::abs(peaks[i]) - base) / roughness;
        const double nats = std::clamp(nats_per_height * (height - usual), 0.0, surest_spike);
        spikes[i] = static_cast<float>(std::copysign(nats, peaks[i]));
    }
    return spikes;
}

//! Its one row is the audio, summed over a symbol.
class fsk_audio final : public fsk_signal
{
public:
    explicit fsk_audio(double samples_per_symbol)
        : d_resampler(samples_per_symbol / steps_per_symbol, 0)
    {
    }

    std::size_t rows() const override { return 1; }

    void push(const sample* samples, std::size_t count, std::vector<float>& columns) override
    {
        d_resampler.push(samples, count, d_audio);
        while (d_sums.end() + 2 < d_audio.end()) {
            const auto at = [&](position step) { return audio(d_sums.end() + step); };
            columns.push_back(
                static_cast<float>(((at(-2) + at(2)) / 2 + at(-1) + at(0) + at(1)) / 4));
            d_sums.push(columns.back());
        }
    }

    fsk_reading read(const fsk_burst& burst) override
    {
        const sync_fit& fit = burst.match.fit;
        std::vector<float> swings(burst.highest() - burst.lowest(), static_cast<float>(fit.offset));
        std::copy_n(&d_sums[burst.lowest()], std::min(burst.highest(), burst.end) - burst.lowest(),
                    swings.begin());
        const frame_clock clock = burst.clock(swings, fit);
        const auto upright = [&](double value) {
            return (value - fit.offset) * std::copysign(1.0, fit.amplitude);
        };
        std::vector<float> values;
        for (std::size_t i = burst.skipped; i < burst.symbols; ++i)
            values.push_back(static_cast<float>(upright(clock.symbol(i))));
        const std::vector<float> spikes = spikes_in(
            values,
            [&](position step) {
                step += burst.first();
                return step < burst.end ? upright(audio(step)) : 0;
            },
            [&](std::size_t i) { return clock.place(static_cast<double>(burst.skipped + i)); });
        const double end = clock.place(static_cast<double>(burst.symbols) - 0.5);
        return {weigh_symbols(values.data(), values.size(), fm_faults, spikes.data()),
                clock.period(), static_cast<double>(burst.first()) + end, fit.amplitude < 0};
    }

    void forget_before(position step) override
    {
        d_sums.forget_before(step);
        d_audio.forget_before(std::min(step, d_sums.end() - 2));
    }

private:
    //! Small enough that no float overflows.
    double audio(position step) const { return d_audio[step].real() / 8; }

    resampler d_resampler;
    sample_window<complex> d_audio{history};
    sample_window<float> d_sums{history};
};

} // namespace

std::unique_ptr<fsk_signal> make_fsk_audio(double samples_per_symbol)
{
    return std::make_unique<fsk_audio>(samples_per_symbol);
}

} // namespace gr::orbgrand::chain
