/* Which of two roots, of two polynomials, is nearer to a point, where their errors cannot tell. */
#ifndef HORNER_EXACT_ROOTS_TIE_H
#define HORNER_EXACT_ROOTS_TIE_H

#include "common/task.h"

/* A real root of p = y within `error` of x; or x itself, if the error is 0. */
typedef struct isolated_real_root {
    const task *polynomial; /* of one row, with real coefficients */
    double y, x, error;
} isolated_real_root;

typedef enum nearer_root {
    NEARER_IS_LOWER, /* or both are as near */
    NEARER_IS_UPPER,
    NEARER_IS_UNKNOWN /* a root is not alone within its error, or the work is beyond the limits */
} nearer_root;

nearer_root compare_roots_exactly(const isolated_real_root *lower, const isolated_real_root *upper,
                                  double point);

#endif
