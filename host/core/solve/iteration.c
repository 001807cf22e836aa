/* The methods that iterate: Newton's, and the safeguarded one in plain or compensated arithmetic.
 */
#include "core/solve/solve.h"

enum {
    PLAIN_ITERATIONS = 100,
    COMPENSATED_ITERATIONS = 32,
    OPERATIONS_OF_A_STEP = 40 /* beside its sums */
};

/* Sets every byte of a result. Nothing is fetched from a device if the result fills its span. */
static horner_status fill_result(horner_context *context, const task *work, int slot, int byte)
{
    const operand *result = &work->operands[slot];
    if (result->data == NULL)
        return HORNER_OK;
    if (task_is_dense(work, slot)) {
        const byte_span span = task_span(work, slot);
        memset(span.begin, byte, span.size);
        engine_changed(context, span);
        return HORNER_OK;
    }
    horner_status status = engine_claim(context, work);
    for (int64_t outer = 0; status == HORNER_OK && outer < work->outer_count; outer++)
        for (int64_t inner = 0; inner < work->inner_count; inner++)
            memset(operand_at(result, outer, inner, 0), byte, (size_t)result->element_size);
    return status;
}

horner_status clear_all_iterations(horner_context *context, const task *work)
{
    return fill_result(context, work, ITERATIONS, 0);
}

horner_status leave_unsolved(horner_context *context, const task *rows, const void *settings)
{
    (void)settings;
    horner_status status = fill_result(context, rows, STATUSES, ROW_NO_CONVERGENCE);
    return status == HORNER_OK ? clear_all_iterations(context, rows) : status;
}

static task with_settings(const task *rows, const solve_problem *problem)
{
    const int32_t limit = problem->options.max_iterations;
    task work = *rows;
    work.row_cost = solving_cost(work.degree);
    work.integers[ITERATION_LIMIT] = limit > 0 ? limit : PLAIN_ITERATIONS;
    work.integers[COUNTS_ITERATIONS] = limit > 0;
    work.integers[CLAMPS] = problem->is_within_piece ? CLAMP_NONE : (int)problem->options.clamp;
    return work;
}

/* Tells the watchdog how long a row may take: `passes` over the coefficients in each iteration. */
static horner_status run_iterating(horner_context *context, task work, kernel_id kernel,
                                   int64_t most_iterations, double passes)
{
    work.kernel = kernel;
    work.iteration_limit = most_iterations;
    work.iteration_cost = passes * 2 * (double)(work.degree + 1) + OPERATIONS_OF_A_STEP;
    return engine_run(context, &work);
}

horner_status iterate_by_newton(horner_context *context, const task *rows, const void *settings)
{
    return run_iterating(context, with_settings(rows, settings), KERNEL_solve,
                         UNGUARDED_STEPS + PROVING_STEPS, 2);
}

horner_status iterate_safeguarded(horner_context *context, const task *rows, const void *settings)
{
    task work = with_settings(rows, settings);
    const int64_t limit = work.integers[ITERATION_LIMIT];
    work.row_cost *= 4;
    if (rows->basis != MONOMIAL)
        return run_iterating(context, work, KERNEL_solve_series, limit, 4);
    /* A row whose short cut fails is started again. */
    return run_iterating(context, work, KERNEL_solve_safeguarded, 2 * limit, 2);
}

horner_status stop_spent_rows(horner_context *context, const task *rows, const void *settings)
{
    (void)context;
    const int32_t limit = ((const solve_problem *)settings)->options.max_iterations;
    for (int64_t row = 0; row < rows->inner_count; row++)
        if (*status_at(rows, 0, row) == ROW_NO_CONVERGENCE && *iterations_at(rows, row) >= limit)
            *status_at(rows, 0, row) = ROW_STOPPED;
    return HORNER_OK;
}

static void adopt_settled_rows(const task *rows, const task *refined)
{
    for (int64_t row = 0; row < rows->inner_count; row++) {
        if (rows->operands[ITERATIONS].data != NULL)
            *iterations_at(rows, row) += *iterations_at(refined, row);
        if (*status_at(refined, 0, row) != ROW_NO_CONVERGENCE)
            answer_row(rows, row, gathered_real(refined, SOLUTIONS, row, 0),
                       gathered_real(refined, ERRORS, row, 0), *status_at(refined, 0, row));
    }
}

horner_status iterate_compensated(horner_context *context, const task *rows, const void *settings)
{
    int64_t size = real_size(rows->precision);
    task refined = with_settings(rows, settings);
    refined.row_cost *= 12;
    refined.integers[ITERATION_LIMIT] = COMPENSATED_ITERATIONS;
    refined.operands[GUESSES] = rows->operands[SOLUTIONS];
    refined.operands[GUESSES].access = OPERAND_IN;
    const operand_shape arrays[] = {{SOLUTIONS, OPERAND_OUT, size, 1},
                                    {ERRORS, OPERAND_OUT, size, 1},
                                    {ITERATIONS, OPERAND_OUT, sizeof(int32_t), 1},
                                    {STATUSES, OPERAND_OUT, 1, 1}};
    void *block = scratch_operands(context, &refined, arrays, sizeof arrays / sizeof *arrays);
    if (block == NULL)
        return fail_memory(context);
    flag_rows(rows, REACHED_COMPENSATED);
    horner_status status =
        run_iterating(context, refined, KERNEL_solve_compensated, COMPENSATED_ITERATIONS, 16);
    if (status == HORNER_OK)
        adopt_settled_rows(rows, &refined);
    scratch_return(context, block);
    return status;
}

horner_status clear_unsolved_rows(horner_context *context, const task *rows, const void *settings)
{
    (void)context, (void)settings;
    for (int64_t row = 0; row < rows->inner_count; row++) {
        const uint8_t status = *status_at(rows, 0, row);
        if (!is_answer(status) && status != ROW_CLAMPED)
            abandon_row(rows, row, status == ROW_STOPPED ? ROW_NO_CONVERGENCE : status);
    }
    return HORNER_OK;
}
