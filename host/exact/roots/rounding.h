/* From an isolated root in t to a floating-point x, and a bound on how far that is from the root.
 */
#ifndef HORNER_EXACT_ROOTS_ROUNDING_H
#define HORNER_EXACT_ROOTS_ROUNDING_H

#include "exact/digits/isolated_root.h"
#include "exact/roots/discs.h"
#include "exact/roots/question.h"

/* A number of that precision that is at least the distance from the root to any point of the ball.
 */
double distance_to_ball(const acb_t ball, const found_root *root, precision of);

/* The error is 0 if the root is a number of the precision, and otherwise about half a unit in the
 * last place at most. A root beyond the range becomes infinite. */
found_root round_real_root(isolated_root *root, const root_question *question);

/* For a disc above the axis. The imaginary part never rounds to 0. The multiplicity is left 0. */
found_root round_complex_root(const root_disc *disc, const fmpz_poly_t factor,
                              const root_question *question);

#endif
