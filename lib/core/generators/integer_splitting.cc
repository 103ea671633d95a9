// SPDX-License-Identifier: GPL-3.0-or-later
#include "generators/line_patterns.h"

#include "generators/tail_tables.h"
#include "search/signature_screen.h"

namespace orbgrand
{
namespace
{

//! Patterns by their weight: whether there are any, and their signatures while those are kept.
class pattern_lists
{
public:
    void clear()
    {
        d_pool.clear();
        d_stops.assign(1, 0);
        d_occupied.clear();
        d_weights.clear();
    }

    //! Ends the list of the next weight.
    void close(bool occupied)
    {
        if (occupied) {
            d_weights.push_back(static_cast<std::int64_t>(d_occupied.size()));
        }
        d_occupied.push_back(occupied ? 1 : 0);
        d_stops.push_back(d_pool.size());
    }

    signature_pool& pool() { return d_pool; }
    bool has(std::int64_t weight) const { return d_occupied[weight] != 0; }
    //! The weights that have patterns, ascending.
    const std::vector<std::int64_t>& weights() const { return d_weights; }
    signature_list at(std::int64_t weight) const
    {
        return d_pool.list(d_stops[weight], d_stops[weight + 1]);
    }

private:
    signature_pool d_pool;
    std::vector<std::uint32_t> d_stops;
    std::vector<std::uint8_t> d_occupied;
    std::vector<std::int64_t> d_weights;
};

struct splitting_memory {
    std::vector<tail_tables> tables;
    std::vector<pattern_lists> within; //!< Patterns within line i.
    std::vector<pattern_lists> onward; //!< Patterns over lines i and later, for 0 < i < last.
};

class splitting_walk
{
public:
    splitting_walk(const line_model& model, pattern_sink& sink)
        : d_model(model), d_sink(sink), d_screen(sink.screen()),
          d_screening(d_screen != nullptr && d_screen->usable()),
          d_memory(sink.scratch<splitting_memory>())
    {
        for (auto* lists : {&d_memory.within, &d_memory.onward}) {
            lists->resize(std::max(lists->size(), model.count));
            for (std::size_t i = 0; i < model.count; ++i) {
                (*lists)[i].clear();
                *(*lists)[i].pool().extend(1) = 0;
                (*lists)[i].close(true);
            }
        }
        d_memory.tables.resize(d_memory.within.size());
        for (std::size_t i = 0; d_screening && i < model.count; ++i) {
            const line& segment = model.lines[i];
            d_memory.tables[i].reset(d_screen->signatures() + segment.start,
                                     segment.stop - segment.start);
        }
    }

    //! Each weight in turn must come here. Returns false when the search is over.
    bool query_all(std::int64_t weight, bool possible)
    {
        for (std::size_t i = d_model.count; i-- > 0;) {
            within(i).close(possible && list_within(i, weight));
            if (i > 0 && i + 1 < d_model.count) {
                onward(i).close(possible && list_onward(i, weight));
            }
        }
        if (d_screen != nullptr) {
            d_screen->budget().note_work(possible ? 16 * within(0).weights().size() : 16);
        }
        const auto query_split = [&](std::int64_t first, std::int64_t rest) {
            return (d_screening && d_screen->rules_out(within(0).at(first), onward(1).at(rest))) ||
                   query_each(0, first, rest, 0);
        };
        return !possible || for_each_split(0, weight, query_split);
    }

private:
    pattern_lists& within(std::size_t i) { return d_memory.within[i]; }
    pattern_lists& onward(std::size_t i)
    {
        return i + 1 == d_model.count ? within(i) : d_memory.onward[i];
    }

    //! The paper's integer splitting, a line at a time and over the valid shares only.
    template <class Visit>
    bool for_each_split(std::size_t i, std::int64_t weight, Visit visit)
    {
        const pattern_lists& later = onward(i + 1);
        for (const std::int64_t share : within(i).weights()) {
            if (share > weight) {
                break;
            }
            if (later.has(weight - share) && !visit(share, weight - share)) {
                return false;
            }
        }
        return true;
    }

    template <class Visit>
    bool for_each_pattern(std::size_t i, std::int64_t weight, std::size_t placed, Visit visit)
    {
        if (weight == 0) {
            return visit(placed);
        }
        const line& segment = d_model.lines[i];
        return for_each_hamming_weight(segment, weight, [&](std::int64_t w, std::int64_t logistic) {
            return placed + w > max_flips ||
                   landslide(logistic, w, segment.start, segment.stop, d_flips.data() + placed,
                             [&] { return visit(placed + w); });
        });
    }

    bool list_within(std::size_t i, std::int64_t weight)
    {
        signature_pool& pool = within(i).pool();
        tail_tables& tables = d_memory.tables[i];
        bool any = false;
        for_each_hamming_weight(
            d_model.lines[i], weight, [&](std::int64_t w, std::int64_t logistic) {
                any = true;
                d_screening = d_screening && !pool.is_full() && tables.reach(w, logistic);
                if (d_screening) {
                    const signature_list list = tables.tails(w, logistic, 0);
                    std::copy_n(list.values, list.size, pool.extend(list.size));
                }
                return d_screening;
            });
        return any;
    }

    bool list_onward(std::size_t i, std::int64_t weight)
    {
        signature_pool& pool = onward(i).pool();
        bool any = false;
        for_each_split(i, weight, [&](std::int64_t share, std::int64_t rest) {
            any = true;
            d_screening = d_screening && !pool.is_full();
            if (d_screening) {
                signature_list outer = within(i).at(share);
                signature_list inner = onward(i + 1).at(rest);
                if (outer.size > inner.size) {
                    std::swap(outer, inner);
                }
                write_pairs(outer, inner, pool.extend(outer.size * inner.size));
            }
            return d_screening;
        });
        return any;
    }

    //! The Cartesian product of line i's patterns of one weight with the later lines' of another.
    bool query_each(std::size_t i, std::int64_t share, std::int64_t rest, std::size_t placed)
    {
        return for_each_pattern(i, share, placed, [&](std::size_t count) {
            if (rest == 0) {
                return d_sink.query(d_flips.data(), count);
            }
            if (i + 2 == d_model.count) {
                return query_each(i + 1, rest, 0, count);
            }
            return for_each_split(i + 1, rest, [&](std::int64_t next, std::int64_t after) {
                return query_each(i + 1, next, after, count);
            });
        });
    }

    const line_model& d_model;
    pattern_sink& d_sink;
    signature_screen* d_screen;
    bool d_screening;
    splitting_memory& d_memory;
    pattern d_flips{};
};

} // namespace

void generate_by_integer_splitting(const line_model& model, pattern_sink& sink)
{
    std::int64_t lightest_bit = model.lines[0].first_weight();
    std::int64_t heaviest_bit = 0;
    std::int64_t heaviest = 0;
    for (const line& segment : model) {
        lightest_bit = std::min(lightest_bit, segment.first_weight());
        heaviest_bit = std::max(heaviest_bit, segment.last_weight());
        heaviest +=
            (segment.first_weight() + segment.last_weight()) * (segment.stop - segment.start) / 2;
    }
    splitting_walk walk(model, sink);
    for (std::int64_t weight = 1; weight <= heaviest; ++weight) {
        // Nearly equal weights leave long gaps between one Hamming weight and the next.
        if (!walk.query_all(weight, weight / lightest_bit * heaviest_bit >= weight)) {
            return;
        }
    }
}

} // namespace orbgrand
