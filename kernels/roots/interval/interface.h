/* Real roots in a finite interval, one polynomial a lane. docs/root-proofs.md has the argument.
 *
 * The slots are those of per_polynomial/, for REAL_ONLY, in powers from 0 up and with no mapping.
 * Each kernel takes a class of degrees, leading zeros not counted, and works at the highest of
 * them, so a row gets the same bits in any batch. No row may be of a higher class; those of a lower
 * one, like all that are in doubt, become ROW_NO_CONVERGENCE. */
#ifndef HORNER_KERNELS_ROOTS_INTERVAL_INTERFACE_H
#define HORNER_KERNELS_ROOTS_INTERVAL_INTERFACE_H

#include "kernels/roots/interface.h"

/* Class 0 has no kernel. */
#define HIGHEST_OF_CLASS(class)                                                                    \
    ((class) == 0 ? 0 : (class) == 1 ? 2 : (class) == 2 ? 3 : (class) == 3 ? 6 : 10)

/* The most subintervals that a row may try. */
#define SUBINTERVAL_LIMIT(degree) (32 + 8 * (degree))

enum {
    DEGREE_CLASSES = 4,
    HALLEY_STEP_LIMIT = 24,
    ENCLOSING_STEP_LIMIT = 4
};

#endif
