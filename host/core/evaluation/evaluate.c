/* horner_evaluate and the evaluation of curves: check the call, and lay it out as a job. */
#include "common/sized_struct.h"
#include "core/curve/curve.h"
#include "core/evaluation/methods.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    EVERY_FORM = ACCEPTS_COMPLEX | ACCEPTS_PIECES | ACCEPTS_BASES | ACCEPTS_LOWEST_POWER |
                 ACCEPTS_DOMAIN | ACCEPTS_ROW_MAPPINGS
};

/* The functions that a row meets, from that of its key on. */
typedef struct components {
    int64_t count;
    bool are_planar; /* see horner_component_layout */
} components;

static const components ONE_FUNCTION = {1, false};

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

/* Whether the kernels for pieces give all that is asked for. They alone take several components at
 * once, and can leave out the values. */
static bool is_for_piece_kernels(const job *work, const horner_evaluate_options *options,
                                 const horner_evaluation *results)
{
    return suits_piece_kernels(&work->task) && options->accuracy <= HORNER_ACCURACY_FAST &&
           options->derivative_count <= 1 && results->bounds.data == NULL &&
           results->statistics == NULL;
}

/* Gives each result of the job a column for each component. */
static void add_components(job *work, components each_row)
{
    const int64_t count = each_row.count;
    work->task.integers[FURTHER_COMPONENTS] = count - 1;
    work->task.row_cost *= (double)count;
    for (operand *result = work->task.operands; result < work->task.operands + OPERAND_SLOTS;
         result++) {
        if (result->access != OPERAND_OUT)
            continue;
        result->columns = count;
        result->column_stride = each_row.are_planar ? work->point_count * result->inner_stride : 1;
    }
}

static horner_status run_job(job *work, horner_evaluate_options options,
                             const horner_evaluation *results, components each_row)
{
    horner_status status = check_options(work, &options);
    if (status != HORNER_OK)
        return status;
    bool is_curve = work->task.operands[CURVE_TABLE].data != NULL;
    bool climbs = options.accuracy == HORNER_ACCURACY_ROUNDED;
    int64_t size = real_size(work->task.precision);
    int64_t value_size = work->is_complex ? 2 * size : size;
    bool lacks_values = results->values.data == NULL && results->derivatives.data != NULL &&
                        options.derivative_count == 1 &&
                        is_for_piece_kernels(work, &options, results);
    job_output(work, VALUES, results->values, value_size, 1, !lacks_values);
    job_output(work, DERIVATIVES, results->derivatives, value_size, options.derivative_count,
               false);
    job_output(work, BOUNDS, results->bounds, size, 1, false);
    job_output(work, STATUSES, results->statuses, 1, 1,
               climbs || (is_curve && results->statistics != NULL));
    work->task.row_cost = (double)(work->task.degree + 1) * (work->is_complex ? 8 : 1) *
                          (options.accuracy == HORNER_ACCURACY_FAST ? 1 : 10);
    if (each_row.count > 1)
        add_components(work, each_row);
    job_plan plan = {.run = evaluate_rows,
                     .settings = &options,
                     .revisits_results = climbs || (results->statuses.data != NULL && !is_curve),
                     .is_one_kernel =
                         lacks_values ||
                         (options.accuracy == HORNER_ACCURACY_FAST && options.split <= 1 &&
                          options.derivative_count == 0 && !work->is_complex),
                     .first_result = lacks_values ? DERIVATIVES : VALUES,
                     .statistics = results->statistics,
                     .summarised = VALUES,
                     .classify = classify_values};
    if (wants_statistics_alone(results) && options.accuracy == HORNER_ACCURACY_FAST &&
        options.split <= 1 && suits_every_kernel(&work->task) && suits_grid_summary(work))
        return run_grid_summary(work, &plan);
    return suits_channels(work) ? run_channels(work, &plan) : job_run(work, &plan);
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
    return run_job(&work, *options, results, ONE_FUNCTION);
}

/* One component's part of a result that has `width` elements for each. */
static horner_output component_output(horner_output all, components each_row, int64_t point_count,
                                      int64_t component, int64_t element_size, int64_t width)
{
    if (each_row.are_planar)
        return output_after(all, component * point_count, element_size, width);
    horner_output part = output_after((horner_output){all.data, 0}, component, element_size, width);
    part.stride = all.stride != 0 ? all.stride : each_row.count * width;
    return part;
}

static horner_status check_components(horner_context *context, const horner_curve *curve,
                                      int64_t first, components each_row,
                                      const horner_evaluate_options *options,
                                      const horner_evaluation *results)
{
    if (first < 0 || each_row.count < 0 || each_row.count > curve->summary.function_count - first)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%" PRId64 " components from %" PRId64 " on, but the curve has %" PRId64
                    " functions",
                    each_row.count, first, curve->summary.function_count);
    const horner_output outputs[] = {results->values, results->bounds, results->statuses,
                                     results->derivatives};
    for (int i = 0; i < 4 && !each_row.are_planar; i++) {
        int64_t width = i == 3 ? smaller(options->derivative_count, HORNER_MAX_DERIVATIVES) : 1;
        if (outputs[i].data != NULL && outputs[i].stride != 0 &&
            llabs(outputs[i].stride) / each_row.count < width)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "a result's stride is shorter than its row");
    }
    return HORNER_OK;
}

/* All in one job if the kernel can, and otherwise a job for each. */
static horner_status run_components(horner_context *context, const horner_curve *curve,
                                    const horner_points *points, int64_t first, components each_row,
                                    const horner_evaluate_options *options,
                                    const horner_evaluation *results)
{
    int32_t key = 0;
    job whole;
    horner_status status = job_begin_curve(&whole, context, curve, points, &key, 0);
    if (status == HORNER_OK && each_row.count != 0)
        status = check_components(context, curve, first, each_row, options, results);
    if (status != HORNER_OK)
        return status;
    if (each_row.count > 1 && results->values.data != NULL &&
        results->values.data == whole.points.data)
        return fail(context, HORNER_ERROR_ARGUMENT, "a result overlaps another array");
    whole.task.operands[KEYS].outer_stride = whole.task.operands[KEYS].inner_stride = 0;
    const int64_t size = real_size(curve->precision), rows = whole.point_count;
    const components each_job =
        is_for_piece_kernels(&whole, options, results) ? each_row : ONE_FUNCTION;
    for (int64_t i = 0; i < each_row.count && status == HORNER_OK; i += each_job.count) {
        key = (int32_t)(first + i);
        horner_evaluation part = *results;
        part.values = component_output(part.values, each_row, rows, i, size, 1);
        part.derivatives =
            component_output(part.derivatives, each_row, rows, i, size, options->derivative_count);
        part.bounds = component_output(part.bounds, each_row, rows, i, size, 1);
        part.statuses = component_output(part.statuses, each_row, rows, i, 1, 1);
        job work = whole;
        status = run_job(&work, *options, &part, each_job);
    }
    return status;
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
        return status == HORNER_OK ? run_job(&work, *options, results, ONE_FUNCTION) : status;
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

horner_status horner_curve_evaluate_components(horner_context *context, const horner_curve *curve,
                                               const horner_points *points, int64_t first,
                                               int64_t count, horner_component_layout layout,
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
    if ((unsigned)layout > HORNER_PLANAR)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT,
                                       "layout is %d, which means nothing", (int)layout));
    components each_row = {count, layout == HORNER_PLANAR};
    return call_end(&started,
                    run_components(context, curve, points, first, each_row, &options, &results));
}
