// SPDX-License-Identifier: GPL-3.0-or-later
#include <orbgrand/checker.h>

#include <algorithm>

namespace orbgrand
{

checker::~checker() = default;

void checker::extract_message(const std::uint8_t* word, std::size_t n, std::uint8_t* message) const
{
    std::copy_n(word, n, message);
}

} // namespace orbgrand
