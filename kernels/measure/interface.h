/* The slots of the measuring kernels. */
#ifndef HORNER_KERNELS_MEASURE_INTERFACE_H
#define HORNER_KERNELS_MEASURE_INTERFACE_H

#include "kernels/interface.h"

/* Operands. */
enum {
    MEASURED = FIRST_OWN_OPERAND
};

/* Integers. */
enum {
    PROBE_ROUNDS
};

enum {
    STEPS_A_ROUND = 8 /* of each of probe_arithmetic's two sequences */
};

#endif
