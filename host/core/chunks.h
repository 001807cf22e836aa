/* Runs a job in chunks, so that memory follows the chunk and not the job. */
#ifndef HORNER_CORE_CHUNKS_H
#define HORNER_CORE_CHUNKS_H

#include "core/job.h"
#include "core/operands.h"

#include <horner/statistics.h>

typedef struct job_plan {
    chunk_function *run;
    const void *settings;
    bool revisits_results; /* whether `run` reads what its kernels wrote */
    bool is_one_kernel;    /* whether, if it does not, it only gives the chunk to a kernel */
    int first_result;      /* the slot that may be the same array as POINTS */
    /* Optional: a summary of the slot `summarised`, which must be present or needed. If STATUSES is
     * absent and some rows fail, `classify` is lent one to fill. */
    horner_statistics *statistics;
    int summarised;
    chunk_function *classify;
} job_plan;

/* `run` gets points that have a storage as ordinary POINTS, unless it `is_one_kernel`. */
horner_status job_run(const job *self, const job_plan *plan);

/* The checks that job_run makes of the results, for a job that is to be run in parts. */
horner_status check_job_results(const job *self, const job_plan *plan);

#endif
