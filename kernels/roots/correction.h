/* Weierstrass's correction W = p(z) / (c[n] prod (z - other estimate)), with a bound on its error.
 * The file that includes this defines COMPENSATED.
 *
 * The bounds are proved in docs/root-proofs.md, for round-to-nearest with fused multiply-add. They
 * allow for subnormals that are flushed, and for division and square roots off by 3 ulp. */
#ifndef HORNER_KERNELS_ROOTS_CORRECTION_H
#define HORNER_KERNELS_ROOTS_CORRECTION_H

#include "kernels/roots/numbers.h"

/* No part of a coefficient may be above TAME. */
#if PRECISION == 64
#define TAME 0x1p40
#else
#define TAME 0x1p10f
#endif

/* More than underflow can do to one step of Horner's rule, in units of the roundoff. */
#define STEP_FLOOR (4 * TAME * SMALLEST_NORMAL / UNIT_ROUNDOFF)

/* Beside a number above this, underflow is a small part of one rounding. */
#define CLEAR_OF_UNDERFLOW (32 * SMALLEST_NORMAL / UNIT_ROUNDOFF)

/* Horner's rule in mid-course. `low` collects the rounding errors of `high`, if COMPENSATED. Each
 * sum is the sizes of all its values so far, times the powers of |z| that carry their errors on. */
typedef struct running_value {
    vcomplex high, low;
    vreal high_sum, low_sum;
} running_value;

typedef struct correction {
    vcomplex step; /* W as computed */
    vreal error;   /* at least its error */
    vreal gain;    /* roughly, how far W moves for each unit that p(z) does */
} correction;

/* At least |z|, and never so small that underflow in z could matter beside it. */
FUNCTION vreal modulus_above(vcomplex z)
{
    vreal square = vfma(z.re, z.re, vfma(z.im, z.im, splat(4 * SMALLEST_NORMAL)));
    return loose_sqrt(square) * splat(1 + 16 * UNIT_ROUNDOFF);
}

/* The same, but up to sqrt 2 too large. */
FUNCTION vreal quick_modulus_above(vcomplex z)
{
    return vfma(size_above(z), splat(1 + 4 * UNIT_ROUNDOFF),
                splat(CLEAR_OF_UNDERFLOW / UNIT_ROUNDOFF));
}

FUNCTION running_value begin_value(vcomplex leading)
{
    running_value value;
    value.high = leading;
    value.low = from_real(splat(0));
    value.high_sum = size_above(leading) + splat(STEP_FLOOR);
    value.low_sum = splat(STEP_FLOOR);
    return value;
}

/* a b + c d + e, and the sum of its four rounding errors. */
FUNCTION double_word two_products_plus(vreal a, vreal b, vreal c, vreal d, vreal e)
{
    double_word first = two_product(a, b);
    double_word second = two_product(c, d);
    double_word both = two_sum(first.high, second.high);
    double_word total = two_sum(both.high, e);
    total.low = (first.low + second.low) + (both.low + total.low);
    return total;
}

FUNCTION void advance_value(running_value *value, vcomplex z, vreal modulus, vcomplex coefficient)
{
    vcomplex old = value->high;
    if (!COMPENSATED) {
        value->high = times_plus(old, z, coefficient);
        value->high_sum =
            vfma(value->high_sum, modulus, size_above(value->high) + splat(STEP_FLOOR));
        return;
    }
    double_word re = two_products_plus(old.re, z.re, -old.im, z.im, coefficient.re);
    double_word im = two_products_plus(old.re, z.im, old.im, z.re, coefficient.im);
    value->high = complex_of(re.high, im.high);
    value->low = times_plus(value->low, z, complex_of(re.low, im.low));
    value->high_sum = vfma(value->high_sum, modulus, size_above(value->high));
    value->low_sum = vfma(value->low_sum, modulus, size_above(value->low) + splat(STEP_FLOOR));
}

FUNCTION vmask is_in_range(vreal least, vreal greatest)
{
    return less(splat(CLEAR_OF_UNDERFLOW), least) & less(greatest, splat(1 / CLEAR_OF_UNDERFLOW));
}

/* `remainder` is what rounding took from the constant term, and `product` the denominator. `least`
 * is the smallest size_below of its factors and partial products. */
FUNCTION correction divide_value(running_value value, vcomplex remainder, vcomplex product,
                                 vreal least, int64_t degree)
{
    vreal bound = COMPENSATED
                      ? vfma(value.high_sum, splat(40 * UNIT_ROUNDOFF), value.low_sum * splat(6)) *
                            splat(UNIT_ROUNDOFF)
                      : value.high_sum * splat(4 * UNIT_ROUNDOFF);
    if (COMPENSATED)
        remainder = complex_of(value.low.re + remainder.re, value.low.im + remainder.im);
    vcomplex total = complex_of(value.high.re + remainder.re, value.high.im + remainder.im);
    vcomplex factor = inverse(product);
    vreal relative_error = splat((real)(5 * degree + 20) * UNIT_ROUNDOFF);
    correction found;
    found.step = times(total, factor);
    found.error = vfma(bound, size_above(factor),
                       vfma(size_above(found.step), relative_error, splat(8 * SMALLEST_NORMAL)));
    found.error = choose(is_in_range(least, size_above(product)), found.error, vinfinity());
    found.gain = size_above(factor);
    return found;
}

/* At least the distance from z - W, as computed, to the true z - W. */
FUNCTION vreal error_after_step(vcomplex z, correction found)
{
    return vfma(size_above(z) + size_above(found.step), splat(2 * UNIT_ROUNDOFF), found.error);
}

#endif
