/* Weierstrass's step for the estimates of one polynomial a lane. */
#ifndef HORNER_KERNELS_ROOTS_LANE_CORRECTION_H
#define HORNER_KERNELS_ROOTS_LANE_CORRECTION_H

#include "kernels/roots/lane.h"

typedef struct disc {
    vcomplex centre;
    vreal radius;
    vreal play; /* roughly, how far the root moves if each term of p changes by its own size */
} disc;

/* An estimate after its step. The reach is at least the step, and the radius, together. */
typedef struct corrected {
    disc own;
    vreal reach, separation;
} corrected;

/* A power of two, at most 1. */
FUNCTION vreal shrink_below_one(vcomplex z)
{
    vreal size = vmin(size_above(z), splat(1 / CLEAR_OF_UNDERFLOW));
    return inverse_power(vmax(size + size, splat(1)));
}

/* Works on z 2^-e, which is below 1, so that no power overflows and z itself stays exact. */
FUNCTION corrected correct_estimate(const lane_polynomial *p, int degree,
                                    const vcomplex z[CAPACITY], int own)
{
    vreal shrink = IS_LOW_DEGREE ? splat(1) : shrink_below_one(z[own]);
    vcomplex point = scaled(z[own], shrink);
    vreal modulus = HAS_FORMULA ? quick_modulus_above(point) : modulus_above(point);
    running_value value = begin_value(coefficient_of(p, degree));
    vcomplex product = value.high;
    vreal weight = shrink, nearest = vinfinity(), least = size_below(product);
    EACH_DOWN (k, degree - 1, 1) {
        advance_value(&value, point, modulus, weighted_coefficient(p, k, weight));
        weight *= shrink;
        vcomplex other = z[k > own ? k : k - 1];
        vcomplex apart = IS_LOW_DEGREE ? minus(point, other)
                                       : complex_of(vfma(-other.re, shrink, point.re),
                                                    vfma(-other.im, shrink, point.im));
        product = times(product, apart);
        nearest = vmin(size_below(apart), nearest);
        least = vmin(size_below(product), least);
    }
    advance_value(&value, point, modulus, weighted_coefficient(p, 0, weight));
    correction found =
        divide_value(value, scaled(p->remainder, weight), product, vmin(least, nearest), degree);
    vreal grow = IS_LOW_DEGREE ? splat(1) : inverse_power(shrink);
    found.step = scaled(found.step, grow);
    found.error *= grow;
    corrected result;
    result.own.centre = minus(z[own], found.step);
    result.own.radius = error_after_step(z[own], found);
    result.own.play = vfma(p->target_size, weight, value.high_sum) * found.gain * grow;
    result.reach = size_above(found.step) + result.own.radius;
    result.separation = nearest * grow;
    return result;
}

#if HAS_FORMULA

/* The same for a real x, with `differences` the real product of its distances to the others. */
FUNCTION corrected correct_real_estimate(const lane_polynomial *p, vreal x, vreal differences,
                                         vreal separation)
{
    vreal modulus = vabs(x) + splat(CLEAR_OF_UNDERFLOW / UNIT_ROUNDOFF);
    vreal value = p->re[FIXED_DEGREE], sum = vabs(value) + splat(STEP_FLOOR);
    EACH_DOWN (k, FIXED_DEGREE - 1, 0) {
        value = vfma(value, x, p->re[k]);
        sum = vfma(sum, modulus, vabs(value) + splat(STEP_FLOOR));
    }
    vreal product = p->re[FIXED_DEGREE] * differences;
    vreal factor = loose_quotient(splat(1), product), move = (value + p->remainder.re) * factor;
    vreal error =
        vfma(sum * splat(2 * UNIT_ROUNDOFF), vabs(factor),
             vfma(vabs(move), splat(20 * UNIT_ROUNDOFF), modulus * splat(2 * UNIT_ROUNDOFF)));
    vreal least =
        vmin(vmin(vabs(p->re[FIXED_DEGREE]), vabs(differences)), vmin(separation, vabs(product)));
    corrected result;
    result.own.centre = from_real(x - move);
    result.own.radius = choose(is_in_range(least, vabs(product)), error, vinfinity());
    result.own.play = splat(0);
    result.reach = vabs(move) + result.own.radius;
    result.separation = separation;
    return result;
}

/* A formula's first two estimates are both real or an exact pair, and any third is real. Their
 * corrections are alike, so only the first needs complex arithmetic. */
FUNCTION void correct_estimates(const lane_polynomial *p, int degree, const vcomplex z[CAPACITY],
                                corrected found[CAPACITY])
{
    vreal across = z[1].re - z[0].re, differences = across, separation = vabs(across);
#if FIXED_DEGREE == 3
    vcomplex first = complex_of(z[2].re - z[0].re, z[0].im),
             second = complex_of(z[2].re - z[1].re, z[0].im);
    found[2] = correct_real_estimate(p, z[2].re, vfma(first.re, second.re, first.im * first.im),
                                     vmin(size_below(first), size_below(second)));
    differences *= -second.re;
    separation = vmin(separation, vabs(second.re));
#endif
    found[0] = correct_estimate(p, degree, z, 0);
    found[1] = correct_real_estimate(p, z[1].re, differences, separation);
    vmask is_real = is_zero(z[0].im);
    vcomplex mirror = complex_of(found[0].own.centre.re, -found[0].own.centre.im);
    found[0].own.centre.im = choose(is_real, splat(0), found[0].own.centre.im);
    found[1].own.centre = choose_complex(is_real, found[1].own.centre, mirror);
    found[1].own.radius = choose(is_real, found[1].own.radius, found[0].own.radius);
    found[1].reach = choose(is_real, found[1].reach, found[0].reach);
    found[1].separation = choose(is_real, found[1].separation, found[0].separation);
}

#else

FUNCTION void correct_estimates(const lane_polynomial *p, int degree, const vcomplex z[CAPACITY],
                                corrected found[CAPACITY])
{
    EACH_UP (i, 0, degree)
        found[i] = correct_estimate(p, degree, z, i);
}

#endif

#endif
