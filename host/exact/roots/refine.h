/* Newton's method on one root of a row, in ball arithmetic and in the row's own basis, on a task
 * with no CURVE_TABLE. A step takes time in proportion to the degree, where the exact rung must
 * factor the whole polynomial. */
#ifndef HORNER_EXACT_ROOTS_REFINE_H
#define HORNER_EXACT_ROOTS_REFINE_H

#include "exact/roots/found.h"

typedef enum refinement {
    NOT_REFINED,
    REFINED_INSIDE, /* the root's real part is proved to lie in the row's interval */
    REFINED_OUTSIDE
} refinement;

/* *root encloses a simple root that is at least `gap` from every other, and its `im` is 0 only if
 * that root and the coefficients are real. Rounds it to the precision, with an error of about half
 * a unit in the last place, or of 0 if it is exact. NOT_REFINED leaves *root as it was. */
refinement refine_simple_root(const root_row *row, double gap, found_root *root);

/* The condition number of the root within `root->error`, taken at the root itself. It is an
 * estimate: infinite if the root seems multiple, and NaN if Newton's method does not find it. */
double condition_at_true_root(const root_row *row, const found_root *root);

#endif
