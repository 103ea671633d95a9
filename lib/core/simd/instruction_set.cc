// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/instruction_set.h"

#include <cstdint>
#include <stdexcept>

#include <hwy/targets.h>

namespace orbgrand
{
namespace
{

constexpr std::int64_t portable = HWY_SCALAR | HWY_EMU128;

#if HWY_ARCH_ARM_A64 && !defined(HWY_NEON_WITHOUT_AES)
// Old Highway takes NEON only together with AES, which a Raspberry Pi 4 lacks and no kernel uses.
[[gnu::constructor]] void allow_neon_without_aes()
{
    hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() | HWY_NEON);
}
#endif

const std::vector<std::int64_t>& vector_targets()
{
    static const std::vector<std::int64_t> targets = [] {
        std::vector<std::int64_t> found;
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            if ((target & portable) == 0) {
                found.push_back(target);
            }
        }
        return found;
    }();
    return targets;
}

std::string name_of(std::int64_t target)
{
    return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target);
}

} // namespace

std::vector<std::string> instruction_sets()
{
    std::vector<std::string> names;
    for (const std::int64_t target : vector_targets()) {
        names.push_back(name_of(target));
    }
    names.emplace_back("portable");
    return names;
}

void use_instruction_set(const std::string& name)
{
    std::int64_t allowed = name == "portable" ? portable : 0;
    for (const std::int64_t target : vector_targets()) {
        if (allowed != 0 ? allowed != portable : name == name_of(target)) {
            allowed |= target | portable;
        }
    }
    if (allowed == 0) {
        throw std::invalid_argument("this machine has no instruction set '" + name + "'");
    }
    hwy::SetSupportedTargetsForTest(allowed);
}

} // namespace orbgrand
