/* The slots of the root kernels. */
#ifndef HORNER_KERNELS_ROOTS_INTERFACE_H
#define HORNER_KERNELS_ROOTS_INTERFACE_H

#include "kernels/interface.h"

/* ---- One polynomial a lane, from coefficients to proved roots ---- */

enum {
    LANE_DEGREE_LIMIT = 32
};

/* Operands, as in horner_root_sets; all are optional. ROOTS is complex unless REAL_ONLY is set.
 * POINTS holds the targets. STATUSES becomes ROW_OK or ROW_NO_ROOT; or else ROW_NO_CONVERGENCE,
 * and the row is left to the host. So are rows whose first or last coefficient is zero, and complex
 * rows that have no imaginary part. */
enum {
    ROOTS = FIRST_OWN_OPERAND,
    ROOT_ERRORS,
    ROOT_MULTIPLICITIES,
    ROOT_COUNTS
};

/* Reals. Without an interval its ends are infinite. */
enum {
    ROOTS_LOW = FIRST_OWN_REAL,
    ROOTS_HIGH,
    ROOTS_TOLERANCE,
    PICK_POINT, /* the smallest root is the one nearest to -infinity */
    TURN_COSINE,
    TURN_SINE /* of the angle from one starting value to the next */
};

/* Integers. */
enum {
    REAL_ONLY,
    PICKS_ONE,
    PROVES /* for a sweep */
};

/* ---- Sweeps: one root a lane and one polynomial a line, at any degree ---- */

/* Operands. COEFFICIENTS is complex, with no part above 2 in size, and has one more column for what
 * rounding took from the constant term. POINTS is the lane's own estimate, and ESTIMATES all those
 * of its polynomial. If PROVES is set, MARKS bounds the lane's Weierstrass correction. Otherwise
 * each estimate that is MOVING (1, not 0) takes a step to MOVED, and MARKS says if it needs more.
 */
enum {
    ESTIMATES = FIRST_OWN_OPERAND,
    MOVING,
    MOVED,
    MARKS
};

/* ---- Deflation: one polynomial a lane ---- */

/* Operands, all complex. DEFLATED gets the roots in the order found, unproved; QUOTIENT is
 * workspace as long as COEFFICIENTS. */
enum {
    DEFLATED = FIRST_OWN_OPERAND,
    QUOTIENT
};

#endif
