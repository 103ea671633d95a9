// SPDX-License-Identifier: GPL-3.0-or-later
#include "tone_detector.h"

#include "dsp/median.h"

#include <algorithm>
#include <array>
#include <functional>
#include <tuple>

namespace gr::orbgrand::chain
{

namespace
{

//! In bauds. From here on, filters that are bent wrongly are too far off to be tuned. So a sender
//! with a Gaussian filter and one without are both tried.
constexpr double wide_deviation = 1.2;
constexpr std::array wide_bends{0.06, 0.25};
//! A bent signal spends most of its time short of its tones, by this share for each of the bend.
constexpr double shortfall_per_bend = 0.3;
//! From rough tones, for close and for wide ones.
constexpr int close_tunings = 2;
constexpr int wide_tunings = 4;
//! The sender is measured anew about this often, in symbols, to follow a drift or a fade.
constexpr long stretch_symbols = 128;
//! A measurement weighs against its last value as if that came from so many symbols.
constexpr double prior_symbols = 1.5;
//! The phase counts for nothing if its steps agree this little, and in full if this much.
constexpr double unsteady = 0.55;
constexpr double steady = 0.85;
//! The noise near a symbol weighs against the stretch's as if that came from so many symbols.
constexpr double noise_prior_symbols = 12;
//! The sender is measured on the very symbols that are judged, and close tones go wrong in pairs.
//! With so much more noise the confidence holds (`benchmarks/fsk_packet.py calibration`).
constexpr double usual_noise_margin = 1.2;
constexpr double paired_noise_margin = 1.4;
constexpr double paired_deviation = 0.35; //!< In bauds. Below this, errors come in pairs.
//! No bit is surer than this, so that interference costs a guess and not the frame.
constexpr double surest_llr = 13;
//! If every LLR of a stretch is above this, a better model could gain nothing.
constexpr float beyond_doubt = 8;
//! The best of the filters finds an Es/N0 of up to this in noise alone.
constexpr double snr_of_noise = 1.5;

//! The symbols to each side that are added in phase.
constexpr long reach = 2;

//! What the burst has shown of its sender.
struct sender {
    tone_shape tones;
    //! What the tones leave unexplained of the step in phase between two symbols, by their bits.
    std::array<complex, 4> steps{1, 1, 1, 1};
    double steadiness = 0;
    double amplitude = 0; //!< Of a filter's output.
    double noise = 0;     //!< The power of the noise in it.
};

//! The filters' outputs over some symbols, added with their phases and without.
struct path {
    complex sum;
    double sizes = 0;

    path operator+(const path& other) const { return {sum + other.sum, sizes + other.sizes}; }
    path turned(complex turn) const { return {product(sum, turn), sizes}; }
    double length(double steadiness) const { return sizes + steadiness * (magnitude(sum) - sizes); }
};

//! The paths through two symbols. Of the four bits that shape them, only the three that are nearest
//! to the symbol in question stay open.
struct pair_paths {
    by_pattern<path> before; //!< For the symbol behind the two, with the phase of its start.
    by_pattern<path> after;  //!< For the symbol before them, with the phase of its end.

    //! `links` take a symbol's phase to the next one's.
    pair_paths(const by_pattern<path>& first,
               const by_pattern<path>& second,
               const by_pattern<complex>& links,
               double steadiness)
    {
        std::array<path, 2 * patterns> both;
        std::array<double, 2 * patterns> lengths{};
        for (unsigned bits = 0; bits < 2 * patterns; ++bits) {
            both[bits] = first[bits >> 1].turned(links[bits >> 1]) + second[bits % patterns];
            lengths[bits] = both[bits].length(steadiness);
        }
        const auto longer = [&](unsigned one, unsigned other) -> const path& {
            return both[one + (other - one) * (lengths[other] > lengths[one])];
        };
        for (unsigned bits = 0; bits < patterns; ++bits) {
            before[bits] = longer(bits, bits + patterns).turned(links[bits]);
            after[bits] = longer(2 * bits, 2 * bits + 1).turned(std::conj(links[bits]));
        }
    }
};

//! The length of the best path through five symbols, with a 0 in the middle and with a 1.
std::array<double, 2> best_paths(const by_pattern<path>& before,
                                 const by_pattern<path>& middle,
                                 const by_pattern<path>& after,
                                 const by_pattern<complex>& links,
                                 double steadiness)
{
    std::array<double, 2> best{};
    for (unsigned bits = 0; bits < 2 * patterns; ++bits) {
        const unsigned own = bits >> 1;
        const path rest = middle[own] + after[bits % patterns].turned(std::conj(links[own]));
        double& longest = best[own >> 1 & 1];
        for (const unsigned earlier : {0, 4})
            longest = std::max(longest, (before[earlier | own >> 1] + rest).length(steadiness));
    }
    return best;
}

//! Works on the symbols from `first` to before `last`.
class stretch
{
public:
    stretch(timed_burst& burst, long first, long last)
        : d_burst(burst), d_first(first), d_last(last)
    {
    }

    void tune(sender& model, int times) const
    {
        std::vector<unsigned> bits;
        for (long k = d_first; k < d_last; ++k)
            bits.push_back(pattern_at(k));
        for (int i = 0; i < times; ++i)
            model.tones =
                tone_filters(model.tones, d_burst.samples_per_symbol).tuned(symbol(d_first), bits);
    }

    //! Measures all but the tones. Returns the energy that the model explains.
    double measure(sender& model) const
    {
        const tone_filters filters(model.tones, d_burst.samples_per_symbol);
        const std::vector<halves> outputs = guessed_outputs(filters);
        std::array<complex, 4> steps{};
        std::array<double, 4> sizes{};
        double power = 0;
        for (long k = d_first; k < d_last; ++k) {
            const complex here = outputs[k - d_first].whole();
            power += std::norm(here);
            if (k + 1 == d_last)
                break;
            const unsigned bits = pattern_at(k);
            const complex expected = product(here, filters.advance(bits));
            const complex step = product(outputs[k + 1 - d_first].whole(), std::conj(expected));
            steps[bits & 3] += step;
            sizes[bits & 3] += magnitude(step);
        }
        model.noise = usual_noise(outputs);
        model.amplitude = std::sqrt(std::max(power / size() - model.noise, 0.0));

        const double prior = prior_symbols * power / size();
        double explained = power;
        for (unsigned bits = 0; bits < steps.size(); ++bits) {
            explained += magnitude(steps[bits]);
            model.steps[bits] = std::polar(1.0, std::arg(steps[bits] + prior * model.steps[bits]));
        }
        // A sender that switches between two oscillators jumps only where the bit changes.
        const auto agreement = [&](unsigned one, unsigned other) {
            return (magnitude(steps[one]) + magnitude(steps[other]) + prior) /
                   (sizes[one] + sizes[other] + prior);
        };
        const double left_by_noise = std::exp(-model.noise * size() / (2 * power));
        const double steadiness = std::min(agreement(0, 3), agreement(1, 2)) / left_by_noise;
        model.steadiness =
            power > 0 ? std::clamp((steadiness - unsteady) / (steady - unsteady), 0.0, 1.0) : 0;
        return explained;
    }

    //! Writes the LLRs, and makes them the guesses. Returns whether they leave no doubt.
    bool detect(const sender& model, float* llrs)
    {
        const tone_filters filters(model.tones, d_burst.samples_per_symbol);
        by_pattern<complex> links;
        for (unsigned bits = 0; bits < patterns; ++bits)
            links[bits] = filters.advance(bits) * model.steps[bits & 3];
        const long count = d_last - d_first;
        std::vector<by_pattern<path>> outputs(count + 2 * reach);
        std::vector<double> noises(outputs.size(), model.noise);
        for (long k = std::max(d_first - reach, 0L); k < std::min(d_last + reach, end()); ++k) {
            double best = -1;
            for (unsigned bits = 0; bits < patterns; ++bits) {
                const halves output = filters(symbol(k), bits);
                const double size = magnitude(output.whole());
                outputs[k - d_first + reach][bits] = {output.whole(), size};
                if (size > best)
                    std::tie(best, noises[k - d_first + reach]) = std::pair(size, output.noise());
            }
        }
        std::vector<pair_paths> pairs;
        pairs.reserve(outputs.size());
        for (std::size_t i = 0; i + 1 < outputs.size(); ++i)
            pairs.emplace_back(outputs[i], outputs[i + 1], links, model.steadiness);
        const double margin = std::abs(model.tones.deviation) < paired_deviation
                                  ? paired_noise_margin
                                  : usual_noise_margin;
        const double least_noise = model.amplitude * model.amplitude / (2 * highest_trusted_snr);
        for (long i = 0; i < count; ++i) {
            const auto [zero, one] =
                best_paths(pairs[i].before, outputs[i + reach], pairs[i + reach + 1].after, links,
                           model.steadiness);
            const double amplitude =
                std::min(model.amplitude, std::max(zero, one) / (2 * reach + 1));
            const double nearby = noises[i + reach - 1] + noises[i + reach] + noises[i + reach + 1];
            const double local =
                (noise_prior_symbols * model.noise + nearby) / (noise_prior_symbols + 3);
            const double noise = std::max(margin * local, least_noise);
            const double llr = noise > 0 ? 2 * amplitude * (one - zero) / noise : 0;
            llrs[d_first + i] = static_cast<float>(std::clamp(llr, -surest_llr, surest_llr));
            d_burst.guesses[d_first + i] = one > zero;
        }
        return std::all_of(llrs + d_first, llrs + d_last,
                           [](float llr) { return std::abs(llr) > beyond_doubt; });
    }

    double size() const { return static_cast<double>(d_last - d_first); }

private:
    long end() const { return static_cast<long>(d_burst.guesses.size()); }
    const complex* symbol(long k) const { return &d_burst.samples[k * d_burst.samples_per_symbol]; }

    unsigned pattern_at(long k) const
    {
        const auto& bits = d_burst.guesses;
        return bits[std::max(k - 1, 0L)] << 2 | bits[k] << 1 | bits[std::min(k + 1, end() - 1)];
    }

    std::vector<halves> guessed_outputs(const tone_filters& filters) const
    {
        std::vector<halves> outputs(d_last - d_first);
        for (long k = d_first; k < d_last; ++k)
            outputs[k - d_first] = filters(symbol(k), pattern_at(k));
        return outputs;
    }

    //! The mean, with each pulse of interference cut down to what noise can reach.
    static double usual_noise(const std::vector<halves>& outputs)
    {
        constexpr double highest_over_median = 8;
        std::vector<double> noises(outputs.size());
        std::transform(outputs.begin(), outputs.end(), noises.begin(), std::mem_fn(&halves::noise));
        const double highest = highest_over_median * median(noises);
        double sum = 0;
        for (const double noise : noises)
            sum += std::min(noise, highest);
        return sum / static_cast<double>(noises.size());
    }

    timed_burst& d_burst;
    const long d_first;
    const long d_last;
};

sender first_model(const stretch& part, const tone_shape& rough)
{
    sender best{rough};
    if (std::abs(rough.deviation) < wide_deviation) {
        part.tune(best, close_tunings);
        part.measure(best);
        return best;
    }
    double most = -1;
    for (const double bend : wide_bends) {
        sender model{{rough.centre, rough.deviation * (1 + shortfall_per_bend * bend), bend}};
        part.tune(model, wide_tunings);
        if (const double explained = part.measure(model); explained > most)
            std::tie(most, best) = std::pair(explained, model);
    }
    return best;
}

} // namespace

weighed_bits detect_tones(timed_burst& burst)
{
    const auto count = static_cast<long>(burst.guesses.size());
    const long stretches = std::max(count / stretch_symbols, 1L);
    weighed_bits weighed{std::vector<float>(count)};
    float* const llrs = weighed.llrs.data();
    sender model;
    double mean_snr = 0;
    for (long index = 0; index < stretches; ++index) {
        stretch part(burst, count * index / stretches, count * (index + 1) / stretches);
        if (index == 0)
            model = first_model(part, burst.tones);
        const bool is_sure = part.detect(model, llrs);
        part.tune(model, 1);
        part.measure(model);
        if (index == 0)
            burst.tones = model.tones;
        if (!is_sure)
            part.detect(model, llrs);
        const double snr = model.noise > 0 ? model.amplitude * model.amplitude / model.noise : 0;
        mean_snr += snr / static_cast<double>(stretches);
        weighed.signal_evidence +=
            part.size() * std::max(std::log((1 + snr) / (1 + snr_of_noise)), 0.0);
    }
    weighed.snr_db = static_cast<float>(10 * std::log10(std::clamp(mean_snr, 1e-6, 1e6)));
    return weighed;
}

} // namespace gr::orbgrand::chain
