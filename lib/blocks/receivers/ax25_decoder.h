// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ax25_framer.h"
#include "protocol.h"

namespace gr::orbgrand::receivers
{

//! Corrects AX.25 frames in soft channel symbols, and judges whether they can be trusted.
class ax25_decoder
{
public:
    ax25_decoder(line_coding coding,
                 double baud,
                 const receiver_decoding& decoding,
                 frame_reports::handler publish,
                 const std::function<void()>& poll);

    void push(const std::vector<soft_symbol>& symbols);

private:
    //! One ending of a candidate. Costs are -ln of a probability.
    struct attempt {
        std::vector<float> llrs;
        float snr_db = 0;
        double hard_cost = 0;  //!< That the hard decision is right.
        double least_cost = 0; //!< That any word with its flags in place is.
        double cost = 0;       //!< That `word` is.
        std::vector<std::uint8_t> word;
        ::orbgrand::frame_report report;
    };

    static attempt weigh(const ax25_candidate& candidate, const ax25_candidate::ending& ending);
    void decode(const ax25_candidate& candidate);
    bool learn_addresses(const attempt& tried);
    void search(::orbgrand::decoder& decoder, attempt& tried) const;
    double unexplained() const;
    double confidence(const attempt& best, const std::vector<attempt>& all) const;
    void note(const received_frame& frame);

    const double d_baud;
    const double d_min_confidence;
    const frame_reports::handler d_publish;
    const std::shared_ptr<ax25_checker> d_checker;
    ax25_framer d_framer;
    ::orbgrand::decoder d_first_hit;
    ::orbgrand::decoder d_with_rival;
    frame_reports d_reports;
    double d_failure_rate;
};

} // namespace gr::orbgrand::receivers
