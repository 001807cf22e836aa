/* Where the results of a job go. Each kind of sink starts with this struct. */
#ifndef HORNER_CLI_SINK_H
#define HORNER_CLI_SINK_H

#include "cli/pipeline/operation.h"
#include "cli/pipeline/summary.h"

typedef struct sink sink;
struct sink {
    /* Takes one batch. It may exchange the buffers of `found` for others. NULL if the sink needs
     * only the summary. */
    exit_status (*write)(sink *self, const batch *cut, results *found);

    /* For a job that runs in rounds; either may be NULL. Every rank calls `settle` when it has
     * written its part of a round, and `record` once all have. */
    exit_status (*settle)(sink *self);
    exit_status (*record)(sink *self, const summary *done);

    /* Completes the output if `status` is EXIT_DONE, or else abandons it. Frees the sink. */
    exit_status (*close)(sink *self, const summary *done, exit_status status);

    bool is_on_terminal;
    size_t text_bytes; /* of an exact answer, on average over the latest batch */
    summary resumed;   /* what an earlier run has done already */
};

/* ---- selection.c: the sink that the options ask for ---- */

/* Refuses the options for output that contradict each other, before anything is read. */
exit_status check_sink_options(const invocation *call, const operation *task);

/* Opens the sink that the options ask for. If *opened is not NULL it is to be closed, even after a
 * failure. All ranks call this together. */
exit_status open_sink(const operation *task, inputs *given, sink **opened);

/* ---- csv_sink.c: results as CSV ---- */

exit_status open_csv_sink(const operation *task, inputs *given, sink **opened);

/* ---- answer_sink.c: exact answers as CSV, after their steps ---- */

exit_status open_answer_sink(const operation *task, inputs *given, sink **opened);

/* ---- array_sink.c: a .npy array that one process writes from start to end ---- */

exit_status open_array_sink(const operation *task, inputs *given, sink **opened);

/* ---- partial_sink.c: a .npy array that several ranks write, or that can be resumed ---- */

exit_status open_partial_sink(const operation *task, inputs *given, sink **opened);

/* ---- picture_sink.c: the values over a plane as a heat map ---- */

exit_status open_picture_sink(const operation *task, inputs *given, sink **opened);

/* ---- statistics_sink.c: --stats, one row in place of the values ---- */

exit_status open_statistics_sink(inputs *given, sink **opened);

#endif
