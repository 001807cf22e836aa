/* horner_solve and horner_curve_solve. */
#include "common/series.h"
#include "common/sized_struct.h"
#include "core/curve/curve.h"
#include "core/solve/ladder.h"
#include "core/solve/other_roots.h"
#include "core/solve/prepared.h"
#include "kernels/inverse/interface.h"

#include <inttypes.h>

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
    whole->reals[NEAREST_TO] = rounded_to(whole->precision, options->nearest_to);
    whole->integers[CLAMPS] = options->clamp;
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
    job_plan plan = {.run = solve_rows,
                     .settings = &options,
                     .revisits_results = true,
                     .first_result = SOLUTIONS,
                     .statistics = results->statistics,
                     .summarised = SOLUTIONS};
    if (curve != NULL)
        return solve_on_curve(work, curve, is_temporary, &options, plan);
    status = look_for_other_roots(work, &options, NULL, NULL);
    return status == HORNER_OK ? job_run(work, &plan) : status;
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
    const horner_polynomials *own = &work->polynomials;
    *is_shared = own->count == 1 && options->pairing == HORNER_EVERY && !options->part_of_batch &&
                 options->max_iterations == 0 && own->lowest_power == 0 &&
                 is_for_all_rows(own->offsets) && is_for_all_rows(own->scales) &&
                 is_for_all_rows(own->domain_lows) && is_for_all_rows(own->domain_highs) &&
                 options->lows.data == NULL && options->highs.data == NULL &&
                 options->nearest.data == NULL && task_rows(&work->task) > 0;
    if (!*is_shared)
        return HORNER_OK;
    horner_status status = engine_read(work->context, &work->task, COEFFICIENTS);
    *is_shared = last_coefficient(&work->task, 0, 0) <= MOST_PREPARED_DEGREE;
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
    horner_solve_options own;
    horner_solutions solutions;
    horner_status status = read_solve_structs(context, options, results, &own, &solutions);
    if (status == HORNER_OK)
        status = solve_polynomials(context, polynomials, targets, &own, &solutions);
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
    horner_solve_options own;
    horner_solutions solutions;
    job work;
    horner_status status = read_solve_structs(context, options, results, &own, &solutions);
    if (status == HORNER_OK)
        status = job_begin_curve(&work, context, curve, targets, keys, ACCEPTS_NO_POINTS);
    if (status == HORNER_OK)
        status = run_solve_job(&work, curve, false, own, &solutions);
    return call_end(&started, status);
}
