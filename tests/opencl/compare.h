/* Runs jobs on a device and on `cpu`, which is the oracle for the same bits. */
#ifndef HORNER_TESTS_OPENCL_COMPARE_H
#define HORNER_TESTS_OPENCL_COMPARE_H

#include "common/task.h"
#include "opencl/jobs.h"

/* The tile that builds quickest, for tests that are about the host's side. */
#define SMALL_TILE "lanes=1,chains=1,group=1"

horner_context *open_with(horner_context_options options);

/* Unless the settings give host_rows, every rung runs on the device however few its rows. */
horner_context *open_context(horner_backend backend, const char *device, const char *settings);

/* A context on a queue of the lender's, with which it therefore shares programs. */
horner_context *open_on_queue_of(horner_context *lender, const char *settings);

horner_report report_of(horner_context *context);

/* Runs a job, and keeps meanwhile the bench's first `kept` bytes: as one range up to `cut`, and
 * another after it. The first failure's message is left in the bench. */
horner_status run_job(const job *which, workbench *bench, size_t kept, size_t cut);

/* The job as `cpu` does it. The caller closes the workbench. */
workbench expected_results(const job *which, job_shape shape);

bool same_statistics(const horner_statistics *a, const horner_statistics *b);

/* Whether two workbenches hold the same bytes. */
bool same_results(const workbench *a, const workbench *b);

/* Each checks that the job succeeds on `context` with the bits of `cpu`. The second keeps a seeded
 * choice of ranges meanwhile, which may cut through arrays. On a caller's queue, both put all
 * the arrays in a buffer. */
void check_same_bits(horner_context *context, const job *which, job_shape shape);
void check_same_bits_kept(horner_context *context, const job *which, job_shape shape);

/* A shape of about `rows` rows, at most. */
job_shape random_shape(test_random *random, int64_t rows);

typedef struct kernel_tally {
    bool ran[KERNEL_COUNT];
} kernel_tally;

/* Adds the kernels that have run on the context's device. */
void tally_kernels(kernel_tally *tally, const horner_context *context);
void check_every_kernel_ran(const kernel_tally *tally);

#endif
