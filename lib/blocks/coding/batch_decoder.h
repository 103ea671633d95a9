// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "helper_threads.h"

namespace gr::orbgrand
{

//! The kernel under every decoder block: soft values in, bits and reports out, on whichever
//! threads suit. It never throws on data, and gives up at once when the flowgraph stops.
class batch_decoder
{
public:
    //! `poll` is called on the block's thread during a long search.
    batch_decoder(const ::orbgrand::decoder& prototype,
                  const decoding_options& options,
                  const gr::logger_ptr& logger,
                  const std::optional<::orbgrand::crc>& crc = {},
                  std::function<void()> poll = {});

    decoding_setup& setup() const { return *d_setup; }

    //! Writes output_bits(n) bits a frame, one to a byte. Returns the number of frames decoded,
    //! which falls short only if the flowgraph is stopping.
    std::size_t decode(const float* soft, std::size_t n, std::size_t frames, std::uint8_t* bits);
    std::size_t
    decode(const std::int8_t* soft, std::size_t n, std::size_t frames, std::uint8_t* bits);

    //! Of the last call's frames.
    const frame_result& result(std::size_t frame) const { return d_results[frame]; }

private:
    template <class Soft>
    const float* converted(const Soft* soft, std::size_t count);
    std::size_t run(const float* soft, std::size_t n, std::size_t frames, std::uint8_t* bits);

    const std::shared_ptr<decoding_setup> d_setup;
    const std::function<bool()> d_stopping;
    frame_decoder d_own;
    helper_threads d_helpers;
    std::vector<float> d_soft;
    std::vector<frame_result> d_results;
};

} // namespace gr::orbgrand
