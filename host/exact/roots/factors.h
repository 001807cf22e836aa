/* Square-free factorisation of re + i im, in real integer polynomials alone. */
#ifndef HORNER_EXACT_ROOTS_FACTORS_H
#define HORNER_EXACT_ROOTS_FACTORS_H

#include "exact/refusal.h"

/* Of each conjugate pair of the factor's roots, one is a root of re + i im `fewer` times and the
 * other `more` times. The two are equal if the factor has a real root, and whenever im is zero. */
typedef struct root_factor {
    fmpz_poly_t polynomial;
    slong fewer, more;
} root_factor;

/* Square-free and prime to each other. Each is linear or has a constant term. All zero is empty. */
typedef struct root_factors {
    root_factor *factors;
    slong count;
} root_factors;

/* With `real_only`, may leave out factors that have no real root. */
bool factor_square_free(root_factors *list, const fmpz_poly_t re, const fmpz_poly_t im,
                        bool real_only, refusal *why);
void clear_root_factors(root_factors *list);

#endif
