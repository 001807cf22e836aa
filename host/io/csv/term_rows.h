/* Reads the rows of a table that has one term a row. */
#ifndef HORNER_IO_CSV_TERM_ROWS_H
#define HORNER_IO_CSV_TERM_ROWS_H

#include "io/csv/term_layout.h"
#include "io/rows/source.h"

typedef struct csv_term_row {
    int64_t line, power;
    size_t first_cell; /* of its `width` cells */
    int64_t leader;    /* for the caller: the first line of the same polynomial */
} csv_term_row;

/* All zero at first. */
typedef struct csv_term_rows {
    io_buffer rows;  /* of csv_term_row */
    io_buffer cells; /* of io_span, in `text`: the header's, and then each row's */
    io_buffer text;
    size_t width;
    io_buffer variable; /* the name that the terms share; empty if they have none */
    bool is_indexed;    /* they are c0, c1, ... */
    io_buffer left_out; /* for a note: the names of the rows and columns that are not used */
} csv_term_rows;

/* Refuses a term that is not a power of the one variable, or a product of the several. `limit` is
 * the end of the text. */
bool csv_read_term_rows(const io_reader *reader, const csv_sample *sample,
                        const csv_term_layout *layout, const char *limit, csv_term_rows *table,
                        io_error *error);
void csv_free_term_rows(csv_term_rows *table);

/* Adds a name to `left_out`, while that is short. */
void csv_leave_out(csv_term_rows *table, io_text name);

/* A `first_cell` of 0 gives the header's. */
static inline io_text csv_term_cell(const csv_term_rows *table, size_t first_cell, size_t column)
{
    io_span span = ((const io_span *)table->cells.data)[first_cell + column];
    return (io_text){table->text.data + span.offset, span.length};
}

#endif
