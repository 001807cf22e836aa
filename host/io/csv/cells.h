/* The text of result cells. */
#ifndef HORNER_IO_CSV_CELLS_H
#define HORNER_IO_CSV_CELLS_H

#include "io/csv_writer.h"

/* Follows a column's elements down the rows without dividing. */
typedef struct csv_cursor {
    int64_t element, repeats_left;
} csv_cursor;

csv_cursor csv_cursor_at(const io_column *column, int64_t row);

/* Appends one line, and moves the cursors to the next row. */
void csv_put_row(io_buffer *out, const io_column *columns, csv_cursor *cursors, int column_count,
                 int64_t row, bool guard_labels);

/* Appends text, quoted if need be. With `guard`, an apostrophe goes before a formula. */
void csv_put_text(io_buffer *out, io_text text, bool guard);

#endif
