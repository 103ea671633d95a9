// SPDX-License-Identifier: GPL-3.0-or-later
// The generators that go by Hamming weight: GRAND and SRGRAND.
#include "generators/landslide.h"
#include "require.h"
#include "search/signature_screen.h"
#include "simd/ramps.h"

#include <limits>

namespace orbgrand
{
namespace
{

class combination_walk
{
public:
    combination_walk(std::size_t n, pattern_sink& sink)
        : d_n(n), d_sink(sink), d_screen(sink.screen())
    {
        if (d_screen != nullptr && !d_screen->usable()) {
            d_screen = nullptr;
        }
    }

    //! Queries every way to place the flips from `placed` to w - 1 at `start` or later.
    bool query_all(std::size_t w, std::size_t placed, std::size_t start, std::uint32_t prefix)
    {
        const bool last = placed + 1 == w;
        if (last && d_screen != nullptr &&
            d_screen->rules_out(prefix, {d_screen->signatures() + start, d_n - start})) {
            return true;
        }
        for (std::size_t place = start; place + w - placed <= d_n; ++place) {
            d_flips[placed] = static_cast<rank>(place);
            const std::uint32_t longer = d_screen ? prefix ^ d_screen->signatures()[place] : 0;
            if (!(last ? d_sink.query(d_flips.data(), w)
                       : query_all(w, placed + 1, place + 1, longer))) {
                return false;
            }
        }
        return true;
    }

private:
    std::size_t d_n;
    pattern_sink& d_sink;
    signature_screen* d_screen;
    pattern d_flips{};
};

class grand : public weight_generator
{
public:
    weight_shape shape() const override { return weight_shape::ascending; }
    bool coarsens() const override { return true; }

    void coarsen(float* reliabilities, std::size_t n) const override
    {
        harden(reliabilities, n, std::numeric_limits<float>::max());
    }

    void weigh(const float* /*reliabilities*/, std::size_t n, float* weights) const override
    {
        fill_ramp(weights, n, 1, 0);
    }

    void generate(const float* /*reliabilities*/, std::size_t n, pattern_sink& sink) const override
    {
        combination_walk walk(n, sink);
        for (std::size_t w = 1; w <= std::min(n, max_flips); ++w) {
            if (sink.wants(w) && !walk.query_all(w, 0, 0, 0)) {
                return;
            }
        }
    }

protected:
    //! Bits up to `limit` become alike, so that not even ties use soft values, save that erasures
    //! go first. The others are barred.
    static void harden(float* reliabilities, std::size_t n, float limit)
    {
        std::transform(reliabilities, reliabilities + n, reliabilities, [limit](float value) {
            return value > limit ? std::numeric_limits<float>::infinity() : value > 0 ? 1.0F : 0.0F;
        });
    }
};

class srgrand final : public grand
{
public:
    explicit srgrand(float threshold) : d_threshold(threshold)
    {
        require(threshold >= 0 && std::isfinite(threshold), "the threshold is ", threshold,
                ", but must be a finite number of at least 0");
    }

    void coarsen(float* reliabilities, std::size_t n) const override
    {
        double sum = 0;
        double count = 0;
        for (std::size_t i = 0; i < n; ++i) {
            if (std::isfinite(reliabilities[i])) {
                sum += reliabilities[i];
                ++count;
            }
        }
        const double limit = d_threshold * sum / std::max(count, 1.0);
        harden(reliabilities, n,
               static_cast<float>(std::min<double>(limit, std::numeric_limits<float>::max())));
    }

private:
    float d_threshold;
};

} // namespace

std::shared_ptr<weight_generator> make_grand() { return std::make_shared<grand>(); }

std::shared_ptr<weight_generator> make_srgrand(float threshold)
{
    return std::make_shared<srgrand>(threshold);
}

} // namespace orbgrand
