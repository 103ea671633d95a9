// SPDX-License-Identifier: GPL-3.0-or-later
#include "packet_framer.h"

#include "core/confidence/gate.h"
#include "core/require.h"
#include "packet_attempts.h"

#include <list>

namespace gr::orbgrand::chain
{

namespace
{

//! The cost covers false access codes. What is left for the prior is a sender of another format, or
//! soft values that lie.
constexpr double first_prior = 0.9;
constexpr double least_prior = 0.05;
//! ln of how much more often a receiver hears noise than other data, with a margin for the levels
//! having been fitted to that noise.
constexpr double log_noise_odds = 9;
//! Where a clean word is trusted, the gate cannot keep noise out. This much evidence of a signal
//! does.
constexpr double trusted_signal_evidence = 2 * log_noise_odds;
//! Lengths within this many nats of the likeliest are tried in the order in which they arrive.
constexpr double near_tie = 4;
//! Once a coding has given a frame, the others are this many nats less likely.
constexpr double other_coding_cost = 5;
//! A gate of 0.999 takes this many nats. False access codes are many, so behind one that is not
//! clear, a length that needs a flip is read only if the CRC has that much left.
constexpr double gate_margin = 6.9;

double log_of_sum(double one, double other)
{
    return std::max(one, other) + std::log1p(std::exp(-std::abs(one - other)));
}

class packet_framer final : public framer
{
public:
    packet_framer(std::shared_ptr<packet_finder> finder, packet_format format)
        : d_finder(std::move(finder)), d_attempts(std::move(format)), d_format(d_attempts.format()),
          d_header_size(static_cast<long>(packet_header::size(d_format)))
    {
        ::orbgrand::require(d_finder != nullptr, "a packet framer needs a finder");
        d_finder->claim();
    }

    void push(const sample* values, std::size_t count, candidate_sink& sink) override
    {
        std::vector<std::unique_ptr<sighting>> found;
        d_finder->push(values, count, found);
        for (auto& seen : found) {
            const position due = needed_for(*seen, d_header_size);
            d_waiting.push_back({std::move(seen), due});
        }
        d_pushed += static_cast<position>(count);
        // In the order in which they fall due, so that the pieces of the input do not matter.
        for (;;) {
            const auto next = std::min_element(
                d_waiting.begin(), d_waiting.end(),
                [](const auto& one, const auto& other) { return one.due < other.due; });
            if (next == d_waiting.end() || next->due > d_pushed)
                break;
            advance(next, sink);
            d_waiting.remove_if([](const packet& each) { return each.is_done(); });
        }
        d_finder->forget_before(settled());
    }

    void flush(candidate_sink& sink) override
    {
        for (packet& each : d_waiting)
            try_lengths_before(each, d_pushed, sink);
        d_waiting.clear();
    }

    std::size_t look_ahead() const override { return d_finder->look_ahead(); }
    double settled() const override
    {
        return d_waiting.empty() ? d_finder->reached() : d_waiting.front().seen->start;
    }

private:
    struct packet {
        std::unique_ptr<sighting> seen;
        position due;
        std::optional<packet_header> header{};
        std::vector<std::size_t> lengths{}; //!< Still to be tried, in that order.

        bool is_done() const { return header && lengths.empty(); }
    };

    //! From the access code to the end of a packet of this size.
    bit_span span_of(const sighting& seen, long size) const
    {
        return d_format.line.channel_span({-static_cast<long>(d_format.access_code.size()), size},
                                          seen.phase);
    }

    position needed_for(const sighting& seen, long size) const
    {
        return seen.needed_for(span_of(seen, size).to);
    }

    position end_of(const packet& each, std::size_t length) const
    {
        return needed_for(*each.seen, static_cast<long>(d_format.size(length)));
    }

    void advance(std::list<packet>::iterator current, candidate_sink& sink)
    {
        if (current->seen->start < d_last_frame.second &&
            current->seen->start > d_last_frame.first) {
            current->header.emplace();
            current->lengths.clear();
        } else if (!current->header) {
            read_header(*current, sink);
        } else {
            // An earlier packet that waits for a length that reaches past this one has more
            // likely ended. Trying it first keeps the frames in order.
            for (auto earlier = d_waiting.begin(); earlier != current && current->header->is_clear;
                 ++earlier)
                try_lengths_before(*earlier, static_cast<position>(current->seen->start), sink);
            try_length(*current, current->lengths.front(), sink);
        }
        if (!current->lengths.empty())
            current->due = std::max(current->due, end_of(*current, current->lengths.front()));
    }

    void read_header(packet& each, candidate_sink& sink)
    {
        const bit_span span = span_of(*each.seen, d_header_size);
        const std::vector<float> soft = d_format.line.decode(each.seen->read(span).llrs);
        const packet_header& header =
            each.header.emplace(d_format, soft.data() - span.from, each.seen->log_odds);
        std::size_t near_ties = 0;
        for (const packet_header::choice& choice : header.choices) {
            if (is_worth_reading(header, choice) &&
                std::count(each.lengths.begin(), each.lengths.end(), choice.length) == 0) {
                each.lengths.push_back(choice.length);
                near_ties += choice.log_odds > header.choices.front().log_odds - near_tie;
            }
        }
        std::sort(each.lengths.begin(), each.lengths.begin() + static_cast<long>(near_ties));
        if (header.is_clear && header.excess_length && !d_format.trusts_clean)
            sink.warn("a packet's length is " + std::to_string(*header.excess_length) +
                      ", but the limit is " + std::to_string(d_format.most_length));
        if (header.is_clear && header.choices.empty()) {
            candidate nothing = candidate_at(each);
            nothing.is_worth_reporting = true;
            sink.decode(nothing);
        }
    }

    bool is_worth_reading(const packet_header& header, const packet_header::choice& choice) const
    {
        const double cost = log_of_sum(header.log_total_odds, 0) - choice.log_odds;
        return !d_format.trusts_clean || header.is_clear || choice.flips == 0 ||
               cost < d_format.check_bits() * ::orbgrand::log_of_2 - gate_margin;
    }

    void try_lengths_before(packet& each, position end, candidate_sink& sink)
    {
        for (const std::size_t length : std::vector(each.lengths))
            if (std::count(each.lengths.begin(), each.lengths.end(), length) != 0 &&
                end_of(each, length) <= end)
                try_length(each, length, sink);
        if (!each.lengths.empty())
            each.due = std::max(each.due, end_of(each, each.lengths.front()));
    }

    candidate candidate_at(const packet& each)
    {
        candidate found;
        found.start = each.seen->start;
        found.spread = static_cast<double>(needed_for(*each.seen, 8)) - found.start;
        found.prior = &d_prior;
        found.trusts_clean = d_format.trusts_clean;
        found.extras = each.seen->extras;
        return found;
    }

    void try_length(packet& each, std::size_t length, candidate_sink& sink)
    {
        auto& lengths = each.lengths;
        lengths.erase(std::find(lengths.begin(), lengths.end(), length));
        const bit_span span = span_of(*each.seen, static_cast<long>(d_format.size(length)));
        const weighed_bits weighed = each.seen->read(span);
        if (d_format.trusts_clean && !each.header->is_clear &&
            weighed.signal_evidence < trusted_signal_evidence) {
            const auto is_longer = [&](std::size_t other) { return other > length; };
            lengths.erase(std::remove_if(lengths.begin(), lengths.end(), is_longer), lengths.end());
            return;
        }
        const double log_against = log_of_sum(0, log_noise_odds - weighed.signal_evidence);
        const double log_total = each.header->log_total_odds;
        const double log_all = log_of_sum(log_total, log_against);

        std::vector<packet_header::choice> choices;
        for (const packet_header::choice& choice : each.header->choices)
            if (choice.length == length)
                choices.insert(choice.coding == d_proven_coding ? choices.begin() : choices.end(),
                               choice);
        candidate found = candidate_at(each);
        found.is_worth_reporting = each.header->is_clear || log_total > log_against;
        for (const packet_header::choice& choice : choices) {
            attempt& made =
                found.attempts.emplace_back(d_attempts.make(*each.seen, choice, weighed, span));
            made.is_fallback = d_proven_coding && choice.coding != d_proven_coding;
            made.cost = log_all - choice.log_odds + (made.is_fallback ? other_coding_cost : 0);
        }
        const decision result = sink.decode(found);
        if (result.is_accepted())
            each.lengths.clear();
        if (result.is_believed()) {
            d_proven_coding = choices[result.attempt].coding;
            d_last_frame = {result.frame.start, result.frame.end};
        }
    }

    const std::shared_ptr<packet_finder> d_finder;
    const packet_attempts d_attempts;
    const packet_format& d_format;
    const long d_header_size;
    learned_prior d_prior{first_prior, least_prior};
    std::optional<std::size_t> d_proven_coding;
    std::list<packet> d_waiting;              //!< In the order of their starts.
    std::pair<double, double> d_last_frame{}; //!< An access code within it is part of its data.
    position d_pushed = 0;
};

} // namespace

std::shared_ptr<framer> make_packet_framer(std::shared_ptr<packet_finder> finder,
                                           packet_format format)
{
    return std::make_shared<packet_framer>(std::move(finder), std::move(format));
}

} // namespace gr::orbgrand::chain
