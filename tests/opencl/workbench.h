/* Lays out one job's arrays in one block of memory, in a seeded choice of layouts. Comparing two
 * such blocks whole checks the results, and that inputs and gaps were left alone. */
#ifndef HORNER_TESTS_OPENCL_WORKBENCH_H
#define HORNER_TESTS_OPENCL_WORKBENCH_H

#include "support/harness.h"

#include <horner/horner.h>

enum {
    MESSAGE_ROOM = 1024
};

typedef enum arrangement {
    PACKED,
    PLANES,      /* of coefficients; the rest is packed */
    STRIDED,     /* with gaps, and descending powers */
    BACKWARDS,   /* negative strides */
    INTERLEAVED, /* points and results are fields of one array of records */
    ARRANGEMENT_COUNT
} arrangement;

typedef struct job_shape {
    int64_t polynomials, points, degree;
    horner_pairing pairing;
    arrangement arrangement;
    bool f32, grid, mapped;
    bool special; /* some points are NaN, infinite, subnormal or huge */
    uint64_t seed;
} job_shape;

typedef struct workbench {
    job_shape shape;
    horner_context *context;
    test_random random;
    char *memory;
    size_t size, used;
    char *records;
    size_t record_used;
    horner_statistics statistics;
    char message[MESSAGE_ROOM];
} workbench;

workbench workbench_open(job_shape shape, horner_context *context);
void workbench_close(workbench *bench);

int64_t bench_rows(const workbench *bench);
horner_type bench_type(const workbench *bench, bool complex);
horner_polynomials bench_polynomials(workbench *bench, bool complex);
horner_points bench_points(workbench *bench, bool complex); /* a grid, if the shape says so */
horner_points bench_array(workbench *bench, bool complex, int64_t count);
horner_output bench_output(workbench *bench, size_t element_size, int64_t columns);
horner_output bench_numbers(workbench *bench, bool complex, int64_t columns);

#endif
