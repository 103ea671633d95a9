// SPDX-License-Identifier: GPL-3.0-or-later
// For the tests and the benchmarks.
#include "bindings.h"

#include "simd/hard_bits.h"
#include "simd/instruction_set.h"

#include <orbgrand/decoder.h>

#include <chrono>

namespace orbgrand::bindings
{
namespace
{

//! The least that any decoder must do: read soft values and write hard bits.
void hard_decisions(const py::buffer& soft_values, std::size_t n, const py::buffer& hard_bits)
{
    const array_view<const float> soft(soft_values);
    const array_view<std::uint8_t> bits(hard_bits);
    require(n >= 1 && n <= max_length, "n is ", n, ", but must be from 1 to ", max_length);
    bits.expect(soft.size());
    std::array<std::uint64_t, words_for(max_length)> packed;
    for (std::size_t start = 0; start + n <= soft.size(); start += n) {
        decide(soft.data() + start, n, {}, packed.data());
        unpack_bits(packed.data(), n, bits.data() + start);
    }
}

std::vector<double> time_frames(decoder& worker, const py::buffer& soft_values, std::size_t n)
{
    using clock = std::chrono::steady_clock;
    const array_view<const float> soft(soft_values);
    std::vector<std::uint8_t> message(worker.code()->message_length(n));
    std::vector<double> seconds;
    for (std::size_t start = 0; start + n <= soft.size(); start += n) {
        const auto begun = clock::now();
        worker.decode(soft.data() + start, n, message.data());
        seconds.push_back(std::chrono::duration<double>(clock::now() - begun).count());
    }
    return seconds;
}

} // namespace

void bind_measuring(py::module_& module)
{
    module.def("instruction_sets", &instruction_sets);
    module.def("use_instruction_set", &use_instruction_set);
    module.def("hard_decisions", &hard_decisions);
    module.def("time_frames", &time_frames);
}

} // namespace orbgrand::bindings
