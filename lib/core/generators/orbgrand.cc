// SPDX-License-Identifier: GPL-3.0-or-later
#include "generators/line_patterns.h"
#include "simd/ramps.h"

namespace orbgrand
{
namespace
{

class basic_orbgrand final : public weight_generator
{
public:
    weight_shape shape() const override { return weight_shape::ascending; }

    void weigh(const float* /*reliabilities*/, std::size_t n, float* weights) const override
    {
        fill_ramp(weights, n, 1, 1);
    }

    void generate(const float* /*reliabilities*/, std::size_t n, pattern_sink& sink) const override
    {
        generate_for_one_line({0, static_cast<std::int64_t>(n), 0, 1}, sink);
    }
};

class full_orbgrand final : public weight_generator
{
public:
    explicit full_orbgrand(line_options options) : d_options(std::move(options))
    {
        validate(d_options);
    }

    weight_shape shape() const override
    {
        return d_options.divisible ? weight_shape::arbitrary : weight_shape::first_is_lightest;
    }

    void weigh(const float* reliabilities, std::size_t n, float* weights) const override
    {
        line_model model;
        fit_lines(reliabilities, n, d_options, model);
        for (const line& segment : model) {
            fill_ramp(weights + segment.start, segment.stop - segment.start,
                      static_cast<float>(segment.first_weight()),
                      static_cast<float>(segment.slope));
        }
    }

    void generate(const float* reliabilities, std::size_t n, pattern_sink& sink) const override
    {
        line_model model;
        fit_lines(reliabilities, n, d_options, model);
        if (model.count == 1) {
            generate_for_one_line(model.lines[0], sink);
        } else {
            generate_by_integer_splitting(model, sink);
        }
    }

private:
    line_options d_options;
};

} // namespace

std::shared_ptr<weight_generator> make_basic_orbgrand()
{
    return std::make_shared<basic_orbgrand>();
}

std::shared_ptr<weight_generator> make_full_orbgrand(const line_options& options)
{
    return std::make_shared<full_orbgrand>(options);
}

} // namespace orbgrand
