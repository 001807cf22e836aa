/* The one reader: polynomials, points and matrices, from an argument, CSV or .npy.
 *
 *     io_reader *reader = io_open(&options, &error);
 *     io_block block = {0};
 *     while (io_read(reader, limit, &block, &error) && block.count > 0)
 *         use(&block);
 *     io_free_block(&block);
 *     io_close(reader);
 *
 * A file's format is told from its contents, never from its name. */
#ifndef HORNER_IO_READER_H
#define HORNER_IO_READER_H

#include "io/number.h"
#include "io/rows/block.h"

typedef struct io_reader io_reader;

io_reader *io_open(const io_options *options, io_error *error);
void io_close(io_reader *reader); /* takes NULL */
const io_info *io_describe(const io_reader *reader);

/* Gives the next rows: at most `limit`, and fewer whenever that keeps the block to some tens of
 * megabytes. The count is 0 only at the end. An input with no rows at all, or none that match
 * --where, is an error, except for points. */
bool io_read(io_reader *reader, int64_t limit, io_block *block, io_error *error);

/* Gives exactly `count` rows, fewer only at the end, whatever memory that takes. With INT64_MAX it
 * loads everything that is left. */
bool io_read_fully(io_reader *reader, int64_t count, io_block *block, io_error *error);

/* Makes the next block start at `first` = row. Immediate in a .npy file; CSV is read up to it. */
bool io_seek(io_reader *reader, int64_t row, io_error *error);

/* In several variables: the powers of the terms that the elements of a block's rows go with. The
 * block is not empty. They last as long as the reader. */
const int32_t *io_term_powers(const io_reader *reader, const io_block *block);

/* The share of the input that has been given, from 0 to 1; negative if its size is unknown. */
double io_progress(const io_reader *reader);

void io_free_block(io_block *block);

#endif
