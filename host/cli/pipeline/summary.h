/* What is kept of the rows that are done. Plain data that merges exactly, in any order. */
#ifndef HORNER_CLI_SUMMARY_H
#define HORNER_CLI_SUMMARY_H

#include "cli/frame/messages.h"

#include <horner/statistics.h>

typedef struct summary {
    int64_t rows;
    int64_t status_counts[HORNER_ROW_STATUS_SLOTS];
    int64_t nearly_real_rows, near_end_rows, flat_rows; /* as in horner_report */
    horner_statistics statistics;                       /* with --stats */
    int64_t verified_rows;
    double largest_difference;
    int64_t proved_rows, open_rows; /* of those held to ball arithmetic */
} summary;

void merge_summary(summary *into, const summary *other);

/* Writes the notes on a finished job, and gives EXIT_DONE or EXIT_ROWS_FAILED. */
exit_status conclude(const summary *done, bool verified, bool allows_exact);

#endif
