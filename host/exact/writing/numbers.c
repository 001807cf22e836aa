#include "exact/writing/numbers.h"

#include <string.h>

static void put_in_base(exact_text *text, const fmpz_t value, int base)
{
    char *room = text_room(text, fmpz_sizeinbase(value, base) + 2);
    if (room != NULL)
        text->length += strlen(fmpz_get_str(room, base, value));
}

void put_integer(exact_text *text, const fmpz_t value)
{
    put_in_base(text, value, 10);
}

bool is_known_base(int base)
{
    return (base >= 2 && base <= 36) || base == 60;
}

slong places_before_period(fmpz_t rest, const fmpz_t denominator, int base)
{
    fmpz_set(rest, denominator);
    slong places = 0;
    for (int prime = 2; base > 1; prime++) {
        slong in_base = 0;
        for (; base % prime == 0; base /= prime)
            in_base++;
        if (in_base == 0)
            continue;
        const fmpz factor = prime;
        slong needed = (fmpz_remove(rest, rest, &factor) + in_base - 1) / in_base;
        places = FLINT_MAX(places, needed);
    }
    return places;
}

/* The places of a decimal with this denominator, or -1 if it does not end. */
static slong decimal_places(const fmpz_t denominator)
{
    fmpz_t rest;
    fmpz_init(rest);
    slong places = places_before_period(rest, denominator, 10);
    bool ends = fmpz_is_one(rest);
    fmpz_clear(rest);
    return ends ? places : -1;
}

bool ends_in_base_ten(const fmpz_t denominator)
{
    return decimal_places(denominator) >= 0;
}

void truncate_rational(fmpz_t magnitude, const fmpq_t value, int base, slong places)
{
    fmpz_set_ui(magnitude, (ulong)base);
    fmpz_pow_ui(magnitude, magnitude, (ulong)places);
    fmpz_mul(magnitude, magnitude, fmpq_numref(value));
    fmpz_abs(magnitude, magnitude);
    fmpz_fdiv_q(magnitude, magnitude, fmpq_denref(value));
}

void put_rational(exact_text *text, const fmpq_t value, bool decimal)
{
    slong places = decimal ? decimal_places(fmpq_denref(value)) : -1;
    if (places > 0) {
        fmpz_t magnitude;
        fmpz_init(magnitude);
        truncate_rational(magnitude, value, 10, places);
        text_put(text, fmpq_sgn(value) < 0 ? "-" : "");
        put_positional(text, magnitude, 10, places, 0);
        fmpz_clear(magnitude);
        return;
    }
    put_integer(text, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value))) {
        text_put(text, "/");
        put_integer(text, fmpq_denref(value));
    }
}

/* In base 60, GMP's digits 0-9, A-Z and a-x become decimal numbers between commas. */
static void put_digits(exact_text *text, const char *digits, size_t count, int base)
{
    if (base != 60) {
        text_put_bytes(text, digits, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        int letter = (unsigned char)digits[i];
        int digit = letter >= 'a' ? letter - 'a' + 36 : letter - (letter >= 'A' ? 'A' - 10 : '0');
        const char pair[] = {(char)('0' + digit / 10), (char)('0' + digit % 10)};
        text_put(text, i > 0 ? "," : "");
        text_put_bytes(text, digit < 10 ? pair + 1 : pair, digit < 10 ? 1 : 2);
    }
}

void put_positional(exact_text *text, const fmpz_t magnitude, int base, slong places, slong period)
{
    /* The zeros in front give a small number its units digit and all its places. */
    exact_text padded = {0};
    size_t least = (size_t)places + 1;
    text_repeat(&padded, '0', least);
    put_in_base(&padded, magnitude, base);
    text->failed |= padded.failed;
    if (!padded.failed) {
        size_t count = FLINT_MAX(padded.length - least, least);
        const char *end = padded.data + padded.length;
        put_digits(text, end - count, count - (size_t)places, base);
        if (places > 0)
            text_put(text, base == 60 ? ";" : ".");
        put_digits(text, end - places, (size_t)(places - period), base);
        if (period > 0) {
            text_put(text, base == 60 && period < places ? ",(" : "(");
            put_digits(text, end - period, (size_t)period, base);
            text_put(text, ")");
        }
    }
    text_free(&padded);
}

static void put_term(exact_text *text, const fmpq_t size, slong power, char variable, bool decimal)
{
    bool bracketed = power > 0 && !decimal && !fmpz_is_one(fmpq_denref(size));
    text_put(text, bracketed ? "(" : "");
    if (power == 0 || !fmpq_is_one(size))
        put_rational(text, size, decimal);
    text_put(text, bracketed ? ")" : "");
    if (power > 0)
        text_repeat(text, variable, 1);
    if (power > 1)
        text_format(text, "^%ld", (long)power);
}

void put_polynomial(exact_text *text, const fmpq_poly_t polynomial, char variable)
{
    slong degree = fmpq_poly_degree(polynomial);
    if (degree < 0)
        text_put(text, "0");
    bool decimal = ends_in_base_ten(polynomial->den);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong power = degree; power >= 0; power--) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, power);
        int sign = fmpq_sgn(coefficient);
        if (sign == 0)
            continue;
        if (power == degree)
            text_put(text, sign < 0 ? "-" : "");
        else
            text_put(text, sign < 0 ? " - " : " + ");
        fmpq_abs(coefficient, coefficient);
        put_term(text, coefficient, power, variable, decimal);
    }
    fmpq_clear(coefficient);
}
