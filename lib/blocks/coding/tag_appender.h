// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/buffer.h>

namespace gr::orbgrand
{

//! Adds tags in rising order, and holds the buffer's lock while it lives. add_item_tag() does the
//! same, but locks and searches the buffer's tree for each tag, which would make three tags cost
//! half as much as decoding their frame.
class tag_appender
{
public:
    //! `scratch` gives the tags their srcid, and its other fields are overwritten.
    tag_appender(gr::buffer& buffer, gr::tag_t& scratch)
        : d_lock(*buffer.mutex()), d_tags(buffer.*&buffer_access::d_item_tags), d_tag(scratch)
    {
    }

    void add(std::uint64_t offset, const pmt::pmt_t& key, const pmt::pmt_t& value)
    {
        d_tag.offset = offset;
        d_tag.key = key;
        d_tag.value = value;
        d_tags.emplace_hint(d_tags.end(), offset, d_tag);
    }

private:
    struct buffer_access : gr::buffer {
        using gr::buffer::d_item_tags;
    };

    const gr::thread::scoped_lock d_lock;
    std::multimap<std::uint64_t, gr::tag_t>& d_tags;
    gr::tag_t& d_tag;
};

} // namespace gr::orbgrand
