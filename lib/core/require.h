// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <sstream>
#include <stdexcept>

namespace orbgrand
{

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(Parts... parts)
{
    std::ostringstream message;
    (message << ... << parts);
    throw std::invalid_argument(message.str());
}

//! Throws std::invalid_argument with the parts as its message.
template <class... Parts>
void require(bool holds, Parts... parts)
{
    if (!holds) {
        refuse(parts...);
    }
}

} // namespace orbgrand
