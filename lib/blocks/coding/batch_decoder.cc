// SPDX-License-Identifier: GPL-3.0-or-later
#include "batch_decoder.h"

#include <boost/thread/thread.hpp>

namespace gr::orbgrand
{

namespace
{

//! Starting threads pays only for a batch that has already cost this many queries.
constexpr std::uint64_t queries_worth_threads = 20'000;
//! A frame that ends before the core's first poll takes a millisecond at most.
constexpr std::size_t frames_between_polls = 16;

} // namespace

batch_decoder::batch_decoder(const ::orbgrand::decoder& prototype,
                             const decoding_options& options,
                             const gr::logger_ptr& logger,
                             const std::optional<::orbgrand::crc>& crc,
                             std::function<void()> poll)
    : d_setup(std::make_shared<decoding_setup>(prototype, options, crc, logger)),
      d_stopping([poll = std::move(poll)] {
          if (poll)
              poll();
          return boost::this_thread::interruption_requested();
      }),
      d_own(d_setup, d_stopping), d_helpers(d_setup)
{
}

template <class Soft>
const float* batch_decoder::converted(const Soft* soft, std::size_t count)
{
    d_soft.resize(count);
    const float sign = d_setup->options.invert ? -1.0F : 1.0F;
    std::transform(soft, soft + count, d_soft.begin(), [sign](Soft value) { return sign * value; });
    return d_soft.data();
}

std::size_t
batch_decoder::decode(const float* soft, std::size_t n, std::size_t frames, std::uint8_t* bits)
{
    return run(d_setup->options.invert ? converted(soft, n * frames) : soft, n, frames, bits);
}

std::size_t batch_decoder::decode(const std::int8_t* soft,
                                  std::size_t n,
                                  std::size_t frames,
                                  std::uint8_t* bits)
{
    return run(converted(soft, n * frames), n, frames, bits);
}

std::size_t
batch_decoder::run(const float* soft, std::size_t n, std::size_t frames, std::uint8_t* bits)
{
    d_results.resize(frames);
    const decoding_options& options = d_setup->options;
    const std::size_t bits_per_frame = d_setup->output_bits(n);
    std::uint64_t queries = 0;
    for (std::size_t frame = 0; frame < frames; ++frame, soft += n, bits += bits_per_frame) {
        if (options.isolated || (options.threads > 1 && queries > queries_worth_threads)) {
            const batch rest{soft, n, frames - frame, bits, &d_results[frame]};
            return d_helpers.decode(rest, d_stopping) ? frames : frame;
        }
        const bool poll_now = (frame + 1) % frames_between_polls == 0;
        if ((poll_now && d_stopping()) || !d_own.decode(soft, n, bits, d_results[frame]))
            return frame;
        queries += d_results[frame].report.queries;
    }
    return frames;
}

} // namespace gr::orbgrand
