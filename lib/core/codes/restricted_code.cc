// SPDX-License-Identifier: GPL-3.0-or-later
#include <orbgrand/linear_code.h>

#include "require.h"

namespace orbgrand
{
namespace
{

class restricted_code final : public checker
{
public:
    restricted_code(std::shared_ptr<const linear_code> code, std::shared_ptr<const checker> test)
        : d_code(std::move(code)), d_test(std::move(test))
    {
    }

    std::size_t length() const override { return d_code->n(); }
    double check_bits() const override { return d_code->check_bits() + d_test->check_bits(); }
    std::size_t message_length(std::size_t /*n*/) const override { return d_code->k(); }
    const linear_code* linear_part() const override { return d_code.get(); }

    bool accepts(const std::uint8_t* word, std::size_t n) const override
    {
        return d_code->accepts(word, n) && d_test->accepts(word, n);
    }

    void
    extract_message(const std::uint8_t* word, std::size_t n, std::uint8_t* message) const override
    {
        d_code->extract_message(word, n, message);
    }

private:
    std::shared_ptr<const linear_code> d_code;
    std::shared_ptr<const checker> d_test;
};

} // namespace

std::shared_ptr<checker> make_restricted_code(std::shared_ptr<const linear_code> code,
                                              std::shared_ptr<const checker> test)
{
    require(code && test, "a restricted code needs both a code and a test");
    require(test->length() == any_length || test->length() == code->n(), "the test takes ",
            test->length(), " bits, but the code has ", code->n());
    return std::make_shared<restricted_code>(std::move(code), std::move(test));
}

} // namespace orbgrand
