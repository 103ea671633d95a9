// SPDX-License-Identifier: GPL-3.0-or-later
// For tests and benchmarks: which kernels run.
#pragma once

#include <string>
#include <vector>

namespace orbgrand
{

//! Those that this build and this processor share, best first. The last is "portable".
std::vector<std::string> instruction_sets();

//! Holds for the whole process, and must not change while a decoder runs.
void use_instruction_set(const std::string& name);

} // namespace orbgrand
