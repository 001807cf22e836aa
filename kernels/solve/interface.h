/* The slots of the Newton-Horner kernels. */
#ifndef HORNER_KERNELS_SOLVE_INTERFACE_H
#define HORNER_KERNELS_SOLVE_INTERFACE_H

#include "kernels/interface.h"

/* Operands; the last three are optional. POINTS holds the targets. STATUSES becomes ROW_OK,
 * ROW_INEXACT or ROW_NO_CONVERGENCE; with the last, SOLUTIONS holds the latest iterate. */
enum {
    SOLUTIONS = FIRST_OWN_OPERAND,
    ERRORS,
    ITERATIONS,
    GUESSES
};

/* Reals. Without an interval its ends are infinite. */
enum {
    INTERVAL_LOW = FIRST_OWN_REAL,
    INTERVAL_HIGH,
    TOLERANCE
};

/* Integers. */
enum {
    ITERATION_LIMIT
};

enum {
    /* The most steps of each kind in newton.h. */
    UNGUARDED_STEPS = 40,
    PROVING_STEPS = 3,
    /* From a guess or a root bound, the safeguarded method runs free for this many steps, so that
     * it finds the root that it would find by hand; only then must it keep inside the bracket and
     * halve its steps. */
    FREE_STEPS = 16
};

#endif
