/* A table with one term a row is rewritten with one polynomial a row, and then read like any other.
 * A new row lists only its own terms (see `has_places` in plan.h), so the new table is no longer
 * than the old, however few terms the polynomials share. */
#ifndef HORNER_IO_CSV_PIVOT_H
#define HORNER_IO_CSV_PIVOT_H

#include "io/csv/term_layout.h"
#include "io/rows/source.h"

/* Replaces the input, which ends at `limit`, and sets the new table's dialect in `hints`. Appends
 * to `lines`, as int64_t, the line of each polynomial's first term. */
bool csv_pivot(io_reader *reader, const csv_sample *sample, const csv_term_layout *layout,
               const char *limit, csv_hints *hints, io_buffer *lines, io_error *error);

#endif
