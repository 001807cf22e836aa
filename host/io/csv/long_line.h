/* The limits on one line, checked before memory is spent on it. */
#ifndef HORNER_IO_CSV_LONG_LINE_H
#define HORNER_IO_CSV_LONG_LINE_H

#include "io/input.h"

/* Fails if the line that starts the input's unused bytes is too long, or has more numbers than any
 * polynomial may. Looks ahead in a file; in a pipe, it sees only what has been read. */
bool csv_check_long_line(const io_input *input, int64_t line, io_error *error);

#endif
