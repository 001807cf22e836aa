/* The root finder, for horner_roots and for those who call it on rows of their own making. Its
 * tasks have the slots of kernels/roots/interface.h, and may have FINDINGS. ladder.c gives the
 * order of the methods. */
#ifndef HORNER_CORE_ROOTS_H
#define HORNER_CORE_ROOTS_H

#include "common/findings.h"
#include "core/subset.h"
#include "exact/roots/found.h"

#include <horner/roots.h>

typedef struct root_settings {
    horner_accuracy accuracy;
    horner_method method;
} root_settings;

static inline int64_t most_roots_of(const task *work)
{
    return horner_most_roots(
        &(horner_polynomials){.degree = work->degree, .lowest_power = work->lowest_power});
}

/* Typical operations a row, as task.row_cost. */
static inline double root_finding_cost(int64_t degree)
{
    return 200 * (double)(degree + 2) * (double)degree + 100;
}

/* Checks the options, fills in their defaults, and puts them in the job's task. */
horner_status ask_for_roots(job *work, horner_roots_options *options);

/* After ask_for_roots: adds the results, with `width` slots a row. */
void add_root_outputs(job *work, const horner_root_sets *sets, int64_t width);

/* Settles every row of a task, and flags its findings. It takes a root_settings, and any lowest
 * power; without a pick, the results have most_roots_of columns. */
chunk_function climb_root_ladder;

/* The ladder, and then any condition numbers. It takes a root_settings. */
chunk_function find_roots_of_chunk;

#endif
