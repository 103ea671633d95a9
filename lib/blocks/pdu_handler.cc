// SPDX-License-Identifier: GPL-3.0-or-later
#include "pdu_handler.h"

#include "bits.h"

namespace gr::orbgrand
{

pdu_handler::pdu_handler(std::size_t max_backlog) : d_max_backlog(max_backlog)
{
    message_port_register_in(d_in);
    message_port_register_out(d_out);
    set_msg_handler(d_in, [this](const pmt::pmt_t& message) { receive(message); });
}

bool pdu_handler::stop()
{
    d_dropped.finish();
    d_malformed.finish();
    return true;
}

void pdu_handler::receive(const pmt::pmt_t& message)
{
    limit_backlog();
    try {
        if (!pmt::is_pdu(message))
            throw std::invalid_argument("a PDU is a pair of a dictionary and a uniform vector");
        if (!boost::this_thread::interruption_requested() &&
            handle(pmt::car(message), pmt::cdr(message)))
            return;
    } catch (const std::exception& error) {
        d_malformed.add(error.what());
        return;
    }
    // The scheduler would work through the whole queue before it noticed that it is to stop.
    put_back(message);
    boost::this_thread::interruption_point();
}

void pdu_handler::put_back(const pmt::pmt_t& message)
{
    std::vector<pmt::pmt_t> waiting{message};
    while (auto next = delete_head_nowait(d_in))
        waiting.push_back(std::move(next));
    for (const auto& each : waiting)
        insert_tail(d_in, each);
}

void pdu_handler::limit_backlog()
{
    const std::size_t waiting = nmsgs(d_in);
    if (d_max_backlog == 0 || waiting <= d_max_backlog)
        return;
    std::size_t removed = 0;
    while (removed < waiting - d_max_backlog && delete_head_nowait(d_in))
        ++removed;
    d_dropped.add("they arrive too fast, and max_backlog is " + std::to_string(d_max_backlog),
                  removed);
}

std::vector<std::uint8_t>& pdu_handler::bits_of(const pmt::pmt_t& vector, bool packed)
{
    if (!pmt::is_u8vector(vector))
        throw std::invalid_argument("its vector must hold unsigned bytes");
    std::size_t size = 0;
    const std::uint8_t* bytes = pmt::u8vector_elements(vector, size);
    if (packed) {
        d_bits.resize(8 * size);
        unpack_bits(bytes, d_bits.size(), d_bits.data());
        return d_bits;
    }
    d_bits.assign(bytes, bytes + size);
    for (const std::uint8_t bit : d_bits)
        if (bit > 1)
            throw std::invalid_argument("it holds the value " + std::to_string(bit) +
                                        ", but without `packed` each byte must be 0 or 1");
    return d_bits;
}

void pdu_handler::publish(const pmt::pmt_t& port,
                          const pmt::pmt_t& metadata,
                          const std::uint8_t* bits,
                          std::size_t count,
                          bool packed)
{
    const pmt::pmt_t vector =
        packed ? pmt::make_u8vector(bytes_for(count), 0) : pmt::init_u8vector(count, bits);
    if (packed) {
        std::size_t size = 0;
        pack_bits(bits, count, pmt::u8vector_writable_elements(vector, size));
    }
    message_port_pub(port, pmt::cons(metadata, vector));
}

} // namespace gr::orbgrand
