#include "oracle.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

oracle_polynomial *oracle_new(void)
{
    oracle_polynomial *polynomial = malloc(sizeof *polynomial);
    if (polynomial == NULL)
        abort();
    polynomial->degree = 0;
    for (int k = 0; k < ORACLE_LENGTH; k++)
        mpz_init(polynomial->coefficients[k]);
    mpz_set_ui(polynomial->coefficients[0], 1);
    return polynomial;
}

void oracle_free(oracle_polynomial *polynomial)
{
    for (int k = 0; k < ORACLE_LENGTH; k++)
        mpz_clear(polynomial->coefficients[k]);
    free(polynomial);
}

static void trim(oracle_polynomial *polynomial)
{
    while (polynomial->degree >= 0 && mpz_sgn(polynomial->coefficients[polynomial->degree]) == 0)
        polynomial->degree--;
}

void oracle_multiply(oracle_polynomial *polynomial, const mpz_t c2, const mpz_t c1, const mpz_t c0)
{
    mpz_t *terms = polynomial->coefficients;
    polynomial->degree += 2;
    for (int k = polynomial->degree; k >= 0; k--) {
        mpz_mul(terms[k], terms[k], c0);
        if (k >= 1)
            mpz_addmul(terms[k], terms[k - 1], c1);
        if (k >= 2)
            mpz_addmul(terms[k], terms[k - 2], c2);
    }
    trim(polynomial);
}

void oracle_multiply_small(oracle_polynomial *polynomial, long c2, long c1, long c0)
{
    mpz_t factor[3];
    mpz_init_set_si(factor[0], c0);
    mpz_init_set_si(factor[1], c1);
    mpz_init_set_si(factor[2], c2);
    oracle_multiply(polynomial, factor[2], factor[1], factor[0]);
    mpz_clears(factor[0], factor[1], factor[2], NULL);
}

int oracle_sign(const oracle_polynomial *polynomial, const mpq_t x)
{
    mpz_t sum, power;
    mpz_init(sum);
    mpz_init_set_ui(power, 1);
    for (int k = polynomial->degree; k >= 0; k--) {
        mpz_mul(sum, sum, mpq_numref(x));
        mpz_addmul(sum, polynomial->coefficients[k], power);
        mpz_mul(power, power, mpq_denref(x));
    }
    int sign = mpz_sgn(sum);
    mpz_clears(sum, power, NULL);
    return sign;
}

/* Replaces `dividend` by a positive multiple of minus its remainder. */
static void negate_remainder(oracle_polynomial *dividend, const oracle_polynomial *divisor)
{
    mpz_t leading, top;
    mpz_inits(leading, top, NULL);
    mpz_abs(leading, divisor->coefficients[divisor->degree]);
    while (dividend->degree >= divisor->degree) {
        int gap = dividend->degree - divisor->degree;
        mpz_mul_si(top, dividend->coefficients[dividend->degree],
                   mpz_sgn(divisor->coefficients[divisor->degree]));
        for (int k = 0; k <= dividend->degree; k++) {
            mpz_mul(dividend->coefficients[k], dividend->coefficients[k], leading);
            if (k >= gap)
                mpz_submul(dividend->coefficients[k], divisor->coefficients[k - gap], top);
        }
        trim(dividend);
    }
    mpz_set_ui(top, 0);
    for (int k = 0; k <= dividend->degree; k++)
        mpz_gcd(top, top, dividend->coefficients[k]);
    mpz_neg(top, top);
    for (int k = 0; k <= dividend->degree; k++)
        mpz_divexact(dividend->coefficients[k], dividend->coefficients[k], top);
    mpz_clears(leading, top, NULL);
}

static int sign_at_end(const oracle_polynomial *polynomial, const mpq_t x, bool is_low)
{
    if (x != NULL)
        return oracle_sign(polynomial, x);
    int sign = mpz_sgn(polynomial->coefficients[polynomial->degree]);
    return is_low && polynomial->degree % 2 == 1 ? -sign : sign;
}

int oracle_count(const oracle_polynomial *polynomial, const mpq_t low, const mpq_t high)
{
    oracle_polynomial *current = oracle_new(), *next = oracle_new();
    current->degree = polynomial->degree;
    next->degree = polynomial->degree - 1;
    for (int k = 0; k <= polynomial->degree; k++) {
        mpz_set(current->coefficients[k], polynomial->coefficients[k]);
        if (k > 0)
            mpz_mul_si(next->coefficients[k - 1], polynomial->coefficients[k], k);
    }
    int count = -(sign_at_end(polynomial, high, false) == 0), previous[2] = {0, 0};
    while (current->degree >= 0) {
        int signs[2] = {sign_at_end(current, low, true), sign_at_end(current, high, false)};
        count += (signs[0] * previous[0] < 0) - (signs[1] * previous[1] < 0);
        for (int end = 0; end < 2; end++)
            previous[end] = signs[end] != 0 ? signs[end] : previous[end];
        if (next->degree >= 0)
            negate_remainder(current, next);
        oracle_polynomial *remainder = current;
        current = next;
        next = remainder;
    }
    oracle_free(current);
    oracle_free(next);
    return count;
}

long oracle_read(mpq_t value, mpq_t last_place, const char *numeral, int base)
{
    static const char alphabet[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    long sign = numeral[0] == '-' ? -1 : 1, places = 0;
    bool after_point = false;
    mpq_set_si(value, 0, 1);
    mpq_set_si(last_place, sign, 1);
    for (const char *at = numeral + (sign < 0); *at != '\0';) {
        after_point |= *at == '.' || *at == ';';
        at += strchr(".;,", *at) != NULL;
        char *end = NULL;
        long digit = base == 60 ? strtol(at, &end, 10) : strchr(alphabet, *at) - alphabet;
        if (digit < 0 || digit >= base)
            return -1;
        at = base == 60 ? end : at + 1;
        mpz_mul_si(mpq_numref(value), mpq_numref(value), base);
        mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)digit);
        places += after_point;
    }
    mpz_ui_pow_ui(mpq_denref(last_place), (unsigned long)base, (unsigned long)places);
    mpq_mul(value, value, last_place);
    return places;
}
