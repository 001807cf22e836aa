/* From estimates to discs that each hold exactly one root.
 *
 * Let W be an estimate's Weierstrass correction, d the distance to its nearest neighbour, and the
 * crowding the sum of |W| / d over all estimates. If that is at most 1/16, then exactly one root is
 * within d / 2 of each estimate z, and it is within 3 crowding |W| of z - W. So the proof is also a
 * step that doubles the good bits, and it is repeated while that helps. */
#ifndef HORNER_KERNELS_ROOTS_PROOF_H
#define HORNER_KERNELS_ROOTS_PROOF_H

#include "kernels/roots/lane.h"

enum {
    /* A cluster that plain arithmetic could not split opens by about a bit a round. */
    ROUND_LIMIT = COMPENSATED ? 24 : 3
};

typedef struct disc {
    vcomplex centre;
    vreal radius;
    vreal play; /* roughly, how far the root moves if each term of p changes by its own size */
} disc;

/* Works on z 2^-e, which is below 1, so that no power overflows and z itself stays exact. At a
 * low degree that is too rare to pay for: an overflow just fails the proof. */
FUNCTION correction correct_estimate(const lane_polynomial *p, int degree,
                                     const vcomplex z[CAPACITY], int own, vreal *separation,
                                     vreal *play)
{
    vreal size = vmin(size_above(z[own]), splat(1 / CLEAR_OF_UNDERFLOW));
    vreal shrink = IS_LOW_DEGREE ? splat(1) : inverse_power(vmax(size + size, splat(1)));
    vcomplex point = scaled(z[own], shrink);
    vreal modulus = IS_LOW_DEGREE ? quick_modulus_above(point) : modulus_above(point);
    running_value value = begin_value(coefficient_of(p, degree));
    vcomplex product = value.high;
    vreal weight = shrink, nearest = vinfinity(), least = size_below(product);
    EACH_DOWN (k, degree - 1, 1) {
        advance_value(&value, point, modulus, weighted_coefficient(p, k, weight));
        weight *= shrink;
        vcomplex other = z[k > own ? k : k - 1];
        vcomplex apart =
            from_parts(vfma(-other.re, shrink, point.re), vfma(-other.im, shrink, point.im));
        product = times(product, apart);
        nearest = vmin(size_below(apart), nearest);
        least = vmin(size_below(product), least);
    }
    advance_value(&value, point, modulus, weighted_coefficient(p, 0, weight));
    correction found =
        divide_value(value, scaled(p->remainder, weight), product, vmin(least, nearest), degree);
    vreal grow = inverse_power(shrink);
    found.step = scaled(found.step, grow);
    found.error *= grow;
    *play = vfma(p->target_size, weight, value.high_sum) * found.gain * grow;
    *separation = nearest * grow;
    return found;
}

/* Returns the lanes in which the discs are proved. */
FUNCTION vmask prove_estimates(const lane_polynomial *p, int degree, vcomplex z[CAPACITY],
                               disc discs[CAPACITY])
{
    for (int round = 1;; round++) {
        vreal reaches[CAPACITY], crowding = splat(0);
        EACH_UP (i, 0, degree) {
            vreal separation;
            correction found = correct_estimate(p, degree, z, i, &separation, &discs[i].play);
            discs[i].centre = minus(z[i], found.step);
            discs[i].radius = error_after_step(z[i], found);
            reaches[i] = size_above(found.step) + discs[i].radius;
            crowding += loose_quotient(reaches[i], separation);
        }
        vmask is_proved = less_equal(crowding, splat(REAL(1.0) / 17));
        vmask can_improve = COMPENSATED ? less(splat(REAL(1.0) / 17), crowding) : every_lane(false);
        EACH_UP (i, 0, degree) {
            vreal second_order = splat(3) * crowding * reaches[i];
            can_improve |= less(discs[i].radius, second_order);
            discs[i].radius = (discs[i].radius + second_order) * splat(1 + 16 * UNIT_ROUNDOFF);
        }
        can_improve &= p->is_usable;
        if (round == ROUND_LIMIT || !any_lane(can_improve))
            return is_proved & p->is_usable;
        EACH_UP (i, 0, degree)
            z[i] = choose_complex(can_improve, discs[i].centre, z[i]);
    }
}

#endif
