/* The root finder, on the rows of a solve task. */
#ifndef HORNER_CORE_SOLVE_REAL_ROOTS_H
#define HORNER_CORE_SOLVE_REAL_ROOTS_H

#include "core/roots/roots.h"
#include "core/solve/rows.h"

#include <horner/roots.h>

/* For each row, its distinct real roots in its interval, ascending, as in horner_root_sets. */
typedef struct real_roots {
    operand roots, errors, counts, statuses;
} real_roots;

/* Scratch memory for gathered rows. Release it whatever the result. */
horner_status allocate_real_roots(horner_context *context, const task *rows, int64_t width,
                                  real_roots *found);
void release_real_roots(horner_context *context, const real_roots *found);

/* Fills the operands that `found` has: one column with a pick, and otherwise most_roots_of. It
 * counts nearly real pairs in the report, and its rungs. */
horner_status find_real_roots(horner_context *context, const task *rows, horner_pick pick,
                              horner_accuracy accuracy, const real_roots *found);

static inline uint8_t status_of_search(const real_roots *found, int64_t row)
{
    return *(const uint8_t *)operand_at(&found->statuses, 0, row, 0);
}

static inline int32_t count_of_roots(const real_roots *found, int64_t row)
{
    return *(const int32_t *)operand_at(&found->counts, 0, row, 0);
}

static inline double listed_root(const task *rows, const real_roots *found, int64_t row,
                                 int64_t index)
{
    return task_read_real(rows, operand_at(&found->roots, 0, row, index));
}

/* The index of the listed root nearest to `point`, which may be infinite; of two, the smaller. */
int64_t nearest_listed_root(const task *rows, const real_roots *found, int64_t row, double point);

#endif
