/* The methods that ladder.c tries in turn, but for those of sweeps.h. Their tasks have a lowest
 * power from -degree to 0, so the coefficients are those of a polynomial that has the same roots
 * but for t = 0. A row that no method has settled yet is ROW_NO_CONVERGENCE. */
#ifndef HORNER_CORE_ROOTS_METHODS_H
#define HORNER_CORE_ROOTS_METHODS_H

#include "core/roots/roots.h"

typedef enum rung {
    RUNG_PLAIN,
    RUNG_COMPENSATED,
    RUNG_EXACT
} rung;

static inline rung last_rung_of(const root_settings *settings)
{
    return settings->accuracy == HORNER_ACCURACY_FAST          ? RUNG_PLAIN
           : settings->accuracy == HORNER_ACCURACY_COMPENSATED ? RUNG_COMPENSATED
                                                               : RUNG_EXACT;
}

/* The steps that assume powers of t ask this first: roots at 0, scaling the variable, the starts,
 * and the closed formulas. */
static inline bool is_in_powers(const task *work)
{
    return work->basis == MONOMIAL;
}

static inline bool has_complex_input(const task *work)
{
    return task_is_complex(work, COEFFICIENTS) || task_is_complex(work, POINTS) ||
           work->grids[1].total != 0;
}

/* Some rows of a task, by their numbers. */
typedef struct row_list {
    int64_t *rows;
    int64_t count;
} row_list;

static inline void list_all_rows(const task *work, row_list *list)
{
    for (list->count = 0; list->count < task_rows(work); list->count++)
        list->rows[list->count] = list->count;
}

/* ---- interval.c: the kernels that isolate the real roots in a finite interval ---- */

bool can_isolate_in_interval(const task *rows);

/* Settles the rows that it can, and lists the others. That depends on each row and the options
 * alone. */
horner_status isolate_in_interval(horner_context *context, const task *chunk, row_list *unsettled);

/* ---- lanes.c: the kernels that take one polynomial a lane, and prove all of it or nothing ---- */

bool has_lane_kernel(const task *rows);

horner_status run_plain_lanes(horner_context *context, const task *rows);

/* For packed rows. It takes no settings. */
chunk_function run_compensated_lanes;

/* ---- groups.c: rows of one shape, which a kernel can take together ---- */

/* Of p - y. A row that is not valid has all else zero. */
typedef struct row_shape {
    int32_t lowest, highest; /* the coefficients that are not zero; in a series, lowest is 0 */
    bool is_real;
    bool is_valid; /* finite, not the zero polynomial, and with valid settings */
} row_shape;

/* Reorders the rows so that equal shapes are neighbours, and gives the shape of each. */
horner_status sort_rows_by_shape(horner_context *context, const task *work, const row_list *list,
                                 row_shape *shapes);

/* How many of `count` shapes, from the first on, equal the first. */
int64_t count_equal_shapes(const row_shape *shapes, int64_t count);

/* A group without its leading zeros, its roots at t = 0 and its empty imaginary parts. The kernels
 * then see what they would have seen of the same polynomials in any other batch. */
typedef struct trimmed_rows {
    const task *untrimmed;
    task work;         /* a view of `untrimmed` */
    bool is_unchanged; /* nothing was taken off */
    int32_t zero_roots;
    void *scratch[OPERAND_SLOTS]; /* for results that only restore_rows needs */
} trimmed_rows;

/* For packed rows, all of one valid shape. Release after a failure too. */
horner_status trim_rows(horner_context *context, const task *group, row_shape shape,
                        trimmed_rows *trimmed);

/* Puts the roots at t = 0 back, and pads the results. A row that this leaves in doubt is inexact,
 * or unsettled again if it `may_climb`. */
horner_status restore_rows(horner_context *context, const trimmed_rows *trimmed, bool may_climb);

void release_trimmed_rows(horner_context *context, trimmed_rows *trimmed);

#endif
