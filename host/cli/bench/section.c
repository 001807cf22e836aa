#include "cli/bench/section.h"

#include "cli/frame/running.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* When a slow case has eaten their share, the others keep this much of it. */
static const double LEAST_SHARE = 0.6;

void show_activity(const char *text)
{
    if (get_verbosity() > VERBOSITY_QUIET && isatty(STDERR_FILENO))
        show_status_line(text);
}

const measurement *find_result(const section *within, bench_job job, int64_t degree)
{
    for (int i = 0; i < within->count; i++) {
        const measurement *result = &within->results[i];
        if (result->what.job == job && result->what.degree == degree && !result->is_wrong)
            return result;
    }
    return NULL;
}

double time_beside_horner(const section *results, bench_job method, int64_t degree)
{
    const measurement *horner = find_result(results, JOB_POINTS, degree);
    const measurement *other = find_result(results, method, degree);
    if (horner == NULL || other == NULL || other->kernel <= 0)
        return 0;
    return kernel_rows_a_second(horner) / kernel_rows_a_second(other);
}

static void note_limit(const measurement *probe, section *result)
{
    if (probe->is_wrong || probe->fastest_kernel <= 0)
        return;
    double rate = (double)probe->rows / probe->fastest_kernel;
    if (probe->what.job == JOB_PEAK)
        result->peak = fmax(result->peak, rate * probe->operations_a_row);
    else
        result->bandwidth = fmax(result->bandwidth, rate * probe->bytes_a_row);
}

static exit_status measure_next(test_stand stand, bench_case what, schedule *plan, section *result,
                                measurement *figures)
{
    char name[96];
    char activity[128];
    int length = snprintf(name, sizeof name, "%s, %s, %s", result->subject->label,
                          precision_name(stand.type), job_name(what.job));
    if (!is_limit(what.job))
        (void)snprintf(name + length, sizeof name - (size_t)length, " of degree %" PRId64,
                       what.degree);
    (void)snprintf(activity, sizeof activity, "%d of %d: %s",
                   plan->case_count - plan->cases_left + 1, plan->case_count, name);
    show_activity(activity);

    if (is_limit(what.job) && borrows_limits(result))
        stand = (test_stand){stand.judge, stand.timed, stand.space, stand.type};
    double share =
        fmax(plan->seconds_left / plan->cases_left, LEAST_SHARE * plan->seconds / plan->case_count);
    double started = seconds_now();
    horner_status status = measure_case(&stand, what, 0, share, figures);
    plan->seconds_left -= seconds_now() - started - figures->startup;
    plan->cases_left--;
    if (status != HORNER_OK)
        return fail("%s: %s", name, figures->problem);
    if (is_limit(what.job))
        note_limit(figures, result);
    if (!figures->is_wrong)
        return EXIT_DONE;
    say_error("%s: verification failed: %s", name, figures->problem);
    return EXIT_MISMATCH;
}

exit_status measure_section(const subject *what, const test_stand *stand, const case_list *cases,
                            schedule *plan, section *result)
{
    result->subject = what;
    result->type = stand->type;
    int left_afterwards = plan->cases_left - timings_a_section(cases);
    exit_status worst = EXIT_DONE;
    exit_status status = EXIT_DONE;
    for (int i = 0; i < cases->count && status != EXIT_FAILED; i++) {
        status = measure_next(*stand, cases->items[i], plan, result, &result->results[i]);
        result->count += status != EXIT_FAILED;
        worst = worse_of(worst, status);
    }
    if (status != EXIT_FAILED) {
        measurement again;
        status = measure_next(*stand, cases->items[JOB_PEAK], plan, result, &again);
        worst = worse_of(worst, status);
    }
    plan->cases_left = left_afterwards;
    show_activity(NULL);
    return worst;
}
