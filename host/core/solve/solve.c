/* horner_solve and horner_curve_solve. */
#include "core/solve/solve.h"

#include "common/series.h"
#include "common/sized_struct.h"
#include "core/conditions.h"
#include "core/findings.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_ITERATIONS = 10000 /* bounds the length of a launch; far more than bisection ever needs */
};

static horner_status check_choice(const job *work, const horner_solve_options *options)
{
    horner_context *context = work->context;
    horner_pick pick = options->pick;
    if (check_pick(context, pick, options->nearest_to, &options->nearest) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    if ((unsigned)options->clamp > HORNER_CLAMP_ROUNDING)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no clamp %d", (int)options->clamp);
    if (pick != HORNER_PICK_ALL && options->max_iterations > 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "a pick excludes max_iterations");
    if (pick != HORNER_PICK_ALL && most_roots_of(&work->task) > HORNER_ROOTS_MAX_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT,
                    "degree %" PRId64 " is beyond the limit of %d for a pick",
                    most_roots_of(&work->task), HORNER_ROOTS_MAX_DEGREE);
    return HORNER_OK;
}

static horner_status check_options(const job *work, horner_solve_options *options)
{
    horner_context *context = work->context;
    if (options->max_iterations < 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "max_iterations is negative");
    if (options->max_iterations > MOST_ITERATIONS)
        options->max_iterations = MOST_ITERATIONS;
    horner_status status = check_choice(work, options);
    if (status == HORNER_OK)
        status = check_accuracy(context, options->accuracy);
    if (status == HORNER_OK)
        status = check_tolerance(context, work->task.precision, &options->tolerance);
    if (status == HORNER_OK)
        status = check_interval(context, work->task.precision, options->has_interval,
                                &options->lows, &options->highs, &options->low, &options->high);
    return status;
}

/* A curve's columns for each function are read when it is prepared. */
static horner_status place_column(job *work, int slot, const char *what, horner_column column)
{
    if (work->task.operands[CURVE_TABLE].data != NULL && column.each == HORNER_EACH_POLYNOMIAL)
        return HORNER_OK;
    return job_column(work, slot, what, column);
}

static horner_status place_options(job *work, const horner_solve_options *options)
{
    task *whole = &work->task;
    whole->kernel = KERNEL_solve;
    whole->row_cost = solving_cost(whole->degree);
    whole->reals[INTERVAL_LOW] = options->low;
    whole->reals[INTERVAL_HIGH] = options->high;
    whole->reals[TOLERANCE] = options->tolerance;
    whole->reals[NEAREST_TO] =
        point_of_pick(options->pick, rounded_to(whole->precision, options->nearest_to));
    horner_status status = place_column(work, LOWS, "lows", options->lows);
    if (status == HORNER_OK)
        status = place_column(work, HIGHS, "highs", options->highs);
    if (status == HORNER_OK)
        status = place_column(work, NEAREST_POINTS, "nearest", options->nearest);
    if (status == HORNER_OK && options->guesses != NULL)
        status = job_input(work, GUESSES, "guesses", options->guesses, task_rows(whole),
                           work->row_steps);
    return status;
}

static void place_results(job *work, const horner_solve_options *options,
                          const horner_solutions *results)
{
    int64_t size = real_size(work->task.precision);
    job_output(work, SOLUTIONS, results->x, size, 1, true);
    job_output(work, ERRORS, results->errors, size, 1, results->conditions.data != NULL);
    job_output(work, ITERATIONS, results->iterations, sizeof(int32_t), 1,
               options->max_iterations > 0);
    job_output(work, STATUSES, results->statuses, 1, 1, true);
    job_output(work, CONDITIONS, results->conditions, size, 1, false);
}

static horner_status solve_chunk(horner_context *context, const task *chunk, const void *way)
{
    horner_status status = follow_route(context, chunk, way);
    if (status != HORNER_OK)
        return status;
    return write_conditions(context, chunk, SOLUTIONS, NO_MULTIPLICITIES, CONDITIONS);
}

static horner_status solve_problem_rows(const job *work, solve_problem problem,
                                        const horner_solutions *results)
{
    horner_status status = look_for_other_roots(work, problem);
    if (status != HORNER_OK)
        return status;
    const route way = plan_route(problem, &work->task);
    const findings_plan counted = {solve_chunk, &way, &work->context->report.nearly_real_rows};
    return job_run(work, &(job_plan){.run = run_with_findings,
                                     .settings = &counted,
                                     .revisits_results = true,
                                     .first_result = SOLUTIONS,
                                     .statistics = results->statistics,
                                     .summarised = SOLUTIONS});
}

/* ---- Curves ---- */

/* Sets *numbers to three numbers for each function, or to NULL if no column is for each polynomial.
 */
static horner_status read_function_settings(const job *work, const horner_curve *curve,
                                            const horner_solve_options *options, double **numbers)
{
    static const char *const names[] = {"lows", "highs", "nearest"};
    horner_column columns[] = {options->lows, options->highs, options->nearest};
    const double scalars[] = {options->low, options->high, work->task.reals[NEAREST_TO]};
    int64_t count = curve->summary.function_count;
    *numbers = NULL;
    for (int i = 0; i < 3; i++) {
        if (columns[i].data == NULL || columns[i].each != HORNER_EACH_POLYNOMIAL)
            continue;
        horner_status status =
            check_column(work->context, curve->precision, names[i], &columns[i], count);
        if (status == HORNER_OK)
            status = engine_read_array(work->context, curve->precision, columns[i].data, count,
                                       columns[i].stride);
        if (status != HORNER_OK)
            return status;
        if (*numbers == NULL) {
            *numbers = malloc((3 * (size_t)count + 1) * sizeof(double));
            if (*numbers == NULL)
                return fail_memory(work->context);
            for (int64_t k = 0; k < 3 * count; k++)
                (*numbers)[k] = scalars[k % 3];
        }
        for (int64_t function = 0; function < count; function++)
            (*numbers)[3 * function + i] =
                real_in(curve->precision, columns[i].data, function * columns[i].stride);
    }
    return HORNER_OK;
}

/* One polynomial on the whole line, whose rows need not look for their piece. */
static bool is_one_polynomial(const inverse_settings *settings)
{
    const horner_curve *curve = settings->functions.curve;
    return !curve->has_ranges && !settings->is_keyed && curve->summary.piece_count == 1 &&
           curve->pieces[0].is_valid && settings->functions.of_functions == NULL;
}

/* Leaves *inverse NULL where none can serve: rows have settings of their own, or must count their
 * iterations, or the curve has a pole, or its only piece has no monotone stretch. */
static horner_status find_useful_inverse(const job *work, const horner_solve_options *options,
                                         const inverse_settings *settings,
                                         prepared_inverse **inverse)
{
    const operand *operands = work->task.operands;
    *inverse = NULL;
    if (operands[LOWS].data != NULL || operands[HIGHS].data != NULL ||
        operands[NEAREST_POINTS].data != NULL || options->max_iterations > 0 ||
        work->task.lowest_power != 0)
        return HORNER_OK;
    horner_status status =
        prepare_inverse(work->context, settings, task_rows(&work->task), inverse);
    if (status == HORNER_OK && settings->functions.curve->summary.piece_count <= 1 &&
        !(*inverse)->table.has_stretches)
        *inverse = NULL;
    return status;
}

static horner_status solve_on_curve(job *work, const horner_curve *curve, bool is_temporary,
                                    const horner_solve_options *options,
                                    const horner_solutions *results)
{
    /* A pick is among all roots. Without one, the roots beyond the ends come last. */
    const bool picks = options->pick != HORNER_PICK_ALL;
    const bool extrapolates = curve->extrapolates && curve->has_ranges && !options->within_ranges;
    inverse_settings settings = {.functions = {.curve = curve,
                                               .bounds = bounds_of_curve(work->context, curve),
                                               .extrapolates = extrapolates && picks,
                                               .range = {options->low, options->high},
                                               .pick_point = work->task.reals[NEAREST_TO]},
                                 .pick = options->pick,
                                 .clamp = options->clamp,
                                 .is_keyed = work->task.operands[KEYS].data != NULL,
                                 .is_temporary = is_temporary,
                                 .extrapolates_if_rootless = extrapolates && !picks};
    if (settings.functions.bounds == NULL)
        return fail_memory(work->context);
    const route within_pieces =
        plan_route((solve_problem){.options = *options, .is_within_piece = true}, &work->task);
    solve_problem problem = {.options = *options, .curve = &settings};
    double *of_functions;
    horner_status status = read_function_settings(work, curve, options, &of_functions);
    settings.functions.of_functions = of_functions;
    if (status == HORNER_OK)
        status = find_useful_inverse(work, options, &settings, &problem.inverse);
    if (is_one_polynomial(&settings))
        select_piece(curve, 0, &work->task);
    else
        problem.route_within_pieces = &within_pieces;
    if (status == HORNER_OK)
        status = solve_problem_rows(work, problem, results);
    free(of_functions);
    return status;
}

/* ---- Entry points ---- */

/* `curve` is that of job_begin_curve, or NULL. */
static horner_status run_solve_job(job *work, const horner_curve *curve, bool is_temporary,
                                   horner_solve_options options, const horner_solutions *results)
{
    horner_status status = check_options(work, &options);
    if (status == HORNER_OK)
        status = place_options(work, &options);
    if (status != HORNER_OK)
        return status;
    place_results(work, &options, results);
    return curve != NULL ? solve_on_curve(work, curve, is_temporary, &options, results)
                         : solve_problem_rows(work, (solve_problem){.options = options}, results);
}

static bool is_for_all_rows(horner_column column)
{
    return column.data == NULL || column.each == HORNER_EACH_POLYNOMIAL;
}

/* Whether one polynomial serves all rows, and preparing it can pay. The number of targets has no
 * say, since a row's bits must not depend on it. */
static horner_status is_shared_curve(const job *work, const horner_solve_options *options,
                                     bool *is_shared)
{
    const horner_polynomials *given = &work->polynomials;
    *is_shared = given->count == 1 && options->pairing == HORNER_EVERY && !options->part_of_batch &&
                 options->max_iterations == 0 && given->lowest_power == 0 &&
                 is_for_all_rows(given->offsets) && is_for_all_rows(given->scales) &&
                 is_for_all_rows(given->domain_lows) && is_for_all_rows(given->domain_highs) &&
                 options->lows.data == NULL && options->highs.data == NULL &&
                 options->nearest.data == NULL && task_rows(&work->task) > 0;
    if (!*is_shared)
        return HORNER_OK;
    horner_status status = engine_read(work->context, &work->task, COEFFICIENTS);
    *is_shared = status == HORNER_OK && last_coefficient(&work->task, 0, 0) <= MOST_PREPARED_DEGREE;
    return status;
}

static horner_status solve_polynomials(horner_context *context,
                                       const horner_polynomials *polynomials,
                                       const horner_points *targets,
                                       const horner_solve_options *options,
                                       const horner_solutions *results)
{
    job work;
    horner_status status =
        job_begin(&work, context, polynomials, targets, options->pairing,
                  ACCEPTS_PIECES | ACCEPTS_NO_POINTS | ACCEPTS_BASES | ACCEPTS_LOWEST_POWER |
                      ACCEPTS_DOMAIN | ACCEPTS_ROW_MAPPINGS);
    bool is_curve = work.polynomials.ranges != NULL;
    if (status == HORNER_OK && !is_curve && targets != NULL)
        status = is_shared_curve(&work, options, &is_curve);
    if (status != HORNER_OK || !is_curve)
        return status == HORNER_OK ? run_solve_job(&work, NULL, false, *options, results) : status;
    horner_curve *curve;
    status = make_curve(context, polynomials, NULL, &curve);
    if (status == HORNER_OK)
        status = job_begin_curve(&work, context, curve, targets, NULL, ACCEPTS_NO_POINTS);
    if (status == HORNER_OK)
        status = run_solve_job(&work, curve, true, *options, results);
    horner_curve_destroy(curve);
    return status;
}

static horner_status read_solve_structs(horner_context *context,
                                        const horner_solve_options *given_options,
                                        const horner_solutions *given_results,
                                        horner_solve_options *options, horner_solutions *results)
{
    horner_status status = read_struct(context, "options", given_options, options);
    return status == HORNER_OK ? read_struct(context, "results", given_results, results) : status;
}

horner_status horner_solve(horner_context *context, const horner_polynomials *polynomials,
                           const horner_points *targets, const horner_solve_options *options,
                           const horner_solutions *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_solve_options asked;
    horner_solutions solutions;
    horner_status status = read_solve_structs(context, options, results, &asked, &solutions);
    if (status == HORNER_OK)
        status = solve_polynomials(context, polynomials, targets, &asked, &solutions);
    return call_end(&started, status);
}

horner_status horner_curve_solve(horner_context *context, const horner_curve *curve,
                                 const horner_points *targets, const int32_t *keys,
                                 const horner_solve_options *options,
                                 const horner_solutions *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_solve_options asked;
    horner_solutions solutions;
    job work;
    horner_status status = read_solve_structs(context, options, results, &asked, &solutions);
    if (status == HORNER_OK)
        status = job_begin_curve(&work, context, curve, targets, keys, ACCEPTS_NO_POINTS);
    if (status == HORNER_OK)
        status = run_solve_job(&work, curve, false, asked, &solutions);
    return call_end(&started, status);
}
