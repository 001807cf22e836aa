/* Runs a job in chunks, so that memory follows the chunk and not the job. */
#ifndef HORNER_CORE_CHUNKS_H
#define HORNER_CORE_CHUNKS_H

#include "core/job.h"

#include <horner/statistics.h>

/* Does an operation's whole work on some rows: kernels first, then any climbing of the ladder. It
 * may be called again for the same rows after a device has failed. */
typedef horner_status chunk_function(horner_context *context, const task *chunk,
                                     const void *settings);

typedef struct job_plan {
    chunk_function *run;
    const void *settings;
    bool revisits_results; /* whether `run` reads what its kernels wrote */
    int first_result;      /* the slot that may be the same array as POINTS */
    /* Optional: a summary of the slot `summarised`, which must be present or needed. If STATUSES is
     * absent and some rows fail, `classify` is lent one to fill. */
    horner_statistics *statistics;
    int summarised;
    chunk_function *classify;
} job_plan;

horner_status job_run(const job *self, const job_plan *plan);

/* An operand of packed rows for `work`, on the caller's memory. */
operand packed_operand(const task *work, void *data, operand_access access, int64_t element_size,
                       int64_t columns);

/* The same on scratch memory, for scratch_return. Its data is NULL if there is none to be had. */
operand scratch_operand(horner_context *context, const task *work, int64_t element_size,
                        int64_t columns);

#endif
