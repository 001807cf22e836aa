/* An input whose rows can be asked for by number, while only a block of them is in memory.
 *
 * Going forward is cheap. To go back, a .npy file seeks, a CSV file is opened again, and a pipe is
 * replayed from a spool. */
#ifndef HORNER_CLI_SOURCE_H
#define HORNER_CLI_SOURCE_H

#include "cli/frame/messages.h"
#include "io/reader.h"

#define UNKNOWN (-1)

/* The rows of a block from `start` on. */
typedef struct span {
    const io_block *block;
    int64_t start, count;
} span;

typedef struct source {
    io_options options;
    io_reader *reader; /* NULL if the job has no such input */
    int64_t block_rows;
    int64_t
        gpu_block_rows; /* if it is larger, a file of known degree is read in blocks of this size */
    int64_t count, degree; /* the highest; both UNKNOWN until the file or a whole pass tells */
    bool is_whole;         /* the current block is all of it */
    bool is_pipe;
    io_block read, ahead, replayed;
    const io_block *current;
    int64_t next_row; /* after the current block */
    struct spool *kept;
} source;

/* Opens the input and reads its first block. With `block_rows` INT64_MAX, that is everything. */
exit_status source_open(source *input, const io_options *options, int64_t block_rows);
void source_close(source *input);

/* The rows from `row` to the end of their block; none past the end. They last until the next call,
 * and going back is allowed only after source_keep and a whole pass. */
exit_status source_at(source *input, int64_t row, span *rest);

/* Announces, before the first pass, that there will be another. */
exit_status source_keep(source *input);

/* Makes the count and the degree known, by a pass of its own if need be. */
exit_status source_measure(source *input);

/* The label column of that name, in any case, or -1. */
int find_label(const io_info *input, const char *name);

static inline const io_info *source_info(const source *input)
{
    return io_describe(input->reader);
}

#endif
