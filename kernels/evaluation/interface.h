/* The slots of the evaluation kernels. */
#ifndef HORNER_KERNELS_EVALUATION_INTERFACE_H
#define HORNER_KERNELS_EVALUATION_INTERFACE_H

#include "kernels/interface.h"

/* Operands. The compensated kernels write STATUSES, if it is there: ROW_OK where the value is
 * proved to be correctly rounded, and otherwise ROW_INEXACT. */
enum {
    VALUES = FIRST_OWN_OPERAND,
    BOUNDS,
    DERIVATIVES,
    UNCERTAINTIES, /* optional input: how far each coefficient may be from the true one */
    SLOPES,
    SECOND_POINTS
};

/* Integers. */
enum {
    DERIVATIVE_COUNT,
    EVALUATION_ACCURACY,
    SUMMARY_DEPTH,
    SUMMARY_STRIDE,
    /* For pieces.h, where all rows share a key: a row also meets this many functions after that of
     * the key, and each result has a column for each function. */
    FURTHER_COMPONENTS
};

/* The values of horner_accuracy. */
enum {
    ACCURACY_FAST = 1,
    ACCURACY_COMPENSATED,
    ACCURACY_ROUNDED
};

enum {
    MOST_KERNEL_DERIVATIVES = 16
};

/* The columns of VALUES that the summarising kernels write. */
enum {
    SUMMARY_SUM,                    /* three parts */
    SUMMARY_LOST = SUMMARY_SUM + 3, /* 0 exactly when those parts add up to the exact sum */
    SUMMARY_MIN,
    SUMMARY_MAX,
    SUMMARY_FAILED, /* how many were not finite, and so were left out */
    SUMMARY_COLUMNS
};

#endif
