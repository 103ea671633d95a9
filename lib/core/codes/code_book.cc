// SPDX-License-Identifier: GPL-3.0-or-later
#include <orbgrand/checker.h>

#include "require.h"

#include <cmath>
#include <string>
#include <string_view>
#include <unordered_set>

namespace orbgrand
{
namespace
{

class code_book final : public checker
{
public:
    code_book(const std::vector<std::uint8_t>& words, std::size_t n)
        : d_n(n), d_bits(words.begin(), words.end())
    {
        for (std::size_t start = 0; start < d_bits.size(); start += n) {
            d_words.insert(std::string_view(d_bits).substr(start, n));
        }
    }
    code_book(const code_book&) = delete;
    code_book& operator=(const code_book&) = delete;

    std::size_t length() const override { return d_n; }

    bool accepts(const std::uint8_t* word, std::size_t n) const override
    {
        return d_words.count({reinterpret_cast<const char*>(word), n}) != 0;
    }

    double check_bits() const override
    {
        return static_cast<double>(d_n) - std::log2(static_cast<double>(d_words.size()));
    }

private:
    std::size_t d_n;
    std::string d_bits;
    std::unordered_set<std::string_view> d_words;
};

} // namespace

std::shared_ptr<checker> make_code_book(const std::vector<std::uint8_t>& words, std::size_t n)
{
    require(n >= 1 && n <= max_length, "n is ", n, ", but must be from 1 to ", max_length);
    require(!words.empty() && words.size() % n == 0, "a code-book needs whole words of ", n,
            " bits, at least one, but has ", words.size(), " bits");
    for (const unsigned bit : words) {
        require(bit <= 1, "the code-book holds ", bit, ", but bits are 0 or 1");
    }
    return std::make_shared<code_book>(words, n);
}

} // namespace orbgrand
