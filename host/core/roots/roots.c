/* horner_roots and horner_deflation_steps. */
#include "core/roots/roots.h"

#include "common/sized_struct.h"
#include "core/conditions.h"
#include "core/findings.h"

#include <inttypes.h>
#include <math.h>

static horner_status check_root_options(const job *work, horner_roots_options *options)
{
    horner_context *context = work->context;
    const int64_t degree = most_roots_of(&work->task);
    if (degree > HORNER_ROOTS_MAX_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT,
                    "degree %" PRId64 " is beyond the limit of %d for roots", degree,
                    HORNER_ROOTS_MAX_DEGREE);
    if ((unsigned)options->method > HORNER_METHOD_DEFLATION)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no method %d", (int)options->method);
    if (options->method == HORNER_METHOD_DEFLATION && work->task.basis != MONOMIAL)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "deflation takes no Chebyshev or Legendre series; Aberth's method does");
    horner_status status =
        check_pick(context, options->pick, options->nearest_to, &options->nearest);
    if (status == HORNER_OK)
        status = check_accuracy(context, options->accuracy);
    if (status == HORNER_OK)
        status = check_tolerance(context, work->task.precision, &options->tolerance);
    if (status == HORNER_OK)
        status = check_interval(context, work->task.precision, options->has_interval,
                                &options->lows, &options->highs, &options->low, &options->high);
    return status;
}

horner_status ask_for_roots(job *work, horner_roots_options *options)
{
    horner_status status = check_root_options(work, options);
    task *whole = &work->task;
    bool picks = options->pick != HORNER_PICK_ALL;
    whole->integers[PICKS_ONE] = picks;
    whole->integers[REAL_ONLY] = options->real_only || options->has_interval || picks;
    whole->reals[ROOTS_LOW] = options->low;
    whole->reals[ROOTS_HIGH] = options->high;
    whole->reals[ROOTS_TOLERANCE] = options->tolerance;
    whole->reals[PICK_POINT] =
        point_of_pick(options->pick, rounded_to(whole->precision, options->nearest_to));
    if (status == HORNER_OK)
        status = job_column(work, ROOTS_LOWS, "lows", options->lows);
    if (status == HORNER_OK)
        status = job_column(work, ROOTS_HIGHS, "highs", options->highs);
    if (status == HORNER_OK)
        status = job_column(work, PICK_POINTS, "nearest", options->nearest);
    return status;
}

void add_root_outputs(job *work, const horner_root_sets *sets, int64_t width)
{
    const int64_t size = real_size(work->task.precision);
    const int64_t root_size = work->task.integers[REAL_ONLY] ? size : 2 * size;
    const bool has_conditions = sets->conditions.data != NULL;
    job_output(work, ROOTS, sets->roots, root_size, width, has_conditions);
    job_output(work, ROOT_ERRORS, sets->errors, size, width, has_conditions);
    job_output(work, ROOT_MULTIPLICITIES, sets->multiplicities, sizeof(int32_t), width,
               has_conditions);
    job_output(work, ROOT_CONDITIONS, sets->conditions, size, width, false);
    job_output(work, ROOT_COUNTS, sets->counts, sizeof(int32_t), 1, false);
    job_output(work, STATUSES, sets->statuses, 1, 1, true);
}

horner_status find_roots_of_chunk(horner_context *context, const task *chunk, const void *settings)
{
    task rows = *chunk;
    rows.operands[ROOT_CONDITIONS] = (operand){0}; /* no kernel writes them */
    horner_status status = climb_root_ladder(context, &rows, settings);
    if (status != HORNER_OK)
        return status;
    return write_conditions(context, chunk, ROOTS, ROOT_MULTIPLICITIES, ROOT_CONDITIONS);
}

static horner_status find_roots(horner_context *context, const horner_polynomials *polynomials,
                                const horner_points *targets, const horner_roots_options *options,
                                const horner_root_sets *results)
{
    horner_roots_options asked;
    horner_root_sets sets;
    if (read_struct(context, "options", options, &asked) != HORNER_OK ||
        read_struct(context, "results", results, &sets) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    job work;
    horner_status status =
        job_begin(&work, context, polynomials, targets, asked.pairing,
                  ACCEPTS_COMPLEX | ACCEPTS_NO_POINTS | ACCEPTS_BASES | ACCEPTS_LOWEST_POWER |
                      ACCEPTS_DOMAIN | ACCEPTS_ROW_MAPPINGS);
    if (status == HORNER_OK)
        status = ask_for_roots(&work, &asked);
    if (status != HORNER_OK)
        return status;

    const int64_t most_roots = most_roots_of(&work.task);
    add_root_outputs(&work, &sets, work.task.integers[PICKS_ONE] ? 1 : most_roots);
    work.task.row_cost = root_finding_cost(most_roots);
    const root_settings settings = {asked.accuracy, asked.method};
    const findings_plan findings = {find_roots_of_chunk, &settings, sets.nearly_real_rows};
    /* With the statuses first, no result can pass for the array of the targets. */
    job_plan plan = {.run = run_with_findings,
                     .settings = &findings,
                     .revisits_results = true,
                     .first_result = STATUSES};
    return job_run(&work, &plan);
}

horner_status horner_roots(horner_context *context, const horner_polynomials *polynomials,
                           const horner_points *targets, const horner_roots_options *options,
                           const horner_root_sets *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, find_roots(context, polynomials, targets, options, results));
}

static horner_status show_steps(horner_context *context, const horner_polynomials *polynomials,
                                const horner_points *targets, horner_pairing pairing,
                                step_watcher watcher)
{
    if (watcher.observe == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "observe: NULL");
    job work;
    horner_status status =
        job_begin(&work, context, polynomials, targets, pairing,
                  ACCEPTS_COMPLEX | ACCEPTS_NO_POINTS | ACCEPTS_DOMAIN | ACCEPTS_ROW_MAPPINGS);
    const task *whole = &work.task;
    if (status == HORNER_OK)
        status = engine_claim(context, whole);
    for (; status == HORNER_OK && watcher.row < task_rows(whole); watcher.row++) {
        bool outer_is_slower = work.row_steps.outer > work.row_steps.inner;
        int64_t width = outer_is_slower ? whole->inner_count : whole->outer_count;
        int64_t slow = watcher.row / width, fast = watcher.row % width;
        reference_backend.trace_deflation(whole, outer_is_slower ? slow : fast,
                                          outer_is_slower ? fast : slow, &watcher);
    }
    return status;
}

horner_status horner_deflation_steps(horner_context *context, const horner_polynomials *polynomials,
                                     const horner_points *targets, horner_pairing pairing,
                                     horner_step_observer *observe, void *user)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    step_watcher watcher = {.observe = observe, .user = user};
    return call_end(&started, show_steps(context, polynomials, targets, pairing, watcher));
}
