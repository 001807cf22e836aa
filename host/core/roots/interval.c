/* A row goes to the kernel for its own degree, whatever leading zeros pad it, so that it gets the
 * same bits in any batch. Each kernel of kernels/roots/interval/ takes a class of degrees. */
#include "common/series.h"
#include "core/roots/methods.h"
#include "kernels/roots/interval/interface.h"

#include <math.h>

enum {
    USUAL_SUBINTERVALS = 8 /* with the steps of Halley's method counted among them */
};

static bool may_be_finite(const task *rows, int operand_slot, int real_slot)
{
    return rows->operands[operand_slot].data != NULL || isfinite(rows->reals[real_slot]);
}

bool can_isolate_in_interval(const task *rows)
{
    return rows->integers[REAL_ONLY] && is_in_powers(rows) && rows->lowest_power == 0 &&
           rows->mapped == NOT_MAPPED && rows->degree > HIGHEST_OF_CLASS(0) &&
           may_be_finite(rows, ROOTS_LOWS, ROOTS_LOW) &&
           may_be_finite(rows, ROOTS_HIGHS, ROOTS_HIGH);
}

/* DEGREE_CLASSES + 1 for a degree above them all. */
static int class_of_degree(int64_t degree)
{
    int degree_class = 0;
    while (degree_class <= DEGREE_CLASSES && degree > HIGHEST_OF_CLASS(degree_class))
        degree_class++;
    return degree_class;
}

static int class_of_row(const task *chunk, int64_t row)
{
    const row_place at = place_of_row(chunk, row);
    return class_of_degree(last_coefficient(chunk, at.outer, at.inner));
}

static horner_status run_class_kernel(horner_context *context, const task *rows, const void *shared)
{
    const int degree_class = *(const int *)shared, degree = HIGHEST_OF_CLASS(degree_class);
    task work = *rows;
    work.kernel = degree_class == 1   ? KERNEL_isolate_quadratic
                  : degree_class == 2 ? KERNEL_isolate_low
                  : degree_class == 3 ? KERNEL_isolate_middle
                                      : KERNEL_isolate_high;
    work.iteration_cost = 2.0 * (degree + 4) * (degree + 4);
    work.iteration_limit = SUBINTERVAL_LIMIT(degree) + degree * HALLEY_STEP_LIMIT;
    work.row_cost = USUAL_SUBINTERVALS * work.iteration_cost;
    return engine_run(context, &work);
}

/* Runs the kernel of a class on those of the listed rows that belong to it, and takes the ones that
 * it settles off the list. */
static horner_status isolate_class(horner_context *context, const task *chunk, int degree_class,
                                   row_list *unsettled)
{
    int64_t *rows = unsettled->rows, kept = 0;
    const int64_t end = unsettled->count;
    for (int64_t i = 0; i < end; i++) {
        const int64_t row = rows[i];
        if (class_of_row(chunk, row) != degree_class) {
            rows[i] = rows[kept];
            rows[kept++] = row;
        }
    }
    horner_status status = run_afresh_on_rows(context, chunk, rows + kept, end - kept,
                                              run_class_kernel, &degree_class);
    for (int64_t i = kept; status == HORNER_OK && i < end; i++) {
        const row_place at = place_of_row(chunk, rows[i]);
        if (*status_at(chunk, at.outer, at.inner) == ROW_NO_CONVERGENCE)
            rows[kept++] = rows[i];
    }
    unsettled->count = kept;
    return status;
}

/* The class of the task's degree runs on the caller's arrays, and the lower ones on what it leaves.
 */
horner_status isolate_in_interval(horner_context *context, const task *chunk, row_list *unsettled)
{
    const int top_class = class_of_degree(chunk->degree);
    const bool has_top_kernel = top_class <= DEGREE_CLASSES;
    horner_status status =
        has_top_kernel ? run_class_kernel(context, chunk, &top_class) : HORNER_OK;
    if (status == HORNER_OK)
        status = engine_read(context, chunk, STATUSES);
    if (status != HORNER_OK)
        return status;
    if (has_top_kernel)
        unsettled->count = list_unsettled_rows(chunk, unsettled->rows);
    else
        list_all_rows(chunk, unsettled);
    status = fetch_rows(context, chunk, unsettled->rows, unsettled->count);
    for (int lower = top_class - 1; status == HORNER_OK && lower > 0; lower--)
        status = isolate_class(context, chunk, lower, unsettled);
    return status;
}
