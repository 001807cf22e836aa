/* The terms that the elements of each row go with, for polynomials in several variables. */
#ifndef HORNER_IO_ROWS_TERM_LIST_H
#define HORNER_IO_ROWS_TERM_LIST_H

#include "io/rows/source.h"

/* Makes a term the next element of every row. */
bool io_add_row_term(io_reader *reader, io_term_key key, io_error *error);
/* Refuses a term that was added twice. */
bool io_check_terms_differ(const io_reader *reader, io_error *error);
void io_sort_term_keys(io_buffer *keys);

/* Where polynomials have few terms in common, one list for all would make each row as long as the
 * whole table. A section is a run of rows with a list of its own; no block spans two. A row may
 * stop before the end of the list. */
typedef struct io_section {
    int64_t first_term; /* among all that were added */
    int64_t end_row;    /* in the file */
} io_section;

/* In place of io_add_row_term. The sections are added in the order of their rows. */
bool io_add_section(io_reader *reader, const io_term_key *keys, size_t count, int64_t end_row,
                    io_error *error);
/* An input that has no sections counts as one. */
io_section io_section_of(const io_reader *reader, int64_t row);

/* Adds the terms of --terms, which must name `width` of them. */
bool io_add_listed_terms(io_reader *reader, int64_t width, io_error *error);

/* Adds those of a full table with these extents, one for each variable, as numpy's polyval2d has
 * it; under --order desc, with the highest powers first. */
bool io_add_table_terms(io_reader *reader, const int64_t *extents, io_error *error);

#endif
