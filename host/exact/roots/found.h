/* Roots as the host hands them to the caller. */
#ifndef HORNER_EXACT_ROOTS_FOUND_H
#define HORNER_EXACT_ROOTS_FOUND_H

#include "common/task.h"
#include "kernels/roots/interface.h"

/* The three reals are values of the task's precision. */
typedef struct found_root {
    double re, im, error;
    int32_t multiplicity;
} found_root;

typedef struct row_place {
    int64_t outer, inner;
} row_place;

/* A row's number in its task is outer * inner_count + inner. */
static inline row_place place_of_row(const task *work, int64_t row)
{
    if (work->outer_count == 1)
        return (row_place){0, row};
    return (row_place){row / work->inner_count, row % work->inner_count};
}

static inline void *row_element(const task *work, int slot, row_place at, int64_t column)
{
    return operand_at(&work->operands[slot], at.outer, at.inner, column);
}

/* A row, with the settings that may differ from row to row. */
typedef struct root_row {
    const task *work;
    row_place at;
    task_mapping mapping;
    double low, high, pick_point;
} root_row;

root_row root_row_at(const task *work, row_place at);

/* Whether the mapping is fit, the interval holds a number, and the point to pick is not NaN. */
bool has_valid_settings(const root_row *row);

/* The coefficient from which the target is subtracted: the one that goes with t^0. */
static inline int64_t target_index(const task *work)
{
    return -work->lowest_power;
}

/* ROW_NO_ROOT, ROW_OVERFLOW, ROW_INEXACT or ROW_OK, by the task's ROOTS_TOLERANCE. */
uint8_t status_of_roots(const task *work, const found_root *roots, int64_t count);

/* One of the roots in a row's results, which have errors and multiplicities too. */
found_root read_found_root(const task *work, row_place at, int64_t column);

/* Fills every result of a row. It sorts the roots, and drops them unless the row is ok or inexact.
 */
void write_root_set(const task *work, row_place at, found_root *roots, int64_t count,
                    uint8_t status);

/* In `row_count` rows from `at` on, fills the slots of the roots, errors and multiplicities from
 * `first` on with no root. A row's slots are neighbours. */
void pad_root_sets(const task *work, row_place at, int64_t row_count, int64_t first);

/* Whether rounding a row's coefficients could have moved this root, given in x, off a point of the
 * row's interval: on the way down to the real axis, p stays within what that rounding can change.
 * It is a hint for the user, on which no proof rests. */
bool pair_is_nearly_real(const root_row *row, const found_root *root);

#endif
