// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bits.h"

#include <new>
#include <vector>

namespace orbgrand
{

//! Kernels work on blocks of this many values, whatever the vector width, so that query counts
//! and rounding are the same on every instruction set.
constexpr std::size_t block_size = 16;

//! Whole cache lines suit vector loads, and keep one thread's writes off another's data.
template <class T>
struct cache_line_allocator {
    using value_type = T;
    static constexpr std::align_val_t alignment{64};

    cache_line_allocator() = default;
    template <class U>
    explicit cache_line_allocator(const cache_line_allocator<U>& /*other*/)
    {
    }

    T* allocate(std::size_t count)
    {
        return static_cast<T*>(::operator new(round_up(count * sizeof(T), 64), alignment));
    }
    void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
    bool operator==(const cache_line_allocator& /*other*/) const { return true; }
    bool operator!=(const cache_line_allocator& /*other*/) const { return false; }
};

template <class T>
using lane_buffer = std::vector<T, cache_line_allocator<T>>;

//! The size of a buffer of n values that kernels may sort, and read or write a block beyond.
constexpr std::size_t padded(std::size_t n) { return round_up(n, 256) + block_size; }

} // namespace orbgrand
