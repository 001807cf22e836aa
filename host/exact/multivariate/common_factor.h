/* The greatest common divisor of two polynomials in two variables. FLINT's own, in fmpq_mpoly,
 * would bring hundreds of its files into the wheel. */
#ifndef HORNER_EXACT_MULTIVARIATE_COMMON_FACTOR_H
#define HORNER_EXACT_MULTIVARIATE_COMMON_FACTOR_H

#include "exact/flint_compat.h"

#include <stdbool.h>

/* The sum of terms[j](x) y^j for j up to `degree`, which is -1 for the zero polynomial. */
typedef struct bivariate {
    fmpq_poly_struct *terms;
    slong degree;
} bivariate;

/* Whether the greatest common divisor of f and g is 0 at (x, y). It overwrites their terms. */
bool common_factor_vanishes(bivariate f, bivariate g, const fmpq_t x, const fmpq_t y);

#endif
