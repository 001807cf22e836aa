/* horner_slope. */
#include "common/sized_struct.h"
#include "core/evaluation/methods.h"

static horner_status slope_rows(horner_context *context, const task *chunk, const void *settings)
{
    task work = *chunk;
    work.operands[STATUSES] = (operand){0};
    horner_status status = run_first_rung(context, &work, NULL);
    return status == HORNER_OK ? classify_values(context, chunk, settings) : status;
}

static horner_status slope(horner_context *context, const horner_polynomials *polynomials,
                           const horner_points *points, const horner_points *to,
                           const horner_slope_options *given_options,
                           const horner_slopes *given_results)
{
    horner_slope_options options;
    horner_slopes results;
    if (read_struct(context, "options", given_options, &options) != HORNER_OK ||
        read_struct(context, "results", given_results, &results) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    job work;
    horner_status status = job_begin(&work, context, polynomials, points, options.pairing, 0);
    if (status == HORNER_OK)
        status = job_input(&work, SECOND_POINTS, "to", to, work.point_count, work.point_steps);
    if (status != HORNER_OK)
        return status;
    int64_t size = real_size(work.task.precision);
    job_output(&work, VALUES, results.values, size, 1, true);
    job_output(&work, SLOPES, results.slopes, size, 1, true);
    job_output(&work, STATUSES, results.statuses, 1, 1, false);
    work.task.kernel = KERNEL_slope;
    work.task.row_cost = 2 * (double)(work.task.degree + 1);
    return job_run(&work, &(job_plan){.run = slope_rows,
                                      .revisits_results = results.statuses.data != NULL,
                                      .first_result = VALUES,
                                      .statistics = results.statistics,
                                      .summarised = SLOPES,
                                      .classify = classify_values});
}

horner_status horner_slope(horner_context *context, const horner_polynomials *polynomials,
                           const horner_points *points, const horner_points *to,
                           const horner_slope_options *options, const horner_slopes *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, slope(context, polynomials, points, to, options, results));
}
