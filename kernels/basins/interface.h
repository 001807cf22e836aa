/* The slots of the kernel for Newton's basins. All rows share one polynomial, whose leading
 * coefficient is not zero. */
#ifndef HORNER_KERNELS_BASINS_INTERFACE_H
#define HORNER_KERNELS_BASINS_INTERFACE_H

#include "kernels/interface.h"

/* Operands. POINTS holds the starts. BASIN_DISCS is shared, with DISC_COLUMNS reals a root. */
enum {
    BASIN_ROOT = FIRST_OWN_OPERAND,
    BASIN_STEPS,
    BASIN_DISCS
};

/* The disc round a root that Newton's method cannot leave, in the polynomial's own variable. */
enum {
    DISC_RE,
    DISC_IM,
    DISC_INVERSE_RADIUS,
    DISC_COLUMNS
};

/* Integers. */
enum {
    BASIN_STEP_LIMIT,
    BASIN_DISC_COUNT
};

#endif
