// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "simd/hard_bits.h"
#include "simd/instruction_set.h"

#include <orbgrand/checker.h>

namespace orbgrand::bindings
{
namespace
{

//! The least that any decoder must do, for benchmarks: read soft values and write hard bits.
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

} // namespace

PYBIND11_MODULE(_core, module)
{
    module.attr("MAX_LENGTH") = max_length;
    module.attr("MAX_PARITY_BITS") = max_parity_bits;
    bind_checkers(module);
    bind_generators(module);
    bind_decoder(module);
    module.def("instruction_sets", &instruction_sets);
    module.def("use_instruction_set", &use_instruction_set);
    module.def("hard_decisions", &hard_decisions);
}

} // namespace orbgrand::bindings
