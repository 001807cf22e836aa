/* The small file beside a partial array that says how much of it is done.
 *
 * It is always rewritten by one write of one disk sector, and ends with a hash of itself, so a kill
 * leaves the old record or the new one. docs/large-runs.md gives the format. */
#ifndef HORNER_CLI_CHECKPOINT_H
#define HORNER_CLI_CHECKPOINT_H

#include "cli/inputs/inputs.h"
#include "cli/pipeline/summary.h"

typedef struct checkpoint {
    const char *path;
    int descriptor; /* -1 unless it is open and locked */
    uint64_t job;   /* its fingerprint */
    int64_t total_rows;
} checkpoint;

/* Creates or opens the file and locks it against another run. Fills `done`, or refuses a record
 * that is damaged or belongs to a different job. */
exit_status open_checkpoint(checkpoint *record, summary *done);

/* The rows that `done` counts must be on the disk already. */
exit_status save_checkpoint(const checkpoint *record, const summary *done);

void close_checkpoint(checkpoint *record);

/* ---- fingerprint.c: the hash by which a checkpoint knows its job ---- */

/* Reads the polynomials once, which source_keep must have allowed for. `header` is the array's. */
exit_status fingerprint_job(inputs *given, const char *header, size_t header_bytes, uint64_t *hash);

#endif
