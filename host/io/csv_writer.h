/* The one writer of results as CSV: typed columns, formatted on all cores, in order. */
#ifndef HORNER_IO_CSV_WRITER_H
#define HORNER_IO_CSV_WRITER_H

#include "io/number.h"
#include "io/output.h"
#include "io/precision.h"

/* Where the cells of a result column come from. */
typedef enum io_cell {
    IO_CELL_NUMBER = 0, /* of the column's `type` */
    IO_CELL_NUMBERS,    /* `list_length` of them, `list_stride` apart, with spaces between */
    IO_CELL_INT64,
    IO_CELL_INT32,
    IO_CELL_COUNTER, /* no data: `start` plus the element's index */
    IO_CELL_NAME,    /* uint8_t, an index into `names` */
    IO_CELL_STRING,  /* const char *, which we made; NULL is empty */
    IO_CELL_LABEL    /* io_text from an input, which a spreadsheet must not run as a formula */
} io_cell;

/* Row r of a write shows element e of a column, which is data[e * stride]:
 *     e = index ? index[r] : r;   e = (e + phase) / repeat;   e = e % period
 * where a `repeat` or `period` of 0 leaves its step out. So with n points for each polynomial, the
 * polynomials' columns have repeat n and the points' have period n, and nothing is copied. */
typedef struct io_column {
    io_cell cell;
    horner_type type;
    const void *data;
    int64_t stride; /* in elements; 0 means 1 */
    const int64_t *index;
    int64_t phase, repeat, period;
    bool nan_is_empty, negative_is_empty; /* for numbers, and for IO_CELL_INT64 */
    const uint8_t *empty; /* if not NULL, the cell of row r is empty where empty[r] is not 0 */
    int64_t start;
    const char *const *names;
    int64_t list_length, list_stride;
    bool trim_list; /* leave out a list's leading zeros, but not its last number */
} io_column;

typedef struct io_csv_options {
    const char *const *names;
    int column_count;
    /* The first columns are labels. One with the name of a result gets "input_" in front, and
     * one with the name of an earlier label gets "_2" behind. */
    int label_count;
    bool raw_labels; /* write labels as they are, even if a spreadsheet would run them */
    int threads;     /* 0: every core */
} io_csv_options;

typedef struct io_csv_writer io_csv_writer;

/* The header goes out with the first rows, or at the finish; so a job that fails before it has any
 * results prints nothing. The names are copied. The output stays the caller's to commit. */
io_csv_writer *io_csv_open(io_output *output, const io_csv_options *options, io_error *error);
bool io_csv_write(io_csv_writer *writer, const io_column *columns, int64_t row_count,
                  io_error *error);
bool io_csv_finish(io_csv_writer *writer, io_error *error);
void io_csv_free(io_csv_writer *writer); /* takes NULL */

#endif
