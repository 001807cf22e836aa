#include "io/numbers/rational.h"

#include "io/numbers/numeral.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

long long io_exponent_size(const char *plain)
{
    const char *marker = strchr(plain, 'e');
    if (!marker)
        return 0;
    io_text digits = io_text_of(marker + 1 + (marker[1] == '-'));
    return io_take_whole_number(&digits);
}

void io_set_rational(mpq_t value, char *plain)
{
    long exponent = 0;
    char *marker = strchr(plain, 'e');
    if (marker) {
        exponent = strtol(marker + 1, NULL, 10);
        *marker = '\0';
    }
    char *point = strchr(plain, '.');
    if (point) {
        size_t places = strlen(point + 1);
        memmove(point, point + 1, places + 1);
        exponent -= (long)places;
    }
    mpq_set_str(value, plain, 10);
    if (exponent != 0 && mpq_sgn(value) != 0) {
        mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
        if (exponent > 0) {
            mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
            mpz_set_ui(mpq_denref(value), 1);
        }
    }
    mpq_canonicalize(value);
}

double io_round_rational(const mpq_t value, horner_type precision)
{
    const bool single = precision == HORNER_F32;
    const long bits = single ? FLT_MANT_DIG : DBL_MANT_DIG;
    const long least = (single ? FLT_MIN_EXP : DBL_MIN_EXP) - bits;
    const double sign = mpq_sgn(value);
    /* |value| lies strictly between 2^(size - 1) and 2^(size + 1). */
    long size =
        (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2);
    if (sign == 0 || size < least - 2)
        return sign * 0.0;
    if (size > DBL_MAX_EXP + 1)
        return sign * INFINITY;

    /* A quotient with at least two bits more than are kept, in units of 2^unit. */
    long unit = size - bits - 2;
    mpz_t quotient, divisor, remainder;
    mpz_inits(quotient, divisor, remainder, NULL);
    mpz_mul_2exp(quotient, mpq_numref(value), unit < 0 ? (mp_bitcnt_t)-unit : 0);
    mpz_mul_2exp(divisor, mpq_denref(value), unit > 0 ? (mp_bitcnt_t)unit : 0);
    mpz_abs(quotient, quotient);
    mpz_tdiv_qr(quotient, remainder, quotient, divisor);
    long dropped = (long)mpz_sizeinbase(quotient, 2) - bits;
    if (unit + dropped < least)
        dropped = least - unit;
    mp_bitcnt_t half = (mp_bitcnt_t)dropped - 1;
    bool beyond_half = mpz_sgn(remainder) != 0 || mpz_scan1(quotient, 0) < half;
    bool up = mpz_tstbit(quotient, half) && (beyond_half || mpz_tstbit(quotient, half + 1));
    mpz_tdiv_q_2exp(quotient, quotient, half + 1);
    double rounded = ldexp(mpz_get_d(quotient) + up, (int)(unit + dropped));
    mpz_clears(quotient, divisor, remainder, NULL);
    return sign * (single && rounded > FLT_MAX ? INFINITY : rounded);
}

void io_append_rational(io_buffer *text, const mpq_t value)
{
    size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    char *place = io_buffer_reserve(text, size);
    if (place)
        text->length += strlen(mpq_get_str(place, 10, value));
}

/* Uses the spare room of `scratch` to terminate the digits. */
static void set_digits(mpz_t value, io_text digits, io_buffer *scratch)
{
    char *place = io_buffer_reserve(scratch, digits.length + 1);
    if (!place)
        return;
    memcpy(place, digits.data, digits.length);
    place[digits.length] = '\0';
    mpz_set_str(value, place, 10);
}

void io_append_product_sum(io_buffer *text, io_text a, io_text b, io_text c)
{
    mpq_t sum;
    mpz_t left, right;
    mpq_init(sum);
    mpz_inits(left, right, NULL);
    set_digits(left, a, text);
    set_digits(right, b, text);
    set_digits(mpq_numref(sum), c, text);
    mpz_addmul(mpq_numref(sum), left, right);
    io_append_rational(text, sum);
    mpz_clears(left, right, NULL);
    mpq_clear(sum);
}
