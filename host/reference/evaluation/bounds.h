/* Horner's rule with a running error bound. docs/accuracy.md has the proofs and the constants. */
#ifndef HORNER_REFERENCE_BOUNDS_H
#define HORNER_REFERENCE_BOUNDS_H

#include "reference/row.h"

#define UNDERFLOW_ALLOWANCE (8 * SMALLEST_NORMAL / UNIT_ROUNDOFF)

/* p(x) is within `bound` of value + correction. */
typedef struct estimate {
    real value, correction, bound;
} estimate;

/* `uncertainties` is the slot of the coefficients' own errors, or -1. */
estimate REFERENCE(plain_estimate)(task_row row, real x, int uncertainties);
estimate REFERENCE(compensated_estimate)(task_row row, real x);

/* Adds the correction to the value, and the error of doing so to the bound. */
estimate REFERENCE(rounded_estimate)(estimate unrounded);

/* A bound, from the sum of the sizes of everything that was rounded. */
static inline real bound_from(real sizes, real factor)
{
    return sizes * (factor * UNIT_ROUNDOFF * (1 + 16 * UNIT_ROUNDOFF));
}

static inline real published_bound(real value, real bound)
{
    return isfinite(value) && isfinite(bound) ? bound : REAL_INFINITY;
}

static inline bool is_correctly_rounded(estimate rounded)
{
    return isfinite(rounded.bound) && rounded.value + rounded.bound == rounded.value &&
           rounded.value - rounded.bound == rounded.value;
}

#endif
