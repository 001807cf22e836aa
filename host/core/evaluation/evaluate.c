/* horner_evaluate and horner_curve_evaluate: check the call, and lay it out as a job. */
#include "common/sized_struct.h"
#include "core/chunks.h"
#include "core/curve/curve.h"
#include "core/evaluation/classify.h"
#include "core/evaluation/grid_summary.h"
#include "core/evaluation/ladder.h"

#include <inttypes.h>

enum {
    EVERY_FORM = ACCEPTS_COMPLEX | ACCEPTS_PIECES | ACCEPTS_BASES | ACCEPTS_LOWEST_POWER |
                 ACCEPTS_DOMAIN | ACCEPTS_ROW_MAPPINGS
};

static horner_status check_options(const job *work, horner_evaluate_options *options)
{
    horner_context *context = work->context;
    if (options->accuracy == HORNER_ACCURACY_DEFAULT)
        options->accuracy = HORNER_ACCURACY_FAST;
    if (options->derivative_count < 0 || options->derivative_count > HORNER_MAX_DERIVATIVES)
        return fail(context, HORNER_ERROR_LIMIT, "%" PRId64 " derivatives; there may be 0 to %d",
                    options->derivative_count, HORNER_MAX_DERIVATIVES);
    if (options->split < 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "split is negative");
    if (options->split > 1 && (work->is_complex || options->derivative_count > 0 ||
                               options->accuracy != HORNER_ACCURACY_FAST))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "split takes real numbers and fast accuracy, and gives no derivatives");
    if (options->split > 1 && !suits_every_kernel(&work->task))
        options->split = 0; /* it is a way to the same value, and these forms have no such way */
    return check_accuracy(context, options->accuracy);
}

static bool wants_statistics_alone(const horner_evaluation *results)
{
    return results->statistics != NULL && results->values.data == NULL &&
           results->derivatives.data == NULL && results->bounds.data == NULL &&
           results->statuses.data == NULL;
}

static horner_status run_job(job *work, horner_evaluate_options options,
                             const horner_evaluation *results)
{
    horner_status status = check_options(work, &options);
    if (status != HORNER_OK)
        return status;
    bool is_curve = work->task.operands[CURVE_TABLE].data != NULL;
    bool climbs = options.accuracy == HORNER_ACCURACY_ROUNDED;
    int64_t size = real_size(work->task.precision);
    int64_t value_size = work->is_complex ? 2 * size : size;
    job_output(work, VALUES, results->values, value_size, 1, true);
    job_output(work, DERIVATIVES, results->derivatives, value_size, options.derivative_count,
               false);
    job_output(work, BOUNDS, results->bounds, size, 1, false);
    job_output(work, STATUSES, results->statuses, 1, 1,
               climbs || (is_curve && results->statistics != NULL));
    work->task.row_cost = (double)(work->task.degree + 1) * (work->is_complex ? 8 : 1) *
                          (options.accuracy == HORNER_ACCURACY_FAST ? 1 : 10);
    job_plan plan = {.run = evaluate_rows,
                     .settings = &options,
                     .revisits_results = climbs || (results->statuses.data != NULL && !is_curve),
                     .first_result = VALUES,
                     .statistics = results->statistics,
                     .summarised = VALUES,
                     .classify = classify_values};
    if (wants_statistics_alone(results) && options.accuracy == HORNER_ACCURACY_FAST &&
        options.split <= 1 && suits_every_kernel(&work->task) && suits_grid_summary(work))
        return summarise_grid(work, &plan);
    return job_run(work, &plan);
}

static horner_status run_curve(horner_context *context, const horner_curve *curve,
                               const horner_points *points, const int32_t *keys,
                               const horner_evaluate_options *options,
                               const horner_evaluation *results)
{
    job work;
    horner_status status = job_begin_curve(&work, context, curve, points, keys, 0);
    if (status != HORNER_OK)
        return status;
    const curve_piece *first = &curve->pieces[0];
    if (keys == NULL && curve->summary.piece_count == 1 && first->is_valid &&
        curve->functions[0].is_valid && (curve->extrapolates || !curve->has_ranges))
        select_piece(curve, 0, &work.task);
    return run_job(&work, *options, results);
}

static horner_status evaluate_job(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *points,
                                  const horner_evaluate_options *options,
                                  const horner_evaluation *results)
{
    job work;
    horner_status status =
        job_begin(&work, context, polynomials, points, options->pairing, EVERY_FORM);
    if (status != HORNER_OK || work.polynomials.ranges == NULL)
        return status == HORNER_OK ? run_job(&work, *options, results) : status;
    horner_curve *curve;
    status = make_curve(context, polynomials, NULL, &curve);
    if (status == HORNER_OK)
        status = run_curve(context, curve, points, NULL, options, results);
    horner_curve_destroy(curve);
    return status;
}

/* A plane takes both of a task's axes, so its polynomials go one at a time. */
static horner_status evaluate_planes(horner_context *context, horner_polynomials polynomials,
                                     const horner_points *plane,
                                     const horner_evaluate_options *options,
                                     horner_evaluation results)
{
    int64_t size = (int64_t)horner_type_size(plane->type);
    int64_t count = polynomials.count;
    given_mapping mapping = mapping_as_given(&polynomials);
    if (mapping_varies(&mapping))
        return fail(
            context, HORNER_ERROR_ARGUMENT,
            "a plane with columns of offsets, scales or domains meets one polynomial a call");
    polynomials.count = 1;
    for (int64_t i = 0; i < count; i++) {
        horner_status status = evaluate_job(context, &polynomials, plane, options, &results);
        if (status != HORNER_OK)
            return status;
        int64_t rows = plane->grid.count * plane->imaginary.count;
        polynomials.coefficients = (const char *)polynomials.coefficients +
                                   polynomials.stride * (int64_t)horner_type_size(polynomials.type);
        results.values = output_after(results.values, rows, size, 1);
        results.derivatives =
            output_after(results.derivatives, rows, size, options->derivative_count);
        results.bounds = output_after(results.bounds, rows, size / 2, 1);
        results.statuses = output_after(results.statuses, rows, 1, 1);
    }
    return HORNER_OK;
}

static horner_status evaluate(horner_context *context, const horner_polynomials *given_polynomials,
                              const horner_points *given_points,
                              const horner_evaluate_options *given_options,
                              const horner_evaluation *given_results)
{
    horner_polynomials polynomials;
    horner_points points;
    horner_evaluate_options options;
    horner_evaluation results;
    if (read_struct(context, "polynomials", given_polynomials, &polynomials) != HORNER_OK ||
        read_struct(context, "points", given_points, &points) != HORNER_OK ||
        read_struct(context, "options", given_options, &options) != HORNER_OK ||
        read_struct(context, "results", given_results, &results) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    if (points.imaginary.total != 0 && polynomials.count > 1 && options.pairing == HORNER_EVERY)
        return evaluate_planes(context, polynomials, &points, &options, results);
    return evaluate_job(context, given_polynomials, given_points, &options, &results);
}

horner_status horner_evaluate(horner_context *context, const horner_polynomials *polynomials,
                              const horner_points *points, const horner_evaluate_options *options,
                              const horner_evaluation *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, evaluate(context, polynomials, points, options, results));
}

horner_status horner_curve_evaluate(horner_context *context, const horner_curve *curve,
                                    const horner_points *points, const int32_t *keys,
                                    const horner_evaluate_options *given_options,
                                    const horner_evaluation *given_results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_evaluate_options options;
    horner_evaluation results;
    if (read_struct(context, "options", given_options, &options) != HORNER_OK ||
        read_struct(context, "results", given_results, &results) != HORNER_OK)
        return call_end(&started, HORNER_ERROR_ARGUMENT);
    return call_end(&started, run_curve(context, curve, points, keys, &options, &results));
}
