/* All jobs on one backend or device in one precision. */
#ifndef HORNER_CLI_BENCH_SECTION_H
#define HORNER_CLI_BENCH_SECTION_H

#include "cli/bench/subjects.h"
#include "cli/bench/timing.h"

#include <stdio.h>

typedef struct section {
    const subject *subject;
    horner_type type;
    /* The device's limits, from the fastest run of a probe: operations and bytes a second. They
     * are 0 if the probe's results were wrong. */
    double peak, bandwidth;
    measurement results[MAX_CASES];
    int count;
} section;

/* The cases still to come share the time that is left equally. */
typedef struct schedule {
    double seconds, seconds_left;
    int cases_left, case_count;
} schedule;

/* The peak is probed again at the end: a disturbed or cold device would flatter every job. */
static inline int timings_a_section(const case_list *cases)
{
    return cases->count + 1;
}

/* A case whose results are wrong is marked, and gives EXIT_MISMATCH after the others have run. A
 * case that cannot run ends the section with EXIT_FAILED. */
exit_status measure_section(const subject *what, const test_stand *stand, const case_list *cases,
                            schedule *plan, section *result);

/* NULL if it was not measured, or was wrong. */
const measurement *find_result(const section *within, bench_job job, int64_t degree);

/* How many times as long as Horner's rule the kernels of a method take; 0 if that is not known. */
double time_beside_horner(const section *results, bench_job method, int64_t degree);

/* `reference` runs on the same processor as `cpu`, which alone can show its limits. */
static inline bool borrows_limits(const section *results)
{
    return results->subject->backend == HORNER_BACKEND_REFERENCE;
}

static inline bool is_own_result(const section *results, const measurement *result)
{
    return !borrows_limits(results) || !is_limit(result->what.job);
}

/* On a terminal, says what is being timed; NULL erases that. */
void show_activity(const char *text);

/* A mismatch outranks a failure, which outranks success. */
static inline exit_status worse_of(exit_status one, exit_status other)
{
    return one > other ? one : other;
}

/* ---- tune.c: the search for the best tile and work-group size ---- */

/* Tunes for the device's first precision, in about `seconds` besides the building of kernels.
 * Prints each trial as it ends, and then the setting to use. */
exit_status tune_device(FILE *out, const subject *device, const case_list *cases, workspace *space,
                        double seconds);

#endif
