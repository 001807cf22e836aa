/* Solving by the root finder: the last method for a polynomial, and the only one under a pick. */
#include "core/solve/solve.h"

enum {
    ROOTS_A_BATCH = 1 << 19
};

/* ---- Lists of real roots ---- */

horner_status allocate_real_roots(horner_context *context, const task *rows, int64_t width,
                                  real_roots *found)
{
    int64_t count = rows->inner_count;
    int64_t size = real_size(rows->precision);
    int64_t plane = count * width * size;
    char *block = scratch_take(context, (size_t)(2 * plane + 5 * count));
    *found = (real_roots){0};
    if (block == NULL)
        return fail_memory(context);
    *found = (real_roots){packed_operand(rows, block, OPERAND_OUT, size, width),
                          packed_operand(rows, block + plane, OPERAND_OUT, size, width),
                          packed_operand(rows, block + 2 * plane, OPERAND_OUT, 4, 1),
                          packed_operand(rows, block + 2 * plane + 4 * count, OPERAND_OUT, 1, 1)};
    return HORNER_OK;
}

void release_real_roots(horner_context *context, const real_roots *found)
{
    scratch_return(context, found->roots.data);
}

/* The same rows as a task of roots, which numbers its other slots as solve does. */
static task as_task_of_roots(const task *rows, bool picks)
{
    task work = *rows;
    work.operands[ITERATIONS] = work.operands[GUESSES] = work.operands[CONDITIONS] = (operand){0};
    memset(work.integers, 0, sizeof work.integers);
    work.integers[REAL_ONLY] = 1;
    work.integers[PICKS_ONE] = picks;
    work.row_cost = root_finding_cost(most_roots_of(rows));
    return work;
}

horner_status find_real_roots(horner_context *context, const task *rows, horner_accuracy accuracy,
                              const real_roots *found)
{
    task work = as_task_of_roots(rows, false);
    work.operands[ROOTS] = found->roots;
    work.operands[ROOT_ERRORS] = found->errors;
    work.operands[ROOT_COUNTS] = found->counts;
    work.operands[STATUSES] = found->statuses;
    return climb_root_ladder(context, &work, &(root_settings){.accuracy = accuracy});
}

int64_t nearest_listed_root(const task *rows, const real_roots *found, int64_t row, double point)
{
    int64_t best = 0;
    while (best + 1 < count_of_roots(found, row) &&
           0.5 * listed_root(rows, found, row, best) +
                   0.5 * listed_root(rows, found, row, best + 1) <
               point)
        best++;
    return best;
}

/* ---- Without a pick ---- */

static double preferred_point(const task *rows, int64_t row)
{
    if (is_answer(*status_at(rows, 0, row)))
        return gathered_real(rows, SOLUTIONS, row, 0);
    double guess = row_setting_or(rows, GUESSES, row, NAN);
    if (isfinite(guess))
        return guess;
    interval ends = interval_of_row(rows, row);
    if (rows->basis != MONOMIAL && (isinf(ends.low) || isinf(ends.high)))
        return task_row_mapping(rows, 0, row).offset;
    return isfinite(ends.high) ? -HUGE_VAL : HUGE_VAL;
}

int64_t take_preferred_root(const task *rows, const real_roots *found, int64_t row)
{
    const int64_t best = nearest_listed_root(rows, found, row, preferred_point(rows, row));
    const double error = task_read_real(rows, operand_at(&found->errors, 0, row, best));
    /* The true root is in the interval, so moving x into it cannot add to the error. */
    const interval ends = interval_of_row(rows, row);
    const double x = fmin(fmax(listed_root(rows, found, row, best), ends.low), ends.high);
    const bool is_ok = error == 0 || error < rows->reals[TOLERANCE] * fabs(x);
    answer_row(rows, row, x + 0.0, error, is_ok ? ROW_OK : ROW_INEXACT);
    return best;
}

/* Rows that differ only in their guesses have one set of roots. */
static horner_status list_roots(horner_context *context, const task *rows, horner_accuracy accuracy,
                                real_roots *found)
{
    const bool are_one = rows_are_alike(rows) && task_shares(rows, POINTS);
    const task distinct = are_one ? task_slice(rows, 0, 1, 0, 1) : *rows;
    horner_status status = allocate_real_roots(context, &distinct, most_roots_of(rows), found);
    if (status == HORNER_OK)
        status = find_real_roots(context, &distinct, accuracy, found);
    if (are_one) {
        flag_rows(rows, has_findings(rows) ? *findings_at(rows, 0, 0) & FOUND_NEARLY_REAL : 0);
        found->roots.inner_stride = found->errors.inner_stride = 0;
        found->counts.inner_stride = found->statuses.inner_stride = 0;
    }
    return status;
}

static horner_status settle_batch(horner_context *context, const task *rows,
                                  horner_accuracy accuracy)
{
    real_roots found;
    horner_status status = list_roots(context, rows, accuracy, &found);
    for (int64_t row = 0; status == HORNER_OK && row < rows->inner_count; row++) {
        const uint8_t outcome = proved_status(status_of_search(&found, row), accuracy);
        /* If the root finder fails, the row keeps any root that an iteration has proved. */
        if (is_answer(outcome))
            take_preferred_root(rows, &found, row);
        else if (*status_at(rows, 0, row) == ROW_NO_CONVERGENCE)
            *status_at(rows, 0, row) = outcome;
    }
    release_real_roots(context, &found);
    return status;
}

horner_status solve_by_all_roots(horner_context *context, const task *rows, const void *settings)
{
    const horner_accuracy accuracy = ((const solve_problem *)settings)->options.accuracy;
    const int64_t most_roots = most_roots_of(rows);
    if (most_roots == 0 || most_roots > HORNER_ROOTS_MAX_DEGREE)
        return HORNER_OK;
    flag_rows(rows, REACHED_EXACT);
    horner_status status = HORNER_OK;
    task batch;
    for (task_cursor cursor = {0};
         status == HORNER_OK && task_next(rows, ROOTS_A_BATCH / most_roots, &cursor, &batch);)
        status = settle_batch(context, &batch, accuracy);
    return status;
}

/* If the chosen root overflows the precision, another root may be finite. Such rows are rare. */
horner_status solve_by_finite_roots(horner_context *context, const task *rows, const void *settings)
{
    const horner_solve_options *options = &((const solve_problem *)settings)->options;
    double largest = largest_finite(rows->precision);
    horner_status status = HORNER_OK;
    for (int64_t row = 0; status == HORNER_OK && row < rows->inner_count; row++) {
        task finite = task_slice(rows, 0, 1, row, 1);
        finite.reals[INTERVAL_LOW] = fmax(interval_of_row(rows, row).low, -largest);
        finite.reals[INTERVAL_HIGH] = fmin(interval_of_row(rows, row).high, largest);
        finite.operands[LOWS] = finite.operands[HIGHS] = (operand){0};
        status = settle_batch(context, &finite, options->accuracy);
    }
    return status;
}

/* ---- With a pick ---- */

horner_status solve_by_pick(horner_context *context, const task *rows, const void *settings)
{
    const horner_accuracy accuracy = ((const solve_problem *)settings)->options.accuracy;
    const task work = as_task_of_roots(rows, true);
    horner_status status =
        climb_root_ladder(context, &work, &(root_settings){.accuracy = accuracy});
    return status == HORNER_OK ? clear_all_iterations(context, rows) : status;
}

horner_status withdraw_unproved_pick(horner_context *context, const task *rows,
                                     const void *settings)
{
    (void)context, (void)settings;
    for (int64_t row = 0; row < rows->inner_count; row++)
        abandon_row(rows, row, ROW_NO_CONVERGENCE);
    return HORNER_OK;
}
