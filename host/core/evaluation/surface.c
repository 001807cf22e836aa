/* horner_evaluate_surface, by nested Horner. For each x, one pass down the matrix gives the
 * coefficients of a polynomial in y, which every y of that line then reuses.
 *
 * In the job's task, y is the point and x rides along, as SECOND_POINTS or as the second grid. */
#include "common/sized_struct.h"
#include "core/evaluation/methods.h"

enum {
    NESTING_ELEMENTS = 1 << 18
};

/* Row (i, j) is column j of the matrix, as a polynomial in x, at the x of line i. */
static task column_task(const task *lines, const horner_polynomials *matrix)
{
    task columns = *lines;
    columns.inner_count = matrix->degree + 1;
    columns.degree = matrix->count - 1;
    columns.grids[0] = lines->grids[1];
    columns.grids[1] = (task_grid){0};
    columns.operands[POINTS] = lines->operands[SECOND_POINTS];
    columns.operands[SECOND_POINTS] = (operand){0};
    columns.operands[COEFFICIENTS].columns = matrix->count;
    columns.operands[COEFFICIENTS].inner_stride = matrix->power_stride;
    columns.operands[COEFFICIENTS].column_stride = matrix->stride;
    return columns;
}

/* classify_values sees only the matrix's first row; a fault in another spoils every value. */
static horner_status classify_surface(horner_context *context, const task *chunk,
                                      const void *settings)
{
    if (chunk->operands[STATUSES].data == NULL)
        return HORNER_OK;
    task columns = column_task(chunk, settings);
    horner_status status = engine_read(context, &columns, COEFFICIENTS);
    task suspect = *chunk;
    for (int64_t column = 0; column < columns.inner_count; column++) {
        if (!row_is_finite(&columns, COEFFICIENTS, 0, column)) {
            suspect.operands[COEFFICIENTS] =
                task_slice(&columns, 0, 1, column, 1).operands[COEFFICIENTS];
            suspect.operands[COEFFICIENTS].inner_stride = 0;
        }
    }
    return status == HORNER_OK ? classify_values(context, &suspect, NULL) : status;
}

static horner_status evaluate_lines(horner_context *context, const task *chunk,
                                    const void *settings)
{
    const horner_polynomials *matrix = settings;
    int64_t batch = NESTING_ELEMENTS / (matrix->degree + 1) + 1;
    batch = batch < chunk->outer_count ? batch : chunk->outer_count;
    nesting nest;
    horner_status status = nesting_take(context, chunk, batch, matrix->degree + 1, &nest);
    if (status != HORNER_OK)
        return status;
    context->report.rung_rows[0] += task_rows(chunk);
    task lines;
    for (task_cursor cursor = {0};
         status == HORNER_OK && task_next(chunk, batch * chunk->inner_count, &cursor, &lines);) {
        status = evaluate_coefficients(context, column_task(&lines, matrix), &nest, 0);
        lines.grids[1] = (task_grid){0};
        if (status == HORNER_OK)
            status = evaluate_nested(context, lines, &nest, (axis_steps){1, 0});
    }
    nesting_return(context, &nest);
    return status == HORNER_OK ? classify_surface(context, chunk, matrix) : status;
}

/* Lays the job out as lines of y, one for each x. */
static horner_status begin_surface(job *work, horner_context *context,
                                   const horner_polynomials *matrix, const horner_points *given_x,
                                   const horner_points *y)
{
    horner_points x;
    int64_t x_count = 0;
    horner_status status = job_begin(work, context, matrix, y, HORNER_EVERY, 0);
    if (status == HORNER_OK)
        status = read_points(context, "x", given_x, &x, &x_count);
    if (status != HORNER_OK)
        return status;
    if (x.type != work->points.type || work->polynomials.count == 0)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "a surface needs a matrix with a row or more, and x and y of its type");
    if (has_storage(&x) || has_storage(&work->points))
        return fail(context, HORNER_ERROR_ARGUMENT, "the points of a surface take no storage");
    status = check_paired_counts(context, HORNER_EVERY, x_count, work->point_count);
    if (status != HORNER_OK)
        return status;
    task *whole = &work->task;
    whole->outer_count = x_count;
    whole->inner_count = work->point_count;
    whole->operands[COEFFICIENTS].outer_stride = whole->operands[COEFFICIENTS].inner_stride = 0;
    work->row_steps = (axis_steps){work->point_count, 1};
    status = place_points(context, &work->points, (axis_steps){0, 1}, &whole->operands[POINTS],
                          &whole->grids[0]);
    if (status == HORNER_OK)
        status = place_points(context, &x, (axis_steps){1, 0}, &whole->operands[SECOND_POINTS],
                              &whole->grids[1]);
    return status;
}

static horner_status evaluate_surface(horner_context *context, const horner_polynomials *matrix,
                                      const horner_points *x, const horner_points *y,
                                      const horner_evaluation *given_results)
{
    horner_evaluation results;
    job work;
    horner_status status = read_struct(context, "results", given_results, &results);
    if (status == HORNER_OK)
        status = begin_surface(&work, context, matrix, x, y);
    if (status != HORNER_OK)
        return status;
    if (results.derivatives.data != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "a surface gives no derivatives");
    int64_t size = real_size(work.task.precision);
    job_output(&work, VALUES, results.values, size, 1, true);
    job_output(&work, BOUNDS, results.bounds, size, 1, false);
    job_output(&work, STATUSES, results.statuses, 1, 1, false);
    work.task.row_cost = (double)(work.task.degree + 1);
    return job_run(&work, &(job_plan){.run = evaluate_lines,
                                      .settings = &work.polynomials,
                                      .revisits_results = results.statuses.data != NULL,
                                      .first_result = VALUES,
                                      .statistics = results.statistics,
                                      .summarised = VALUES,
                                      .classify = classify_surface});
}

horner_status horner_evaluate_surface(horner_context *context, const horner_polynomials *matrix,
                                      const horner_points *x, const horner_points *y,
                                      const horner_evaluation *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, evaluate_surface(context, matrix, x, y, results));
}
