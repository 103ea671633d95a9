// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace orbgrand
{

class linear_code;

constexpr std::size_t max_length = 16384;
constexpr std::size_t max_parity_bits = 64;
//! The length() of a checker that takes frames of every length up to max_length.
constexpr std::size_t any_length = 0;

//! Answers "is this a codeword?". Words hold one bit to a byte.
//! Decoders on several threads may share one checker, so its methods are const.
class checker
{
public:
    virtual ~checker();

    virtual std::size_t length() const = 0;
    virtual bool accepts(const std::uint8_t* word, std::size_t n) const = 0;

    //! A random word passes with probability 2^-check_bits(). Confidence needs it; 0 is unknown.
    virtual double check_bits() const { return 0; }

    //! By default the message is the whole word.
    virtual std::size_t message_length(std::size_t n) const { return n; }
    virtual void
    extract_message(const std::uint8_t* word, std::size_t n, std::uint8_t* message) const;

    //! A linear code that holds every accepted word, if there is one. It makes `solve` possible,
    //! and accepts() is then asked about the words of that code only.
    virtual const linear_code* linear_part() const { return nullptr; }
};

//! An unstructured code-book: `words` holds its words of n bits end to end.
std::shared_ptr<checker> make_code_book(const std::vector<std::uint8_t>& words, std::size_t n);

//! The words of `code` that `test` accepts too.
std::shared_ptr<checker> make_restricted_code(std::shared_ptr<const linear_code> code,
                                              std::shared_ptr<const checker> test);

} // namespace orbgrand
