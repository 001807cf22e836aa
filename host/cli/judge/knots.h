/* The rule for pieces, as the judge reads it in docs/curves.md. "Within rounding" has no sharp
 * edge, so between a narrow and a wide margin the library may decide either way. */
#ifndef HORNER_CLI_JUDGE_KNOTS_H
#define HORNER_CLI_JUDGE_KNOTS_H

#include "cli/judge/piece.h"

/* The shared end of two pieces. */
typedef struct judged_knot {
    int64_t below, above; /* the pieces; -1 if there is no such knot in the question's interval */
    double x;
    /* Whether both pieces and the target agree there within the wide margin, and the narrow one. */
    bool may_meet, must_meet;
    double margin; /* the wide one */
} judged_knot;

/* Whether a piece holds at no point, as between two equal knots. */
bool is_empty_piece(const question *asked, int64_t index);

/* At a piece's lower end (direction -1) or upper end (1). */
judged_knot knot_of_piece(const question *asked, int64_t index, int direction);

/* What knot_of_piece costs, in the units of a question's budget. */
double work_at_knot(const question *asked, int64_t index);

/* Whether x is a knot, strictly inside the interval, that may stand for a crossing. */
bool may_take_knot(const question *asked, double x);

/* The first of some points, ever further from the knot in that direction, at which p - y is well
 * beyond rounding; and its sign there. If there is none in that half of the piece, the middle and
 * 0.
 */
double edge_of_knot(const question *asked, const judged_knot *knot, int direction, int *sign);

#endif
