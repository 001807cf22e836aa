/* Times one job on one backend: finds a size that suits the time, runs it again and again, and
 * checks each run that counts. */
#ifndef HORNER_CLI_BENCH_TIMING_H
#define HORNER_CLI_BENCH_TIMING_H

#include "cli/bench/jobs.h"
#include "cli/bench/workspace.h"

typedef struct test_stand {
    horner_context *timed;
    horner_context *judge; /* another backend, which gives the expected results */
    workspace *space;
    horner_type type;
} test_stand;

typedef struct measurement {
    bench_case what;
    int64_t length, rows; /* of the workload */
    int runs;
    /* Seconds of one whole call, from the host's memory to the host's memory. */
    double fastest, lower_quartile, median, upper_quartile, slowest;
    /* Medians of the parts of a call, and the shortest kernel time. */
    double transfer, kernel, fastest_kernel;
    double startup; /* once: opening the device and building the job's kernels */
    double operations_a_row, bytes_a_row;
    /* If so, no other figure means anything. */
    bool is_wrong;
    char problem[512]; /* why it is wrong, or why it could not run */
} measurement;

/* Takes about `seconds`, besides start-up, and prints nothing. `length` is that of an earlier
 * measurement, for a fair comparison with it, or else 0. */
horner_status measure_case(const test_stand *stand, bench_case what, int64_t length, double seconds,
                           measurement *result);

static inline double rows_a_second(const measurement *figures)
{
    return (double)figures->rows / figures->median;
}

/* Half the distance between the quartiles, as a share of the median. */
static inline double spread_of(const measurement *figures)
{
    return (figures->upper_quartile - figures->lower_quartile) / (2 * figures->median);
}

/* In the kernels alone, as with data that stays on the device; 0 if no kernel ran. */
static inline double kernel_rows_a_second(const measurement *figures)
{
    return figures->kernel > 0 ? (double)figures->rows / figures->kernel : 0;
}

static inline double operations_a_second(const measurement *figures)
{
    return kernel_rows_a_second(figures) * figures->operations_a_row;
}

static inline double bytes_a_second(const measurement *figures)
{
    return kernel_rows_a_second(figures) * figures->bytes_a_row;
}

#endif
