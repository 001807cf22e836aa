#include "core/solve/ladder.h"

#include "core/solve/range.h"

#include <math.h>

enum {
    PLAIN_ITERATIONS = 100,
    COMPENSATED_ITERATIONS = 32,
    UNSETTLED = STATUS_BIT(ROW_INEXACT) | STATUS_BIT(ROW_NO_CONVERGENCE),
    /* Keeps a row that used up the caller's iterations off the higher rungs. */
    ROW_STOPPED = HORNER_ROW_STATUS_SLOTS - 1
};

void abandon_row(const task *rows, int64_t row, uint8_t status)
{
    task_fill_row(rows, SOLUTIONS, 0, row, NAN);
    task_fill_row(rows, ERRORS, 0, row, NAN);
    *status_at(rows, 0, row) = status;
}

static int32_t *iterations_at(const task *rows, int64_t row)
{
    return operand_at(&rows->operands[ITERATIONS], 0, row, 0);
}

static bool is_constant(const task *rows, int64_t row)
{
    for (int64_t power = rows->degree; power > 0; power--)
        if (real_at(rows, COEFFICIENTS, row, power) != 0)
            return false;
    return true;
}

/* Settles the rows that need no iteration at all. */
static void triage(const task *rows)
{
    value_range range = {-HUGE_VAL, HUGE_VAL};
    if (task_shares(rows, COEFFICIENTS))
        range = enclose_values(rows, rows->reals[INTERVAL_LOW], rows->reals[INTERVAL_HIGH]);
    for (int64_t row = 0; row < rows->inner_count; row++) {
        uint8_t *status = status_at(rows, 0, row);
        double y = real_at(rows, POINTS, row, 0);
        if (!row_inputs_are_finite(rows, 0, row))
            *status = ROW_INVALID;
        else if (is_constant(rows, row))
            *status = real_at(rows, COEFFICIENTS, row, 0) == y ? ROW_INVALID : ROW_NO_ROOT;
        else if (y < range.least || y > range.greatest)
            *status = ROW_NO_ROOT;
    }
}

/* Starts again, with bisection to fall back on. The settings are the caller's options. */
static horner_status safeguard(horner_context *context, const task *rows, const void *settings)
{
    int32_t limit = ((const horner_solve_options *)settings)->max_iterations;
    task again = *rows;
    again.kernel = KERNEL_solve_safeguarded;
    /* Sized for its longest rows, which keep a whole launch waiting. */
    again.row_cost *= 4 * fmax(1, (double)limit / PLAIN_ITERATIONS);
    horner_status status = engine_run(context, &again);
    for (int64_t row = 0; status == HORNER_OK && limit > 0 && row < rows->inner_count; row++)
        if (*status_at(rows, 0, row) == ROW_NO_CONVERGENCE && *iterations_at(rows, row) >= limit)
            *status_at(rows, 0, row) = ROW_STOPPED;
    return status;
}

static void adopt_proved_rows(const task *rows, const task *refined)
{
    for (int64_t row = 0; row < rows->inner_count; row++) {
        if (rows->operands[ITERATIONS].data != NULL)
            *iterations_at(rows, row) += *iterations_at(refined, row);
        if (*status_at(refined, 0, row) == ROW_NO_CONVERGENCE)
            continue;
        task_fill_row(rows, SOLUTIONS, 0, row, real_at(refined, SOLUTIONS, row, 0));
        task_fill_row(rows, ERRORS, 0, row, real_at(refined, ERRORS, row, 0));
        *status_at(rows, 0, row) = *status_at(refined, 0, row);
    }
}

/* The second rung: the safeguarded iteration on compensated residuals, from where the first
 * stopped. */
static horner_status refine(horner_context *context, const task *rows, const void *settings)
{
    (void)settings;
    int64_t size = real_size(rows->precision);
    int64_t count = rows->inner_count;
    char *block = scratch_take(context, (size_t)(count * (2 * size + 5)));
    if (block == NULL)
        return fail_memory(context);
    task refined = *rows;
    refined.kernel = KERNEL_solve_compensated;
    refined.row_cost *= 12;
    refined.integers[ITERATION_LIMIT] = COMPENSATED_ITERATIONS;
    refined.operands[GUESSES] = rows->operands[SOLUTIONS];
    refined.operands[GUESSES].access = OPERAND_IN;
    refined.operands[SOLUTIONS] = packed_operand(rows, block, OPERAND_OUT, size, 1);
    refined.operands[ERRORS] = packed_operand(rows, block + count * size, OPERAND_OUT, size, 1);
    refined.operands[ITERATIONS] =
        packed_operand(rows, block + count * 2 * size, OPERAND_OUT, 4, 1);
    refined.operands[STATUSES] =
        packed_operand(rows, block + count * (2 * size + 4), OPERAND_OUT, 1, 1);
    context->report.rung_rows[1] += count;
    horner_status status = engine_run(context, &refined);
    if (status == HORNER_OK)
        adopt_proved_rows(rows, &refined);
    scratch_return(context, block);
    return status;
}

static horner_status climb(horner_context *context, const task *rows, const void *settings)
{
    const horner_solve_options *options = settings;
    triage(rows);
    horner_status status =
        run_on_statuses(context, rows, STATUS_BIT(ROW_NO_CONVERGENCE), safeguard, options);
    if (status == HORNER_OK && options->accuracy != HORNER_ACCURACY_FAST)
        status = run_on_statuses(context, rows, UNSETTLED, refine, NULL);
    if (status == HORNER_OK && options->accuracy != HORNER_ACCURACY_FAST &&
        options->accuracy != HORNER_ACCURACY_COMPENSATED)
        status = run_on_statuses(context, rows, UNSETTLED, solve_by_roots, options);
    for (int64_t row = 0; row < rows->inner_count; row++) {
        uint8_t found = *status_at(rows, 0, row);
        if (found != ROW_OK && found != ROW_INEXACT)
            abandon_row(rows, row, found == ROW_STOPPED ? ROW_NO_CONVERGENCE : found);
    }
    return status;
}

horner_status solve_rows(horner_context *context, const task *chunk, const void *settings)
{
    const horner_solve_options *options = settings;
    task work = *chunk;
    work.integers[ITERATION_LIMIT] =
        options->max_iterations > 0 ? options->max_iterations : PLAIN_ITERATIONS;
    context->report.rung_rows[0] += task_rows(chunk);
    horner_status status = engine_run(context, &work);
    return status == HORNER_OK ? run_on_statuses(context, &work, UNSETTLED, climb, options)
                               : status;
}
