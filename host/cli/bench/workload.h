/* One job at one size, as the arguments of a library call. */
#ifndef HORNER_CLI_BENCH_WORKLOAD_H
#define HORNER_CLI_BENCH_WORKLOAD_H

#include "cli/bench/jobs.h"
#include "cli/bench/workspace.h"

#include <horner/statistics.h>

typedef enum result_kind {
    RESULT_VALUES, /* or solutions, or roots */
    RESULT_ERRORS,
    RESULT_INTEGERS, /* iterations or multiplicities */
    RESULT_STATUSES,
    RESULT_KINDS
} result_kind;

typedef struct workload {
    bench_case what;
    horner_type type;
    /* The rows are `segments` runs of `length`. Within a run they repeat every PERIOD. */
    int64_t segments, length;
    horner_polynomials polynomials;
    horner_points points;
    char *results[RESULT_KINDS];  /* NULL where the job has none */
    horner_statistics statistics; /* the result of JOB_GRID */
} workload;

/* The most that `length` may be. */
int64_t longest_workload(const workspace *space, bench_case what, horner_type type);

/* It lasts until the workspace is next used. */
workload make_workload(workspace *space, bench_case what, horner_type type, int64_t length);

/* The first period of each segment, with its results in one new block for the caller to free. That
 * is results[RESULT_VALUES], and is NULL if memory ran out. */
workload first_period(const workload *work);

horner_status run_workload(horner_context *context, workload *work);

size_t result_bytes_a_row(const workload *work, result_kind kind);

/* What a row must read from memory and write to it. */
double traffic_a_row(const workload *work);

static inline int64_t workload_rows(const workload *work)
{
    return work->segments * work->length;
}

/* ---- check.c: whether a timed run gave the right answer in every row ---- */

/* Overwrites the results, so that no run can pass on the work of the one before. */
void spoil_results(const workload *work);

/* `expected` is first_period(work), as another backend computed it. Each first period must agree
 * with that, and every later one must repeat its bits. Returns the first wrong row, or -1. */
int64_t first_wrong_row(const workload *work, const workload *expected);

/* For JOB_GRID, which has no rows to compare: against calculus. */
bool statistics_are_right(const workload *work);

#endif
