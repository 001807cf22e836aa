/* The exact sign of an integer polynomial at a rational point. */
#ifndef HORNER_EXACT_DIGITS_SIGN_H
#define HORNER_EXACT_DIGITS_SIGN_H

#include "exact/flint_compat.h"

enum {
    FIRST_GUARD_BITS = 32
};

/* Evaluates in ball arithmetic at `precision` + *guard bits, and doubles *guard until the sign is
 * certain, so the answer does not depend on either. */
int polynomial_sign(const fmpz_poly_t polynomial, const fmpq_t point, slong precision,
                    slong *guard);

/* The same, for a caller with no precision to suggest. */
int polynomial_sign_at(const fmpz_poly_t polynomial, const fmpq_t point);

#endif
