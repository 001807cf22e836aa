/* The equation as the old texts set it up: with its fractions cleared by y = Dx. */
#ifndef HORNER_EXACT_DIGITS_CLEARING_H
#define HORNER_EXACT_DIGITS_CLEARING_H

#include "exact/flint_compat.h"

#include <stdbool.h>

typedef struct cleared_equation {
    fmpz_poly_t polynomial; /* in y */
    fmpz_t scale;           /* D */
    fmpq_t multiplier;      /* polynomial(Dx) = multiplier * p(x) */
    /* Wang Xiaotong's form: y^3 + a y^2 + b y = c with a, b >= 0 and c > 0. */
    bool is_wang_cubic;
} cleared_equation;

/* For a polynomial of degree 1 or more. */
void clear_fractions(cleared_equation *equation, const fmpq_poly_t polynomial);
void free_cleared_equation(cleared_equation *equation);

/* Multiplies the roots by `scale`: scale^degree p(y / scale). */
void scale_roots(fmpz_poly_t polynomial, const fmpz_t scale);

#endif
