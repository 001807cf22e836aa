/* From estimates to discs that each hold exactly one root.
 *
 * Let W be an estimate's Weierstrass correction, d the distance to its nearest neighbour, and the
 * crowding the sum of |W| / d over all estimates. If that is at most 1/16, then exactly one root is
 * within d / 2 of each estimate z, and it is within 3 crowding |W| of z - W. So the proof is also a
 * step that doubles the good bits, and it is repeated while that helps. */
#ifndef HORNER_KERNELS_ROOTS_PROOF_H
#define HORNER_KERNELS_ROOTS_PROOF_H

#include "kernels/roots/lane_correction.h"

enum {
    /* A cluster that plain arithmetic could not split opens by about a bit a round. */
    ROUND_LIMIT = COMPENSATED ? 24 : 3
};

/* Returns the lanes in which the discs are proved. */
FUNCTION vmask prove_estimates(const lane_polynomial *p, int degree, vcomplex z[CAPACITY],
                               disc discs[CAPACITY])
{
    for (int round = 1;; round++) {
        corrected found[CAPACITY];
        correct_estimates(p, degree, z, found);
        vreal crowding = splat(0);
        EACH_UP (i, 0, degree)
            crowding += loose_quotient(found[i].reach, found[i].separation);
        vmask is_proved = less_equal(crowding, splat(REAL(1.0) / 17));
        vmask can_improve = COMPENSATED ? less(splat(REAL(1.0) / 17), crowding) : every_lane(false);
        EACH_UP (i, 0, degree) {
            vreal second_order = splat(3) * crowding * found[i].reach;
            discs[i] = found[i].own;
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
