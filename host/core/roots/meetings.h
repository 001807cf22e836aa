/* Meetings of a target and one piece of a curve, each of which is solved as an ordinary row. */
#ifndef HORNER_CORE_ROOTS_MEETINGS_H
#define HORNER_CORE_ROOTS_MEETINGS_H

#include "common/interval.h"
#include "core/curve/curve.h"
#include "core/findings.h"
#include "core/roots/roots.h"

typedef struct piece_meeting {
    int64_t row; /* of the task on the curve */
    const curve_piece *piece;
    interval within; /* the part of the piece's range that the row asks about */
    double y, pick_point;
} piece_meeting;

/* Makes *solved a task with one row for each meeting, and finds its real roots: all of them, unless
 * `picks`. `degree` is the highest among the pieces. Whatever the status, return *block to the
 * scratch memory. */
horner_status solve_meetings(horner_context *context, const horner_curve *curve, const task *chunk,
                             const piece_meeting *meetings, int64_t count, int64_t degree,
                             bool picks, const findings_plan *plan, task *solved, void **block);

#endif
