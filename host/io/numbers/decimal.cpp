#include "io/numbers/decimal.h"

#include <dragonbox/dragonbox.h>
#include <fast_float/fast_float.h>

#include <charconv>
#include <cstring>

namespace
{

template <typename Real>
const char *scan(const char *begin, const char *end, char mark, Real *value)
{
    const fast_float::parse_options options{fast_float::chars_format::general, mark};
    const auto result = fast_float::from_chars_advanced(begin, end, *value, options);
    return result.ec == std::errc::invalid_argument ? nullptr : result.ptr;
}

template <typename Real> __attribute__((noinline)) Real round_through_text(const io_digits &number)
{
    char text[64];
    char *end = text + 32;
    for (size_t group = 0; group < 4; group++) {
        uint32_t digits = number.groups[group];
        for (size_t place = 8; place-- > 0; digits /= 10)
            text[8 * group + place] = static_cast<char>('0' + digits % 10);
    }
    *end++ = 'e';
    end = std::to_chars(end, std::end(text), number.exponent).ptr;
    Real value = 0;
    scan(text, end, '.', &value);
    return number.is_negative ? -value : value;
}

template <typename Real, typename Bits>
__attribute__((always_inline)) inline void store(const io_digits &number)
{
    using format = fast_float::binary_format<Real>;
    const uint32_t *groups = number.groups;
    const uint64_t digits =
        groups[1] * 10000000000000000U + groups[2] * UINT64_C(100000000) + groups[3];
    const auto binary = fast_float::compute_float<format>(number.exponent, digits);
    char *place = *number.base + number.offset;
    if (groups[0] != 0 || groups[1] >= 1000 || binary.power2 < 0) {
        const Real value = round_through_text<Real>(number);
        std::memcpy(place, &value, sizeof value);
        return;
    }
    const Bits bits = static_cast<Bits>(binary.mantissa) |
                      static_cast<Bits>(binary.power2) << format::mantissa_explicit_bits() |
                      static_cast<Bits>(number.is_negative) << format::sign_index();
    std::memcpy(place, &bits, sizeof bits);
}

template <typename Real> io_decimal shortest(Real value)
{
    namespace policy = jkj::dragonbox::policy;
    const auto decimal =
        jkj::dragonbox::to_decimal(value, policy::sign::ignore, policy::trailing_zero::ignore);
    return {decimal.significand, decimal.exponent};
}

} // namespace

const char *io_scan_f64(const char *begin, const char *end, char mark, double *value)
{
    return scan(begin, end, mark, value);
}

const char *io_scan_f32(const char *begin, const char *end, char mark, float *value)
{
    return scan(begin, end, mark, value);
}

IO_DIGITS_TARGET void io_store_digits(const io_digits *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (numbers[i].is_f32)
            store<float, uint32_t>(numbers[i]);
        else
            store<double, uint64_t>(numbers[i]);
    }
}

io_decimal io_shortest_f64(double value)
{
    return shortest(value);
}

io_decimal io_shortest_f32(float value)
{
    return shortest(value);
}
