// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <orbgrand/checker.h>

PYBIND11_MODULE(_core, module)
{
    module.attr("MAX_LENGTH") = orbgrand::max_length;
    module.attr("MAX_PARITY_BITS") = orbgrand::max_parity_bits;
    orbgrand::bindings::bind_checkers(module);
    orbgrand::bindings::bind_generators(module);
    orbgrand::bindings::bind_decoder(module);
    orbgrand::bindings::bind_measuring(module);
}
