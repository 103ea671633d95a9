// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "generators/line_fit.h"
#include "search/ranking.h"

#include <orbgrand/checker.h>

namespace orbgrand::bindings
{
namespace
{

class python_weights final : public weight_generator
{
public:
    explicit python_weights(py::function weigh) : d_weigh(std::move(weigh)) {}

    void weigh(const float* reliabilities, std::size_t n, float* weights) const override
    {
        const py::gil_scoped_acquire gil;
        const array_view<const float> result(d_weigh(reliabilities, n));
        result.expect(n);
        std::copy_n(result.data(), result.size(), weights);
    }

private:
    callback d_weigh;
};

class python_patterns final : public generator
{
public:
    explicit python_patterns(py::function generate) : d_generate(std::move(generate)) {}

    void generate(const float* reliabilities, std::size_t n, pattern_sink& sink) const override
    {
        const py::gil_scoped_acquire gil;
        for (const py::handle item : d_generate(reliabilities, n)) {
            const auto flips = item.cast<std::vector<rank>>();
            if (!sink.query(flips.data(), flips.size())) {
                return;
            }
        }
    }

private:
    callback d_generate;
};

class pattern_writer final : public pattern_sink
{
public:
    pattern_writer(const ranking& order, std::size_t n, std::size_t limit)
        : d_order(order), d_n(n), d_limit(limit), d_rows(n, 0)
    {
    }

    bool query(const rank* flips, std::size_t count) override
    {
        const bool possible = std::all_of(flips, flips + count,
                                          [this](rank place) { return place < d_order.size(); });
        if (possible && wants_more()) {
            d_rows.resize(d_rows.size() + d_n);
            std::for_each(flips, flips + count, [this](rank place) {
                d_rows[d_rows.size() - d_n + d_order.position(place)] = 1;
            });
        }
        return wants_more();
    }

    bool wants_more() const { return d_rows.size() / d_n < d_limit; }
    const std::string& rows() const { return d_rows; }

private:
    const ranking& d_order;
    std::size_t d_n;
    std::size_t d_limit;
    std::string d_rows;
};

ranking rank_values(const array_view<const float>& values, const generator& order)
{
    require(values.size() >= 1 && values.size() <= max_length, "there are ", values.size(),
            " reliabilities, but there must be from 1 to ", max_length);
    ranking ranks;
    ranks.resize(values.size());
    ranks.load(values.data(), order);
    ranks.sort();
    return ranks;
}

py::bytearray list_patterns(const generator& order, const py::buffer& buffer, std::size_t limit)
{
    const array_view<const float> values(buffer);
    const ranking ranks = rank_values(values, order);
    pattern_writer writer(ranks, values.size(), limit);
    if (ranks.size() > 0 && writer.wants_more()) {
        order.generate(ranks.magnitudes(), ranks.size(), writer);
    }
    return py::bytearray(writer.rows());
}

py::list list_lines(const py::buffer& buffer, const line_options& options)
{
    const ranking ranks =
        rank_values(array_view<const float>(buffer), *make_full_orbgrand(options));
    line_model model{};
    if (ranks.size() > 0) {
        fit_lines(ranks.magnitudes(), ranks.size(), options, model);
    }
    py::list lines;
    for (const line& fit : model) {
        lines.append(py::make_tuple(fit.start, fit.stop, fit.offset, fit.slope, model.quantum));
    }
    return lines;
}

} // namespace

void bind_generators(py::module_& module)
{
    py::class_<generator, std::shared_ptr<generator>>(module, "Generator")
        .def("patterns", &list_patterns);
    const py::class_<weight_generator, generator, std::shared_ptr<weight_generator>> weighted(
        module, "WeightGenerator");
    py::class_<line_options>(module, "LineOptions")
        .def(py::init<std::size_t, bool, std::vector<std::size_t>>());

    module.def("grand", &make_grand);
    module.def("srgrand", &make_srgrand);
    module.def("basic_orbgrand", &make_basic_orbgrand);
    module.def("full_orbgrand", &make_full_orbgrand);
    module.def("sgrand", &make_sgrand);
    module.def("ilwo", &make_ilwo);
    module.def("fit_lines", &list_lines);
    module.def("python_weights", [](py::function weigh) -> std::shared_ptr<weight_generator> {
        return std::make_shared<python_weights>(std::move(weigh));
    });
    module.def("python_patterns", [](py::function generate) -> std::shared_ptr<generator> {
        return std::make_shared<python_patterns>(std::move(generate));
    });
}

} // namespace orbgrand::bindings
