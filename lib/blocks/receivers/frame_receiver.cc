// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/orbgrand/frame_receiver.h>

#include "coding/report_fields.h"
#include "fault_log.h"
#include "protocol.h"

#include <boost/thread/thread.hpp>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <atomic>

namespace gr::orbgrand
{

namespace
{

class frame_receiver_impl final : public frame_receiver
{
public:
    template <class Settings, class Make>
    frame_receiver_impl(const std::string& name,
                        bool real,
                        const char* export_port,
                        const Settings& settings,
                        const receiver_decoding& decoding,
                        Make make_protocol)
        : gr::block(name,
                    gr::io_signature::make(1, 1, real ? sizeof(float) : sizeof(gr_complex)),
                    gr::io_signature::make(0, 0, 0)),
          d_real(real), d_export(pmt::intern(export_port)), d_faults(d_logger, "a plug-in failed"),
          d_protocol(make_protocol(
              settings,
              decoding,
              [this](const receivers::received_frame& frame) { publish(frame); },
              [] { boost::this_thread::interruption_point(); }))
    {
        receivers::in_range("min_confidence", decoding.min_confidence, 0, 1);
        for (const pmt::pmt_t& port : {d_out, d_failed, d_export})
            message_port_register_out(port);
    }

    std::uint64_t clean() const override { return d_clean; }
    std::uint64_t recovered() const override { return d_recovered; }
    std::uint64_t rejected() const override { return d_rejected; }

    // One sample is left unconsumed until the input ends. That earns a last call, in which the
    // frames that are still inside come out while the blocks downstream are running.
    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = detail()->input(0)->done() ? 1 : 2;
    }

    int general_work(int /*noutput_items*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& input,
                     gr_vector_void_star& /*output*/) override
    {
        // `available` may be older than the end that forecast() saw.
        const bool is_last = available[0] == 1 && detail()->input(0)->items_available() == 1;
        const std::size_t count = std::clamp<std::size_t>(available[0] - 1, 1, piece);
        const auto* values = static_cast<const float*>(input[0]);
        const auto finite = [](float value) { return std::isfinite(value) ? value : 0; };
        for (std::size_t i = 0; i < count; ++i)
            d_samples[i] = d_real ? gr_complex(finite(values[i]))
                                  : gr_complex(finite(values[2 * i]), finite(values[2 * i + 1]));
        feed(count);
        if (is_last) {
            d_samples.fill(0);
            for (std::size_t fed = 0; fed < d_protocol->look_ahead(); fed += piece)
                feed(piece);
        }
        consume_each(static_cast<int>(count));
        return 0;
    }

private:
    static constexpr std::size_t piece = 8192;

    void feed(std::size_t count)
    {
        boost::this_thread::interruption_point();
        try {
            d_protocol->push(d_samples.data(), count);
        } catch (const std::exception& error) {
            d_faults.add(error.what());
        }
    }

    void publish(const receivers::received_frame& frame)
    {
        pmt::pmt_t metadata = pmt::dict_add(pmt::make_dict(), d_time, pmt::from_double(frame.time));
        d_fields.for_each({frame.report, {}}, [&](const pmt::pmt_t& key, const pmt::pmt_t& value) {
            metadata = pmt::dict_add(metadata, key, value);
        });
        const auto send = [&](const pmt::pmt_t& port, const std::vector<std::uint8_t>& bytes) {
            message_port_pub(port, pmt::cons(metadata, pmt::init_u8vector(bytes.size(), bytes)));
        };
        if (::orbgrand::is_accepted(frame.report.status)) {
            send(d_out, frame.bytes);
            send(d_export, d_protocol->exported(frame.bytes));
            ++(frame.report.status == ::orbgrand::status::clean ? d_clean : d_recovered);
        } else {
            send(d_failed, frame.bytes);
            ++d_rejected;
        }
    }

    const bool d_real;
    const pmt::pmt_t d_out = pmt::intern("out");
    const pmt::pmt_t d_failed = pmt::intern("failed");
    const pmt::pmt_t d_export;
    const pmt::pmt_t d_time = pmt::intern("time");
    const report_fields d_fields;
    fault_log d_faults;
    const std::unique_ptr<receivers::protocol> d_protocol;
    std::array<gr_complex, piece> d_samples;
    std::atomic<std::uint64_t> d_clean = 0;
    std::atomic<std::uint64_t> d_recovered = 0;
    std::atomic<std::uint64_t> d_rejected = 0;
};

} // namespace

frame_receiver::sptr frame_receiver::make(const ax25_bpsk_settings& settings,
                                          const receiver_decoding& decoding)
{
    return gnuradio::make_block_sptr<frame_receiver_impl>(
        "ax25_bpsk_receiver", settings.real, "kiss", settings, decoding, receivers::make_ax25_bpsk);
}

frame_receiver::sptr frame_receiver::make(const mode_s_settings& settings,
                                          const receiver_decoding& decoding)
{
    return gnuradio::make_block_sptr<frame_receiver_impl>("mode_s_receiver", false, "raw", settings,
                                                          decoding, receivers::make_mode_s);
}

} // namespace gr::orbgrand
