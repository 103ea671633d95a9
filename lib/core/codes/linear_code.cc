// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/tables.h"

#include "require.h"

namespace orbgrand
{
namespace
{

//! Solves "each column has an odd number of ones among these rows", or returns 0.
std::uint64_t rows_that_sum_to_ones(const std::vector<std::uint64_t>& columns)
{
    std::array<std::uint64_t, 64> equations{}; // By their lowest row.
    std::uint64_t right_sides = 0;
    for (std::uint64_t equation : columns) {
        std::uint64_t right_side = 1;
        while (equation != 0 && equations[lowest_bit(equation)] != 0) {
            right_side ^= (right_sides >> lowest_bit(equation)) & 1U;
            equation ^= equations[lowest_bit(equation)];
        }
        if (equation != 0) {
            equations[lowest_bit(equation)] = equation;
            right_sides |= right_side << lowest_bit(equation);
        } else if (right_side != 0) {
            return 0;
        }
    }
    std::uint64_t rows = 0;
    for (unsigned row = 64; row-- > 0;) {
        rows |= (((right_sides >> row) & 1U) ^ parity_of(equations[row] & rows)) << row;
    }
    return rows;
}

} // namespace

linear_code::tables::tables(std::vector<std::uint64_t> all_columns,
                            std::uint64_t wanted_syndrome,
                            const message_layout& layout)
    : columns(std::move(all_columns)), syndrome(wanted_syndrome),
      message(columns, syndrome, layout), parity_bits(columns.size() - message.k()),
      parity_rows(rows_that_sum_to_ones(columns))
{
    for (std::size_t plane = 0; plane < d_planes.size(); ++plane) {
        d_planes[plane].resize(padded(columns.size()));
        for (std::size_t i = 0; i < columns.size(); ++i) {
            d_planes[plane][i] = static_cast<std::uint32_t>(columns[i] >> (32 * plane));
        }
    }
}

linear_code::linear_code(std::vector<std::uint64_t> columns,
                         std::uint64_t syndrome,
                         const message_layout& layout)
    : d_tables(std::make_unique<tables>(std::move(columns), syndrome, layout))
{
}

linear_code::~linear_code() = default;

std::size_t linear_code::n() const { return d_tables->columns.size(); }
std::size_t linear_code::k() const { return d_tables->message.k(); }
const std::vector<std::uint64_t>& linear_code::columns() const { return d_tables->columns; }
std::uint64_t linear_code::syndrome() const { return d_tables->syndrome; }

void linear_code::encode(const std::uint8_t* message, std::uint8_t* codeword) const
{
    d_tables->message.encode(message, codeword);
}

bool linear_code::accepts(const std::uint8_t* word, std::size_t n) const
{
    if (n != this->n()) {
        return false;
    }
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < n; ++i) {
        sum ^= d_tables->columns[i] & (0 - std::uint64_t{word[i] & 1U});
    }
    return sum == syndrome();
}

void linear_code::extract_message(const std::uint8_t* word,
                                  std::size_t n,
                                  std::uint8_t* message) const
{
    require(n == this->n(), "the word has ", n, " bits, but the code needs ", this->n());
    packed_word packed;
    pack_bits(word, n, packed.data());
    d_tables->message.recover(packed.data(), message);
}

} // namespace orbgrand
