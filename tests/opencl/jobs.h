/* Calls of the public interface that between them reach every kernel. A new kernel needs a job in
 * jobs.c; check_every_kernel_ran fails until it has one. */
#ifndef HORNER_TESTS_OPENCL_JOBS_H
#define HORNER_TESTS_OPENCL_JOBS_H

#include "opencl/workbench.h"

typedef struct job {
    const char *name;
    horner_status (*run)(workbench *bench, int variant);
    int variant;
    int64_t degree;   /* 0 if the shape may choose */
    int64_t rows;     /* what the job needs to reach its kernel; 0 if the shape may choose */
    bool is_solitary; /* it takes one polynomial */
    bool is_costly, adds_no_kernel; /* for a simulator, which must be sparing */
    bool is_slow_to_build;          /* on rusticl, which inlines a routine for each fma */
} job;

extern const job JOBS[]; /* ends with a NULL name */

const job *find_job(const char *name);

/* The nearest shape that the job accepts. */
job_shape shape_for(const job *which, job_shape wanted);

#endif
