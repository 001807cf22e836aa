/* Aberth's step: Newton's method on p divided by the factors of all the other estimates. It only
 * proposes; nothing here is proved, or needs to be. */
#ifndef HORNER_KERNELS_ROOTS_ABERTH_STEP_H
#define HORNER_KERNELS_ROOTS_ABERTH_STEP_H

#include "kernels/roots/numbers.h"

/* p(z) and p'(z), or both times any one number. */
typedef struct tangent {
    vcomplex value, slope;
} tangent;

FUNCTION tangent begin_tangent(vcomplex leading)
{
    tangent at;
    at.value = leading;
    at.slope = from_real(splat(0));
    return at;
}

FUNCTION void advance_tangent(tangent *at, vcomplex z, vcomplex coefficient)
{
    at->slope = times_plus(at->slope, z, at->value);
    at->value = times_plus(at->value, z, coefficient);
}

/* From the reversed polynomial q at w = 1 / z, where no power overflows: p(z) = z^n q(w). */
FUNCTION tangent turn_around(tangent of_reversed, vcomplex z, vcomplex w, int64_t degree)
{
    tangent at;
    at.value = times(of_reversed.value, z);
    at.slope =
        times_plus(of_reversed.slope, negated(w), scaled(of_reversed.value, splat((real)degree)));
    return at;
}

/* The step is the value over this. `repulsion` is the sum of 1 / (z - other estimate). */
FUNCTION vcomplex repelled_slope(tangent at, vcomplex repulsion)
{
    return times_plus(at.value, negated(repulsion), at.slope);
}

#endif
