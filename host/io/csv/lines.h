/* Lines that are not rows of cells. */
#ifndef HORNER_IO_CSV_LINES_H
#define HORNER_IO_CSV_LINES_H

#include "io/csv/record.h"

typedef enum csv_lines {
    CSV_LINES_OF_CELLS,
    CSV_LINES_OF_LISTS, /* each is a polynomial: [1, 2, 3], or "1,2,3" in quotes */
    CSV_LINES_OF_TEXT   /* each is a polynomial: x^2 + 2x + 3 */
} csv_lines;

csv_lines csv_classify_lines(io_text text, csv_record *record);

/* Removes the comments at the top that start with %, // or !, as those of MATLAB, C and Fortran
 * do, and advances `line`. Further down, such a start could be a label's. Returns their count. */
int64_t csv_take_remarks(io_text *text, int64_t *line);

#endif
