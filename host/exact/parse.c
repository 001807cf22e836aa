#include "exact/parse.h"

#include <stdlib.h>
#include <string.h>

enum {
    QUOTED_LENGTH = 40
};

typedef struct scanner {
    const char *text, *at;
    int base;
    refusal *why;
} scanner;

static bool malformed(const scanner *input, const char *fault)
{
    const char *more = strlen(input->text) > QUOTED_LENGTH ? "..." : "";
    if (input->base == 10)
        return refuse(input->why, HORNER_ERROR_ARGUMENT, "'%.*s%s' %s", QUOTED_LENGTH, input->text,
                      more, fault);
    return refuse(input->why, HORNER_ERROR_ARGUMENT, "'%.*s%s' %s in base %d", QUOTED_LENGTH,
                  input->text, more, fault, input->base);
}

static bool take(scanner *input, const char *word)
{
    size_t length = strlen(word);
    if (strncmp(input->at, word, length) != 0)
        return false;
    input->at += length;
    return true;
}

static bool take_one_of(scanner *input, const char *characters)
{
    if (*input->at == '\0' || strchr(characters, *input->at) == NULL)
        return false;
    input->at++;
    return true;
}

static bool skip_spaces(scanner *input)
{
    size_t count = strspn(input->at, " \t");
    input->at += count;
    return count > 0;
}

/* Returns -1 or 1, or 0 if no sign stands here. */
static int take_sign(scanner *input)
{
    if (take(input, "-") || take(input, "\xe2\x88\x92"))
        return -1;
    return take(input, "+") ? 1 : 0;
}

/* Not by <ctype.h>, which follows the locale. */
static int digit_value(char character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    if (character >= 'a' && character <= 'z')
        return character - 'a' + 10;
    return character >= 'A' && character <= 'Z' ? character - 'A' + 10 : 99;
}

/* Returns the next digit, or -1. A digit in base 60 is a decimal number, set off by a comma. */
static int take_digit(scanner *input, bool is_first)
{
    if (input->base != 60)
        return digit_value(*input->at) < input->base ? digit_value(*input->at++) : -1;
    const char *at = input->at;
    if ((!is_first && *at++ != ',') || digit_value(*at) >= 10)
        return -1;
    int digit = digit_value(*at++);
    if (digit_value(*at) < 10)
        digit = 10 * digit + digit_value(*at++);
    if (digit >= 60)
        return -1;
    input->at = at;
    return digit;
}

/* Reads a run of digits as an integer, and counts them. An empty run is zero. */
static bool take_digits(scanner *input, fmpz_t value, ulong *count)
{
    scanner ahead = *input;
    for (*count = 0; take_digit(&ahead, *count == 0) >= 0;)
        ++*count;
    if (*count * FLINT_BIT_COUNT(input->base - 1) <= FLINT_BITS) {
        ulong small = 0;
        for (ulong i = 0; i < *count; i++)
            small = small * (ulong)input->base + (ulong)take_digit(input, i == 0);
        fmpz_set_ui(value, small);
        return true;
    }
    /* GMP's digits for the bases above 36; it reads the capitals in the lower ones too. */
    static const char alphabet[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwx";
    char *digits = malloc(*count + 1);
    if (digits == NULL)
        return refuse_memory(input->why);
    for (ulong i = 0; i < *count; i++)
        digits[i] = alphabet[take_digit(input, i == 0)];
    digits[*count] = '\0';
    fmpz_set_str(value, digits, input->base);
    free(digits);
    return true;
}

static void set_power(fmpz_t power, int base, ulong exponent)
{
    fmpz_set_ui(power, (ulong)base);
    fmpz_pow_ui(power, power, exponent);
}

/* Reads the digits after the point, and any in brackets, into the unreduced fraction `value`. */
static bool take_fractional_part(scanner *input, fmpq_t value, ulong *count)
{
    fmpz_t digits, power;
    fmpz_init(digits);
    fmpz_init(power);
    bool done = take_digits(input, digits, count);
    set_power(fmpq_denref(value), input->base, *count);
    fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_add(fmpq_numref(value), fmpq_numref(value), digits);
    if (done && (take(input, "(") || (input->base == 60 && take(input, ",(")))) {
        ulong period = 0;
        done = take_digits(input, digits, &period) &&
               ((period > 0 && take(input, ")")) || malformed(input, "is not a number"));
        if (done) {
            set_power(power, input->base, period);
            fmpz_sub_ui(power, power, 1);
            fmpz_mul(fmpq_numref(value), fmpq_numref(value), power);
            fmpz_add(fmpq_numref(value), fmpq_numref(value), digits);
            fmpz_mul(fmpq_denref(value), fmpq_denref(value), power);
            *count += period;
        }
    }
    fmpz_clear(digits);
    fmpz_clear(power);
    return done;
}

static bool take_exponent(scanner *input, fmpq_t value)
{
    int sign = take_sign(input);
    if (digit_value(*input->at) >= 10)
        return malformed(input, "is not a number");
    ulong exponent = 0;
    while (digit_value(*input->at) < 10) {
        exponent = 10 * exponent + (ulong)digit_value(*input->at++);
        if (exponent > HORNER_EXACT_MAX_EXPONENT)
            return refuse(input->why, HORNER_ERROR_LIMIT,
                          "the exponent of '%.*s' is beyond the limit of %d", QUOTED_LENGTH,
                          input->text, HORNER_EXACT_MAX_EXPONENT);
    }
    fmpz_t power;
    fmpz_init(power);
    set_power(power, 10, exponent);
    fmpz *part = sign < 0 ? fmpq_denref(value) : fmpq_numref(value);
    fmpz_mul(part, part, power);
    fmpz_clear(power);
    return true;
}

/* 0x, 0o or 0b, in the base that it stands for, where its letter is no digit. */
static void skip_base_prefix(scanner *input)
{
    const char *letters = input->base == 16 ? "xX" : input->base == 8 ? "oO" : "bB";
    bool has_prefix = input->base == 16 || input->base == 8 || input->base == 2;
    scanner ahead = *input;
    if (has_prefix && take(&ahead, "0") && take_one_of(&ahead, letters))
        *input = ahead;
}

/* Digits, with a point and an exponent or without. *is_whole tells that it had neither. */
static bool take_positional(scanner *input, fmpq_t value, bool *is_whole)
{
    ulong whole_count = 0, fraction_count = 0;
    fmpz_one(fmpq_denref(value));
    skip_base_prefix(input);
    if (!take_digits(input, fmpq_numref(value), &whole_count))
        return false;
    const char *whole_end = input->at;
    if (take(input, input->base == 60 ? ";" : ".") &&
        !take_fractional_part(input, value, &fraction_count))
        return false;
    if (whole_count + fraction_count == 0)
        return malformed(input, "is not a number");
    if (input->base == 10 && take_one_of(input, "eEdD") && !take_exponent(input, value))
        return false;
    *is_whole = input->at == whole_end;
    fmpq_canonicalise(value);
    return true;
}

/* A positional number, or one over another. */
static bool take_ratio(scanner *input, fmpq_t value, bool *is_whole, bool *is_fraction)
{
    *is_fraction = false;
    if (!take_positional(input, value, is_whole))
        return false;
    scanner ahead = *input;
    skip_spaces(&ahead);
    if (!take(&ahead, "/"))
        return true;
    skip_spaces(&ahead);
    *input = ahead;
    fmpq_t divisor;
    fmpq_init(divisor);
    bool whole_divisor = false;
    bool done = take_positional(input, divisor, &whole_divisor) &&
                (!fmpq_is_zero(divisor) || malformed(input, "divides by zero"));
    if (done)
        fmpq_div(value, value, divisor);
    *is_fraction = *is_whole && whole_divisor;
    *is_whole = false;
    fmpq_clear(divisor);
    return done;
}

/* A number without its sign: a ratio, or a whole number and then a fraction. */
static bool take_magnitude(scanner *input, fmpq_t value)
{
    bool is_whole = false, is_fraction = false;
    if (!take_ratio(input, value, &is_whole, &is_fraction))
        return false;
    scanner ahead = *input;
    if (!is_whole || !skip_spaces(&ahead) || digit_value(*ahead.at) >= input->base)
        return true;
    *input = ahead;
    fmpq_t fraction;
    fmpq_init(fraction);
    bool done = take_ratio(input, fraction, &is_whole, &is_fraction) &&
                (is_fraction || malformed(input, "is not a number"));
    if (done)
        fmpq_add(value, value, fraction);
    fmpq_clear(fraction);
    return done;
}

/* Adds the next term to `real` or to `imaginary`. A real term after the first needs spaces round
 * its sign, so that a date or a range such as 2020-12 is not taken for a difference. */
static bool add_term(scanner *input, fmpq_t real, fmpq_t imaginary, fmpq_t term, bool is_first)
{
    bool spaced = skip_spaces(input);
    int sign = take_sign(input);
    spaced = skip_spaces(input) && spaced;
    if (!is_first && sign == 0)
        return malformed(input, "is not a number");
    if (!is_first && spaced && take_sign(input) < 0)
        sign = -sign;

    scanner ahead = *input;
    bool is_unit = input->base == 10 && take_one_of(&ahead, "ijIJ") && digit_value(*ahead.at) > 36;
    if (is_unit)
        fmpq_one(term);
    else if (!take_magnitude(input, term))
        return false;
    bool is_imaginary = input->base == 10 && take_one_of(input, "ijIJ");
    if (!is_imaginary && !is_first && !spaced)
        return malformed(input, "is not a number");
    if (is_imaginary && imaginary == NULL)
        return fmpq_is_zero(term) || malformed(input, "is not a real number");

    fmpq *sum = is_imaginary ? imaginary : real;
    if (!size_allowed(1, rational_bits(sum) + rational_bits(term), "a number", input->why))
        return false;
    if (sign < 0)
        fmpq_sub(sum, sum, term);
    else
        fmpq_add(sum, sum, term);
    return true;
}

static bool parse_sum(fmpq_t real, fmpq_t imaginary, const char *text, int base, refusal *why)
{
    if (text == NULL)
        return refuse(why, HORNER_ERROR_ARGUMENT, "a number is missing");
    if (strlen(text) > HORNER_EXACT_MAX_DIGITS)
        return refuse(why, HORNER_ERROR_LIMIT, "a number is beyond the limit of %d characters",
                      HORNER_EXACT_MAX_DIGITS);
    scanner input = {text, text, base, why};
    fmpq_zero(real);
    if (imaginary != NULL)
        fmpq_zero(imaginary);
    skip_spaces(&input);
    /* Python brackets complex numbers. An accountant's (5) means -5, so it is not taken. */
    bool bracketed = base == 10 && strpbrk(text, "ijIJ") != NULL && take(&input, "(");

    fmpq_t term;
    fmpq_init(term);
    bool done = add_term(&input, real, imaginary, term, true);
    while (done && !is_blank_text(input.at) && *input.at != ')')
        done = add_term(&input, real, imaginary, term, false);
    fmpq_clear(term);
    if (done && (take(&input, ")") != bracketed || !is_blank_text(input.at)))
        return malformed(&input, "is not a number");
    return done;
}

bool parse_rational(fmpq_t value, const char *text, refusal *why)
{
    return parse_sum(value, NULL, text, 10, why);
}

bool parse_complex_rational(fmpq_t real, fmpq_t imaginary, const char *text, refusal *why)
{
    return parse_sum(real, imaginary, text, 10, why);
}

bool parse_in_base(fmpq_t value, const char *text, int base, refusal *why)
{
    return parse_sum(value, NULL, text, base, why);
}

bool parse_interval_end(fmpq_t value, int *infinite, const char *text, refusal *why)
{
    *infinite = 0;
    if (text == NULL)
        return parse_rational(value, text, why);
    scanner input = {text, text, 10, why};
    skip_spaces(&input);
    int sign = take_sign(&input);
    if (take(&input, "inf") || take(&input, "Inf") || take(&input, "INF")) {
        (void)(take(&input, "inity") || take(&input, "INITY"));
        *infinite = sign < 0 ? -1 : 1;
        return is_blank_text(input.at) || malformed(&input, "is not a number");
    }
    return parse_rational(value, text, why);
}

bool is_blank_text(const char *text)
{
    return text == NULL || text[strspn(text, " \t")] == '\0';
}
