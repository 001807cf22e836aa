/* Whether a timed run gave the right answer in every row. */
#ifndef HORNER_CLI_BENCH_CHECK_H
#define HORNER_CLI_BENCH_CHECK_H

#include "cli/bench/workload.h"

/* Overwrites the results, so that no run can pass on the work of the one before. */
void spoil_results(const workload *work);

/* `expected` is first_period(work), as another backend computed it. Each first period must agree
 * with that, and every later one must repeat its bits. Returns the first wrong row, or -1. */
int64_t first_wrong_row(const workload *work, const workload *expected);

/* For JOB_GRID, which has no rows to compare: against calculus. */
bool statistics_are_right(const workload *work);

#endif
