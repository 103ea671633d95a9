// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/message_map.h"

#include "require.h"
#include "simd/hard_bits.h"

#include <algorithm>

namespace orbgrand
{
namespace
{

void require_distinct(const std::vector<std::uint32_t>& indices, std::size_t n, const char* name)
{
    std::vector<bool> seen(n);
    for (const std::uint32_t index : indices) {
        require(index < n && !seen[index], name, " holds ", index, " twice, or beyond ", n - 1);
        seen[index] = true;
    }
}

} // namespace

message_map::message_map(const std::vector<std::uint64_t>& columns,
                         std::uint64_t syndrome,
                         const message_layout& layout)
    : d_n(columns.size()), d_k(layout.positions.size()), d_order(layout.order),
      d_polar(layout.polar)
{
    require(d_n >= 1 && d_n <= max_length, "n is ", d_n, ", but must be from 1 to ", max_length);
    require(d_k >= 1 && d_k <= d_n, "k is ", d_k, ", but must be from 1 to n = ", d_n);
    require(d_n - d_k <= max_parity_bits, "n - k is ", d_n - d_k, ", but the limit is ",
            max_parity_bits);
    require(d_order.empty() || d_order.size() == d_n, "the order has ", d_order.size(),
            " entries, but n is ", d_n);
    require(!d_polar || (d_n & (d_n - 1)) == 0, "n is ", d_n, ", but must be a power of two");
    require_distinct(d_order, d_n, "the order");
    require_distinct(layout.positions, d_n, "the message's positions");

    std::vector<std::uint64_t> plain = columns;
    for (std::size_t i = 0; i < d_order.size(); ++i) {
        plain[d_order[i]] = columns[i];
    }
    for (std::size_t half = 1; d_polar && half < d_n; half *= 2) {
        for (std::size_t i = half; i < d_n; i = (i + 1) | half) {
            plain[i] ^= plain[i - half];
        }
    }
    cut_pieces(layout.positions);
    solve_checks(std::move(plain), syndrome, layout.positions);
    if (!layout.mixing.empty()) {
        invert_mixing(layout.mixing);
    }
}

void message_map::cut_pieces(const std::vector<std::uint32_t>& positions)
{
    for (std::uint32_t i = 0; i < d_k; ++i) {
        const message_piece next{0, static_cast<std::uint16_t>(i / 64),
                                 static_cast<std::uint16_t>(positions[i] / 64),
                                 (i - positions[i]) % 64};
        if (i % 64 == 0 || d_pieces.back().code_word != next.code_word ||
            d_pieces.back().rotation != next.rotation) {
            d_pieces.push_back(next);
        }
        flip_bit(&d_pieces.back().mask, i % 64);
    }
    d_pieces.push_back({0, 0xFFFF, 0, 0});
}

void message_map::solve_checks(std::vector<std::uint64_t> columns,
                               std::uint64_t syndrome,
                               const std::vector<std::uint32_t>& positions)
{
    const std::size_t checks = d_n - d_k;
    std::vector<bool> in_message(d_n);
    for (const std::uint32_t position : positions) {
        in_message[position] = true;
    }
    columns.push_back(syndrome);
    std::uint64_t unused = low_bits(checks);
    for (const std::uint64_t column : columns) {
        require((column & ~unused) == 0, "H has more rows than n - k = ", checks);
    }
    d_check_positions.resize(checks);
    for (std::uint32_t position = 0; position < d_n; ++position) {
        if (in_message[position]) {
            continue;
        }
        require((columns[position] & unused) != 0, "the message does not determine bit ", position);
        const unsigned row = lowest_bit(columns[position] & unused);
        const std::uint64_t others = columns[position] ^ std::uint64_t{1} << row;
        for (std::uint64_t& column : columns) {
            column ^= others & (0 - ((column >> row) & 1U));
        }
        unused ^= std::uint64_t{1} << row;
        d_check_positions[row] = position;
    }
    d_check_constants = columns.back();
    d_check_masks.resize(words_for(d_n) * checks);
    for (const std::uint32_t position : positions) {
        for (std::uint64_t rows = columns[position]; rows != 0; rows &= rows - 1) {
            flip_bit(&d_check_masks[position / 64 * checks + lowest_bit(rows)], position % 64);
        }
    }
}

void message_map::invert_mixing(const std::vector<std::uint8_t>& mixing)
{
    require(mixing.size() == d_k * d_k, "the mixing matrix has ", mixing.size(),
            " entries, but needs k * k = ", d_k * d_k);
    const std::size_t width = words_for(d_k);
    d_mixing.resize(d_k * width);
    d_unmixing.resize(d_k * width);
    for (std::size_t row = 0; row < d_k; ++row) {
        pack_bits(&mixing[row * d_k], d_k, &d_mixing[row * width]);
        flip_bit(&d_unmixing[row * width], row);
    }
    std::vector<std::uint64_t> reduced = d_mixing;
    const auto has = [&](std::size_t row, std::size_t column) {
        return bit_at(&reduced[row * width], column) != 0;
    };
    const auto add_row = [&](std::size_t from, std::size_t to) {
        for (std::size_t i = 0; i < width; ++i) {
            reduced[to * width + i] ^= reduced[from * width + i];
            d_unmixing[to * width + i] ^= d_unmixing[from * width + i];
        }
    };
    for (std::size_t pivot = 0; pivot < d_k; ++pivot) {
        for (std::size_t row = pivot + 1; row < d_k && !has(pivot, pivot); ++row) {
            if (has(row, pivot)) {
                add_row(row, pivot);
            }
        }
        require(has(pivot, pivot), "the mixing matrix is singular at column ", pivot);
        for (std::size_t row = 0; row < d_k; ++row) {
            if (row != pivot && has(row, pivot)) {
                add_row(pivot, row);
            }
        }
    }
}

void message_map::multiply(const std::vector<std::uint64_t>& matrix, packed_word& message) const
{
    const std::size_t width = words_for(d_k);
    packed_word product;
    std::fill_n(product.begin(), width, 0);
    for (std::size_t word = 0; word < width; ++word) {
        for (std::uint64_t bits = message[word]; bits != 0; bits &= bits - 1) {
            const std::uint64_t* row = &matrix[(word * 64 + lowest_bit(bits)) * width];
            for (std::size_t i = 0; i < width; ++i) {
                product[i] ^= row[i];
            }
        }
    }
    std::copy_n(product.begin(), width, message.begin());
}

void message_map::encode(const std::uint8_t* message, std::uint8_t* codeword) const
{
    const std::size_t width = words_for(d_n);
    const std::size_t checks = d_n - d_k;
    packed_word taken;
    pack_bits(message, d_k, taken.data());
    if (!d_mixing.empty()) {
        multiply(d_mixing, taken);
    }

    packed_word word;
    std::fill_n(word.begin(), width, 0);
    for (const message_piece* part = d_pieces.data(); part->mask != 0; ++part) {
        word[part->code_word] |=
            rotate_left(taken[part->message_word] & part->mask, 64 - part->rotation);
    }
    for (std::size_t row = 0; row < checks; ++row) {
        std::uint64_t sum = (d_check_constants >> row) & 1U;
        for (std::size_t i = 0; i < width; ++i) {
            sum ^= word[i] & d_check_masks[i * checks + row];
        }
        taken[row] = parity_of(sum);
    }
    for (std::size_t row = 0; row < checks; ++row) {
        flip_bit(word.data(), d_check_positions[row], taken[row]);
    }
    if (d_polar) {
        polar_transform(word.data(), width);
    }
    if (d_order.empty()) {
        unpack_bits(word.data(), d_n, codeword);
    }
    for (std::size_t i = 0; i < d_order.size(); ++i) {
        codeword[i] = bit_at(word.data(), d_order[i]);
    }
}

void message_map::recover_in_general(const std::uint64_t* codeword, std::uint8_t* message) const
{
    packed_word packed;
    if (!d_order.empty()) {
        std::array<std::uint8_t, max_length> bits;
        for (std::size_t i = 0; i < d_n; ++i) {
            bits[d_order[i]] = bit_at(codeword, i);
        }
        pack_bits(bits.data(), d_n, packed.data());
        codeword = packed.data();
    }
    take_message(codeword, d_polar ? words_for(d_n) : 0, d_pieces.data(), d_k, message);
    if (!d_unmixing.empty()) {
        pack_bits(message, d_k, packed.data());
        multiply(d_unmixing, packed);
        unpack_bits(packed.data(), d_k, message);
    }
}

} // namespace orbgrand
