// SPDX-License-Identifier: GPL-3.0-or-later
#include "chain_receiver.h"

#include "coding/helper_threads.h"
#include "coding/report_fields.h"
#include "fault_log.h"
#include "tag_memory.h"

#include <boost/thread/thread.hpp>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <atomic>
#include <future>

namespace gr::orbgrand
{

namespace
{

//! The chain and its next piece of input. A helper thread that was left behind keeps them alive.
struct chain_job {
    explicit chain_job(const chain_settings& settings)
        : receiver(settings.branches, settings.decoding, [this] {
              return abandoned || helpers_are_ending() ||
                     boost::this_thread::interruption_requested();
          })
    {
    }

    void run()
    {
        try {
            receiver.push(samples.data(), samples.size());
            if (is_last)
                receiver.finish();
        } catch (const std::exception& error) {
            fault = error.what();
        }
    }

    chain::receiver receiver;
    std::vector<chain::sample> samples;
    bool is_last = false;
    std::string fault;
    std::atomic<bool> abandoned{false};
};

class chain_receiver_impl final : public chain_receiver
{
public:
    explicit chain_receiver_impl(const chain_settings& settings)
        : gr::block(
              settings.name,
              gr::io_signature::make(1, 1, settings.real ? sizeof(float) : sizeof(gr_complex)),
              gr::io_signature::make(0, 0, 0)),
          d_settings(settings), d_job(std::make_shared<chain_job>(settings)),
          d_min_confidence(settings.decoding.min_confidence),
          d_max_queries(settings.decoding.max_queries)
    {
        message_port_register_out(d_out);
        message_port_register_out(d_failed);
        for (const chain::output_format& format : settings.formats)
            message_port_register_out(pmt::intern(format.port));
    }

    std::uint64_t clean() const override { return d_clean; }
    std::uint64_t recovered() const override { return d_recovered; }
    std::uint64_t rejected() const override { return d_rejected; }

    void set_min_confidence(double min_confidence) override
    {
        chain::candidate_decoder::checked({d_settings.decoding.order, 1, min_confidence});
        d_min_confidence = min_confidence;
    }

    void set_max_queries(std::uint64_t max_queries) override
    {
        chain::candidate_decoder::checked({d_settings.decoding.order, max_queries, 0});
        d_max_queries = max_queries;
    }

    bool stop() override
    {
        d_warnings.finish();
        if (d_items > 0)
            advise();
        return true;
    }

    // The last item is read but left unconsumed until the input ends. That earns a last call, in
    // which the frames that are still inside come out while the blocks downstream are running.
    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = detail()->input(0)->done() || !has_read_first() ? 1 : 2;
    }

    int general_work(int /*noutput_items*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& input,
                     gr_vector_void_star& /*output*/) override
    {
        if (!wait_for_helper())
            return 0;
        const std::size_t first = has_read_first() ? 1 : 0;
        const std::size_t count = std::min<std::size_t>(available[0], piece);
        // `available` may be older than the end that forecast() saw.
        const auto& reader = detail()->input(0);
        d_job->is_last = first == count && reader->done() && reader->items_available() == 1;
        take_input(static_cast<const float*>(input[0]), first, count);
        d_last_read = nitems_read(0) + count - 1;
        consume_each(static_cast<int>(d_job->is_last ? count : count - 1));

        d_job->receiver.set_decoding({d_settings.decoding.order, d_max_queries, d_min_confidence});
        if (d_settings.isolated) {
            run_on_helper();
        } else {
            d_job->run();
            publish_results();
        }
        return 0;
    }

private:
    //! Each piece wakes the blocks before and behind, and has to fit the processor's second cache.
    static constexpr std::size_t piece = 1 << 15;
    //! A stream that has given nothing gets its advice after this many items, or failures.
    static constexpr std::uint64_t patience_items = 1 << 20;
    static constexpr std::uint64_t patience_failures = 10;
    //! Noise may give fewer.
    static constexpr std::uint64_t telling_failures = 3;

    bool has_read_first() { return d_last_read == nitems_read(0); }

    void take_input(const float* values, std::size_t first, std::size_t count)
    {
        // An infinite symbol is a certain bit, but an infinite sample would swamp its neighbours.
        const float infinity = d_settings.sample_rate > 0 ? 0 : std::numeric_limits<float>::max();
        const auto finite = [infinity](float value) {
            const float size = std::abs(value);
            const float substitute = size > 0 ? std::copysign(infinity, value) : 0; // NaN gives 0.
            return size <= std::numeric_limits<float>::max() ? value : substitute;
        };
        std::vector<chain::sample>& samples = d_job->samples;
        samples.resize(count - first);
        if (d_settings.real)
            std::transform(values + first, values + count, samples.begin(), finite);
        else
            std::transform(values + 2 * first, values + 2 * count,
                           reinterpret_cast<float*>(samples.data()), finite);
        d_items += samples.size();

        d_offset_of_place = static_cast<double>(nitems_read(0) + first) -
                            static_cast<double>(d_job->receiver.pushed());
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, first, count);
        for (const gr::tag_t& tag : tags)
            d_tags.add(static_cast<double>(tag.offset) - d_offset_of_place, tag);
    }

    void run_on_helper()
    {
        d_job->abandoned = false;
        const auto done = std::make_shared<std::promise<void>>();
        try {
            start_helper([job = d_job, done] {
                job->run();
                done->set_value();
            });
            d_helper = done->get_future();
            wait_for_helper();
        } catch (const std::exception& error) {
            if (!helpers_are_ending())
                d_warnings.add(std::string("no thread to decode on: ") + error.what());
        }
    }

    //! Returns false if the flowgraph stops first.
    bool wait_for_helper()
    {
        if (!d_helper.valid())
            return true;
        while (d_helper.wait_for(helper_poll_interval) != std::future_status::ready) {
            if (boost::this_thread::interruption_requested()) {
                d_job->abandoned = true;
                return false;
            }
        }
        d_helper.get();
        publish_results();
        return true;
    }

    void publish_results()
    {
        for (const chain::received_frame& frame : d_job->receiver.take_frames())
            publish(frame);
        for (const std::string& warning : d_job->receiver.take_warnings())
            d_warnings.add(warning);
        if (!d_job->fault.empty())
            d_warnings.add(std::exchange(d_job->fault, {}));
        if (!d_is_explained && !d_job->receiver.finding().empty()) {
            d_logger->warn("{}", d_job->receiver.finding());
            d_is_explained = true;
        }
        d_tags.settle(d_job->receiver.settled());
        if (d_items >= patience_items || d_rejected >= patience_failures)
            advise();
    }

    void advise()
    {
        const std::string& advice = d_rejected >= telling_failures ? d_settings.advice_on_failures
                                                                   : d_settings.advice_on_silence;
        if (d_is_explained || d_clean + d_recovered > 0 || advice.empty() ||
            &advice == d_advice_given)
            return;
        d_advice_given = &advice;
        const std::string level =
            d_best_failed_db > 0
                ? " at an Es/N0 of up to " + std::to_string(std::lround(d_best_failed_db)) + " dB"
                : "";
        d_logger->warn("no good frame in {} symbols, and {} failed{}: {}", d_items,
                       d_rejected.load(), level, advice);
    }

    void publish(const chain::received_frame& frame)
    {
        pmt::pmt_t metadata = d_tags.metadata(frame.end);
        // Only a tag can have one of our keys, and looking for it takes longer than all the rest.
        const bool has_tags = !pmt::is_null(metadata);
        const auto add = [&](const pmt::pmt_t& key, const pmt::pmt_t& value) {
            metadata =
                has_tags ? pmt::dict_add(metadata, key, value) : pmt::acons(key, value, metadata);
        };
        const double seconds =
            d_settings.sample_rate > 0 ? frame.start / d_settings.sample_rate : 0;
        if (d_settings.sample_rate > 0)
            add(d_time, pmt::from_double(seconds));
        else
            add(d_offset, pmt::from_uint64(static_cast<std::uint64_t>(
                              std::max(std::ceil(frame.start + d_offset_of_place), 0.0))));
        d_fields.for_each({frame.report, {}}, add);
        for (const auto& [key, value] : frame.extras)
            add(pmt::intern(key), std::holds_alternative<bool>(value)
                                      ? pmt::from_bool(std::get<bool>(value))
                                      : pmt::from_double(std::get<double>(value)));

        const auto send = [&](const pmt::pmt_t& port, const std::vector<std::uint8_t>& bytes) {
            message_port_pub(port, pmt::cons(metadata, pmt::init_u8vector(bytes.size(), bytes)));
        };
        if (!::orbgrand::is_accepted(frame.report.status)) {
            send(d_failed, frame.bytes);
            ++d_rejected;
            d_best_failed_db = std::max<double>(d_best_failed_db, frame.report.snr_db);
            return;
        }
        send(d_out, frame.bytes);
        for (const chain::output_format& format : d_settings.formats)
            if (const pmt::pmt_t port = pmt::intern(format.port);
                !pmt::is_null(message_subscribers(port)))
                send(port, format.encode(frame, seconds));
        ++(frame.report.status == ::orbgrand::status::clean ? d_clean : d_recovered);
    }

    const chain_settings d_settings;
    const std::shared_ptr<chain_job> d_job;
    std::future<void> d_helper;
    std::atomic<double> d_min_confidence;
    std::atomic<std::uint64_t> d_max_queries;

    const pmt::pmt_t d_out = pmt::intern("out");
    const pmt::pmt_t d_failed = pmt::intern("failed");
    const pmt::pmt_t d_time = pmt::intern("time");
    const pmt::pmt_t d_offset = pmt::intern("offset");
    const report_fields d_fields;
    tag_memory d_tags;
    fault_log d_warnings{d_logger, "cannot decode"};
    const std::string* d_advice_given = nullptr;
    bool d_is_explained = false;
    double d_best_failed_db = 0;

    std::optional<std::uint64_t> d_last_read;
    double d_offset_of_place = 0; //!< Takes a place in the chain to one in the stream.
    std::uint64_t d_items = 0;
    std::atomic<std::uint64_t> d_clean = 0;
    std::atomic<std::uint64_t> d_recovered = 0;
    std::atomic<std::uint64_t> d_rejected = 0;
};

} // namespace

chain_receiver::sptr chain_receiver::make(const chain_settings& settings)
{
    return gnuradio::make_block_sptr<chain_receiver_impl>(settings);
}

} // namespace gr::orbgrand
