/* Integer polynomials and Sturm's theorem on GMP alone, sharing nothing with the library. */
#ifndef HORNER_TESTS_EXACT_ORACLE_H
#define HORNER_TESTS_EXACT_ORACLE_H

#include <gmp.h>

enum {
    ORACLE_LENGTH = 320
};

typedef struct oracle_polynomial {
    int degree;
    mpz_t coefficients[ORACLE_LENGTH];
} oracle_polynomial;

/* The constant 1. */
oracle_polynomial *oracle_new(void);
void oracle_free(oracle_polynomial *polynomial);

/* Multiplies by c2 x^2 + c1 x + c0, whose leading terms may be zero. */
void oracle_multiply(oracle_polynomial *polynomial, const mpz_t c2, const mpz_t c1, const mpz_t c0);
void oracle_multiply_small(oracle_polynomial *polynomial, long c2, long c1, long c0);

int oracle_sign(const oracle_polynomial *polynomial, const mpq_t x);

/* The distinct roots strictly between low and high, which must not be multiple roots. NULL stands
 * for infinity. */
int oracle_count(const oracle_polynomial *polynomial, const mpq_t low, const mpq_t high);

/* Reads "-12.5" or "1,24;51", and gives the worth of its last place, with the numeral's sign.
 * Returns the number of places. */
long oracle_read(mpq_t value, mpq_t last_place, const char *numeral, int base);

#endif
