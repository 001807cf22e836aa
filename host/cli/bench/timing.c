#include "cli/bench/timing.h"

#include "cli/bench/workload.h"
#include "cli/frame/running.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LEAST_RUNS = 5,
    MOST_RUNS = 255,
    RETRIES = 2,
    /* A run aims at this part of the time. Finding its size and checking it take the rest. */
    RUNS_A_BUDGET = 12,
    SHORTEST_LENGTH = 2, /* a grid has two ends */
    /* Where a launch alone outlasts that part, a run must still show more than the launch. */
    TIMES_THE_SHORTEST = 4,
    MOST_GROWTH = 30,  /* not a power of two, or planes would compete for the same cache sets */
    WHOLE_VECTORS = 64 /* planes of a multiple of this length are aligned, as users' are */
};

typedef struct samples {
    double whole[MOST_RUNS], transfer[MOST_RUNS], kernel[MOST_RUNS];
} samples;

static horner_status failed(const horner_context *context, horner_status status,
                            measurement *result)
{
    (void)snprintf(result->problem, sizeof result->problem, "%s",
                   status == HORNER_ERROR_MEMORY ? "out of memory" : horner_message(context));
    return status;
}

/* The report's total is replaced by the caller's own clock, less any start-up. */
static horner_status time_run(const test_stand *stand, workload *work, horner_report *report,
                              measurement *result)
{
    *report = (horner_report){.size = sizeof *report};
    horner_reset_report(stand->timed);
    double started = seconds_now();
    horner_status status = run_workload(stand->timed, work);
    double seconds = seconds_now() - started;
    if (status == HORNER_OK)
        status = horner_get_report(stand->timed, report);
    if (status != HORNER_OK)
        return failed(stand->timed, status, result);
    report->total_seconds = fmax(seconds - report->startup_seconds, 1e-9);
    result->startup += report->startup_seconds;
    return HORNER_OK;
}

/* Grows the job until a run takes its part of `budget` seconds, or the workspace is full. */
static horner_status find_size(const test_stand *stand, double budget, workload *work,
                               measurement *result)
{
    /* However short the time, the bandwidth must not be that of a cache. */
    bench_job job = result->what.job;
    double goal = job == JOB_COPY || job == JOB_READ ? DBL_MAX : budget / RUNS_A_BUDGET;
    int64_t longest = longest_workload(stand->space, result->what, stand->type);
    int64_t length = SHORTEST_LENGTH;
    for (;;) {
        *work = make_workload(stand->space, result->what, stand->type, length);
        /* A run that seems long enough may only have been interrupted, so it is tried again. */
        double seconds = HUGE_VAL;
        for (int attempt = 0; attempt < 2 && seconds > goal / 2; attempt++) {
            horner_report report;
            horner_status status = time_run(stand, work, &report, result);
            if (status != HORNER_OK)
                return status;
            seconds = fmin(seconds, report.total_seconds);
        }
        if (length == SHORTEST_LENGTH)
            goal = fmax(goal, TIMES_THE_SHORTEST * seconds);
        int64_t next =
            (int64_t)fmin((double)length * fmin(goal / seconds, MOST_GROWTH), (double)longest);
        if (next > PERIOD)
            next -= next % WHOLE_VECTORS;
        if (seconds > goal / 2 || next <= length)
            return HORNER_OK;
        length = next;
    }
}

static horner_status warm_up(const test_stand *stand, int64_t length, workload *work,
                             measurement *result)
{
    horner_report report;
    *work = make_workload(stand->space, result->what, stand->type, length);
    return time_run(stand, work, &report, result);
}

static void check_run(const workload *work, const workload *expected, measurement *result)
{
    if (work->what.job == JOB_GRID) {
        result->is_wrong = !statistics_are_right(work);
        if (result->is_wrong)
            (void)snprintf(result->problem, sizeof result->problem, "the statistics are wrong");
        return;
    }
    int64_t row = first_wrong_row(work, expected);
    result->is_wrong = row >= 0;
    if (result->is_wrong)
        (void)snprintf(result->problem, sizeof result->problem,
                       "row %" PRId64 " of %" PRId64 " is wrong", row, workload_rows(work));
}

static int ascending(const void *one, const void *other)
{
    double a = *(const double *)one;
    double b = *(const double *)other;
    return (a > b) - (a < b);
}

static double quantile(const double *sorted, int count, double share)
{
    double place = share * (count - 1);
    return (sorted[(int)floor(place)] + sorted[(int)ceil(place)]) / 2;
}

static void summarise(samples *times, measurement *result)
{
    int count = result->runs;
    qsort(times->whole, (size_t)count, sizeof(double), ascending);
    qsort(times->transfer, (size_t)count, sizeof(double), ascending);
    qsort(times->kernel, (size_t)count, sizeof(double), ascending);
    result->fastest = times->whole[0];
    result->lower_quartile = quantile(times->whole, count, 0.25);
    result->median = quantile(times->whole, count, 0.5);
    result->upper_quartile = quantile(times->whole, count, 0.75);
    result->slowest = times->whole[count - 1];
    result->transfer = quantile(times->transfer, count, 0.5);
    result->kernel = quantile(times->kernel, count, 0.5);
    result->fastest_kernel = times->kernel[0];
}

static horner_status take_samples(const test_stand *stand, workload *work, const workload *expected,
                                  double deadline, measurement *result)
{
    samples times;
    do {
        horner_report report;
        spoil_results(work);
        horner_status status = time_run(stand, work, &report, result);
        if (status != HORNER_OK)
            return status;
        check_run(work, expected, result);
        times.whole[result->runs] = report.total_seconds;
        times.transfer[result->runs] = report.transfer_seconds;
        times.kernel[result->runs++] = report.kernel_seconds;
    } while (!result->is_wrong && result->runs < MOST_RUNS &&
             (result->runs < LEAST_RUNS || seconds_now() < deadline));
    summarise(&times, result);
    return HORNER_OK;
}

static double mean_newton_steps(const workload *work)
{
    if (work->what.job != JOB_SOLVE)
        return 0;
    const int32_t *steps = (const void *)work->results[RESULT_INTEGERS];
    int64_t count = work->length < PERIOD ? work->length : PERIOD;
    double sum = 0;
    for (int64_t row = 0; row < count; row++)
        sum += steps[row];
    return sum / (double)count;
}

static horner_status measure_once(const test_stand *stand, int64_t length, double seconds,
                                  measurement *result)
{
    double deadline = seconds_now() + seconds;
    bench_case what = result->what;
    double earlier_startup = result->startup;
    result->runs = 0;
    workload work;
    horner_status status = length == 0 ? find_size(stand, seconds, &work, result)
                                       : warm_up(stand, length, &work, result);
    if (status != HORNER_OK)
        return status;

    workload expected = {0};
    if (what.job != JOB_GRID) {
        expected = first_period(&work);
        status = expected.results[RESULT_VALUES] == NULL ? HORNER_ERROR_MEMORY
                                                         : run_workload(stand->judge, &expected);
    }
    status = status != HORNER_OK
                 ? failed(stand->judge, status, result)
                 : take_samples(stand, &work, &expected,
                                deadline + (result->startup - earlier_startup), result);
    free(expected.results[RESULT_VALUES]);
    if (status != HORNER_OK)
        return status;
    result->length = work.length;
    result->rows = workload_rows(&work);
    result->operations_a_row = operations_a_row(what, mean_newton_steps(&work));
    result->bytes_a_row = traffic_a_row(&work);
    return HORNER_OK;
}

/* Other work on the machine can make a small job seem long while its size is being found. */
static bool was_too_small(const test_stand *stand, double seconds, const measurement *result)
{
    return !result->is_wrong && result->fastest < seconds / RUNS_A_BUDGET / 8 &&
           result->length < longest_workload(stand->space, result->what, stand->type) / 2;
}

horner_status measure_case(const test_stand *stand, bench_case what, int64_t length, double seconds,
                           measurement *result)
{
    *result = (measurement){.what = what};
    horner_status status = measure_once(stand, length, seconds, result);
    for (int retry = 0; retry < RETRIES && length == 0; retry++)
        if (status == HORNER_OK && was_too_small(stand, seconds, result))
            status = measure_once(stand, 0, seconds, result);
    return status;
}
