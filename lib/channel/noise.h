// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>

//! Random streams without state. A value depends on its key and its position alone, so a stream can
//! be cut into any pieces, on any machine. Keys that differ in any bit give independent streams.
namespace orbgrand::channel
{

//! Fair bits, one to a byte. They share their source with the noise: give them another key.
void random_bits(std::uint64_t key, std::uint64_t position, std::uint8_t* bits, std::size_t count);

//! Gaussian noise of mean 0 and standard deviation sigma. The tails reach 7.5 sigma.
void gaussian(
    std::uint64_t key, std::uint64_t position, float sigma, float* out, std::size_t count);

//! The same noise, plus `amplitude` for each bit 1 and minus `amplitude` for each bit 0.
void noisy_bpsk(std::uint64_t key,
                std::uint64_t position,
                const std::uint8_t* bits,
                float amplitude,
                float sigma,
                float* out,
                std::size_t count);

} // namespace orbgrand::channel
