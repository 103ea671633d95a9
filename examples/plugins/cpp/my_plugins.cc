// SPDX-License-Identifier: GPL-3.0-or-later
// A generator and a checker in C++, as a Python module whose objects every decoder takes.
#include <orbgrand/checker.h>
#include <orbgrand/generator.h>

#include <pybind11/pybind11.h>

#include <cmath>

namespace
{

//! Weighs a bit by the square root of its rank, which follows the reliabilities at a high SNR.
class root_of_rank final : public orbgrand::weight_generator
{
public:
    void weigh(const float* /*reliabilities*/, std::size_t n, float* weights) const override
    {
        for (std::size_t i = 0; i < n; ++i) {
            weights[i] = std::sqrt(static_cast<float>(i + 1));
        }
    }

    orbgrand::weight_shape shape() const override { return orbgrand::weight_shape::ascending; }
};

//! Frames of any length whose 16-bit words add up to a multiple of 65,536: not a linear code.
class word_sum final : public orbgrand::checker
{
public:
    std::size_t length() const override { return orbgrand::any_length; }
    double check_bits() const override { return 16; }

    bool accepts(const std::uint8_t* word, std::size_t n) const override
    {
        std::uint16_t sum = 0;
        for (std::size_t i = 0; i < n; ++i) {
            sum += word[i] << (15 - i % 16);
        }
        return sum == 0;
    }
};

} // namespace

PYBIND11_MODULE(my_plugins, module)
{
    namespace py = pybind11;
    py::module_::import("orbgrand"); // It registers the base classes.
    py::class_<root_of_rank, orbgrand::weight_generator, std::shared_ptr<root_of_rank>>(
        module, "RootOfRank")
        .def(py::init<>());
    py::class_<word_sum, orbgrand::checker, std::shared_ptr<word_sum>>(module, "WordSum")
        .def(py::init<>());
}
