/* Spoils the last row of each f64 call in the way that HORNER_TEST_FAULT names. Most faults strike
 * every backend alike, the reference too, so that only exact arithmetic can show them. Those whose
 * names end in "-bit" change the last bit on only some of them. */
#include <horner/horner.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

__typeof__(horner_evaluate) __real_horner_evaluate, __wrap_horner_evaluate;
__typeof__(horner_evaluate_surface) __real_horner_evaluate_surface, __wrap_horner_evaluate_surface;
__typeof__(horner_curve_evaluate) __real_horner_curve_evaluate, __wrap_horner_curve_evaluate;
__typeof__(horner_slope) __real_horner_slope, __wrap_horner_slope;
__typeof__(horner_solve) __real_horner_solve, __wrap_horner_solve;
__typeof__(horner_curve_solve) __real_horner_curve_solve, __wrap_horner_curve_solve;
__typeof__(horner_multivariate_evaluate) __real_horner_multivariate_evaluate,
    __wrap_horner_multivariate_evaluate;
__typeof__(horner_map_invert) __real_horner_map_invert, __wrap_horner_map_invert;
__typeof__(horner_roots) __real_horner_roots, __wrap_horner_roots;

static bool strikes(const char *fault)
{
    const char *wanted = getenv("HORNER_TEST_FAULT");
    return wanted != NULL && strcmp(wanted, fault) == 0;
}

static bool ran_on_cpu(horner_context *context)
{
    horner_report report = {.size = sizeof report};
    return horner_get_report(context, &report) == HORNER_OK && report.backend == HORNER_BACKEND_CPU;
}

static int64_t point_count(const horner_points *points)
{
    return points->grid.total != 0 ? points->grid.count : points->count;
}

static int64_t last_row(const horner_polynomials *polynomials, const horner_points *points,
                        horner_pairing pairing)
{
    bool is_row_a_point = pairing == HORNER_PAIR || polynomials->ranges != NULL;
    return point_count(points) * (is_row_a_point ? 1 : polynomials->count) - 1;
}

static void nudge(horner_output numbers, int64_t index)
{
    double *value = (double *)numbers.data + index;
    *value += 1e-9 * (1 + fabs(*value));
}

static void change_last_bit(horner_output numbers, int64_t index)
{
    double *value = (double *)numbers.data + index;
    *value = nextafter(*value, INFINITY);
}

static void spoil_evaluation(horner_context *context, const horner_evaluation *results, int64_t row)
{
    if (strikes("value"))
        nudge(results->values, row);
    if (strikes("rounding") || (strikes("value-bit") && ran_on_cpu(context)))
        change_last_bit(results->values, row);
    if (strikes("not-a-number"))
        ((double *)results->values.data)[row] = NAN;
    if (strikes("derivative"))
        nudge(results->derivatives, row);
    if (strikes("narrow-bound") || strikes("wide-bound"))
        ((double *)results->bounds.data)[row] = strikes("wide-bound") ? INFINITY : 0;
    if (strikes("out-of-range") && results->statuses.data != NULL)
        ((uint8_t *)results->statuses.data)[row] = HORNER_ROW_OUT_OF_RANGE;
    if (strikes("status") && results->statuses.data != NULL)
        ((uint8_t *)results->statuses.data)[row] = HORNER_ROW_OVERFLOW;
}

horner_status __wrap_horner_evaluate(horner_context *context, const horner_polynomials *polynomials,
                                     const horner_points *points,
                                     const horner_evaluate_options *options,
                                     const horner_evaluation *results)
{
    if (strikes("unwritten"))
        return HORNER_OK;
    horner_status status = __real_horner_evaluate(context, polynomials, points, options, results);
    if (strikes("refusal") && ran_on_cpu(context))
        return __real_horner_evaluate(context, NULL, points, options, results);
    if (results->statistics != NULL && strikes("summary"))
        results->statistics->max += 1;
    if (results->values.data != NULL)
        spoil_evaluation(context, results, last_row(polynomials, points, options->pairing));
    return status;
}

horner_status __wrap_horner_curve_evaluate(horner_context *context, const horner_curve *curve,
                                           const horner_points *points, const int32_t *keys,
                                           const horner_evaluate_options *options,
                                           const horner_evaluation *results)
{
    horner_status status =
        __real_horner_curve_evaluate(context, curve, points, keys, options, results);
    spoil_evaluation(context, results, point_count(points) - 1);
    return status;
}

horner_status __wrap_horner_evaluate_surface(horner_context *context,
                                             const horner_polynomials *matrix,
                                             const horner_points *x, const horner_points *y,
                                             const horner_evaluation *results)
{
    horner_status status = __real_horner_evaluate_surface(context, matrix, x, y, results);
    spoil_evaluation(context, results, point_count(x) * point_count(y) - 1);
    return status;
}

horner_status __wrap_horner_slope(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *points, const horner_points *to,
                                  const horner_slope_options *options, const horner_slopes *results)
{
    horner_status status = __real_horner_slope(context, polynomials, points, to, options, results);
    if (strikes("slope"))
        nudge(results->slopes, last_row(polynomials, points, options->pairing));
    return status;
}

/* Spoils the last row that is ok, from `row` down. */
static void spoil_solutions(horner_context *context, const horner_solutions *results, int64_t row)
{
    uint8_t *statuses = results->statuses.data;
    while (row > 0 && statuses[row] != HORNER_ROW_OK)
        row--;
    horner_report report = {.size = sizeof report};
    (void)horner_get_report(context, &report);
    if (strikes("root"))
        nudge(results->x, row);
    if (strikes("no-root")) {
        statuses[row] = HORNER_ROW_NO_ROOT;
        ((double *)results->x.data)[row] = NAN;
    }
    if (results->errors.data == NULL)
        return;
    if (strikes("narrow-error"))
        ((double *)results->errors.data)[row] = 0;
    if (strikes("tolerance"))
        nudge(results->errors, row);
    if (strikes("error-bit") && strcmp(report.device, "baseline") == 0)
        change_last_bit(results->errors, row);
}

horner_status __wrap_horner_solve(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *targets, const horner_solve_options *options,
                                  const horner_solutions *results)
{
    horner_status status = __real_horner_solve(context, polynomials, targets, options, results);
    spoil_solutions(context, results, last_row(polynomials, targets, options->pairing));
    return status;
}

horner_status __wrap_horner_curve_solve(horner_context *context, const horner_curve *curve,
                                        const horner_points *targets, const int32_t *keys,
                                        const horner_solve_options *options,
                                        const horner_solutions *results)
{
    horner_status status =
        __real_horner_curve_solve(context, curve, targets, keys, options, results);
    spoil_solutions(context, results, point_count(targets) - 1);
    return status;
}

/* Spoils the calls at fast accuracy, whose roots are simple and given as complex numbers. */
horner_status __wrap_horner_roots(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *targets, const horner_roots_options *options,
                                  const horner_root_sets *results)
{
    horner_status status = __real_horner_roots(context, polynomials, targets, options, results);
    if (options->accuracy != HORNER_ACCURACY_FAST)
        return status;
    int64_t row = last_row(polynomials, targets, options->pairing);
    int64_t slot = row * polynomials->degree;
    double *parts = (double *)results->roots.data + 2 * slot;
    double *errors = (double *)results->errors.data + slot;
    if (strikes("root"))
        nudge(results->roots, 2 * slot + 1);
    if (strikes("no-root"))
        ((uint8_t *)results->statuses.data)[row] = HORNER_ROW_NO_ROOT;
    if (strikes("count"))
        ((int32_t *)results->counts.data)[row]--;
    if (strikes("multiplicity"))
        ((int32_t *)results->multiplicities.data)[slot]++;
    if (strikes("twice")) {
        memcpy(parts, parts + 2, 2 * sizeof *parts);
        errors[0] = errors[1];
    }
    return status;
}

horner_status __wrap_horner_multivariate_evaluate(horner_context *context,
                                                  const horner_multivariate *polynomials,
                                                  const horner_coordinates *points,
                                                  const horner_multivariate_options *options,
                                                  const horner_evaluation *results)
{
    horner_status status =
        __real_horner_multivariate_evaluate(context, polynomials, points, options, results);
    if (status == HORNER_OK && results->values.data != NULL && strikes("value"))
        nudge(results->values, points->axes[0].count - 1);
    return status;
}

horner_status __wrap_horner_map_invert(horner_context *context, const horner_map *map,
                                       const horner_coordinates *targets,
                                       const horner_invert_options *options,
                                       const horner_solutions *results)
{
    horner_invert_options heedless = {.size = sizeof heedless, .anywhere = 1};
    heedless.guesses = options != NULL ? options->guesses : NULL;
    bool spoils = results->x.data != NULL && strikes("root");
    horner_status status = __real_horner_map_invert(context, map, targets,
                                                    strikes("fold") ? &heedless : options, results);
    for (int64_t row = 0; status == HORNER_OK && spoils && row < targets->axes[0].count; row++)
        nudge(results->x, 2 * row + 1);
    if (status == HORNER_OK && results->x.data != NULL && targets->type == HORNER_F32 &&
        strikes("f32-solution") && ran_on_cpu(context))
        *(float *)results->x.data += 0.25F;
    return status;
}
