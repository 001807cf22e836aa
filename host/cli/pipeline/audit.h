/* The part of --verify that does not trust the library: a few hundred rows go before the judge of
 * cli/judge/. The reference backend runs under the same host code as the job, so a comparison with
 * it cannot show a wrong bound or a wrong no-root that comes from there. */
#ifndef HORNER_CLI_PIPELINE_AUDIT_H
#define HORNER_CLI_PIPELINE_AUDIT_H

#include "cli/inputs/batch.h"
#include "cli/pipeline/operation.h"

/* Rows that --verify checks: spread over the job, with its first and last. */
typedef struct sample {
    int64_t size; /* about how many rows to take; 0 for all */
    int64_t next_row;
    uint64_t random;
} sample;

/* Sets *index to the next such row of the batch. False if the batch has no more. */
bool next_in_sample(sample *rows, const inputs *given, const batch *cut, int64_t *index);

typedef struct audit {
    sample spread;
    int64_t denials; /* rows so far that said there is no root */
    double budget;   /* as in a question, for the rest of the job */
} audit;

audit begin_audit(void);

/* `pair` needs no expected row. Gives EXIT_MISMATCH, having described it, at the first row that
 * breaks a promise. */
exit_status audit_batch(audit *self, const operation *task, row_pair pair, summary *done);

#endif
