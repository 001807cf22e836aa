/* Several numbers in one argument or one cell. */
#ifndef HORNER_IO_NUMBERS_LIST_H
#define HORNER_IO_NUMBERS_LIST_H

#include "io/numbers/parse.h"

/* Appends the numbers of "1,2,3", "1;2;3", "1 2 3" or "[1, 2, 3]" to `elements`. With spaces alone
 * between them, "1 3/4" could be one number or two: it is two in a cell, where divide and shift
 * write lists so, and in an argument it is one if it is all there is, and otherwise refused. */
bool io_read_list(io_parser *parser, io_text text, bool in_cell, io_buffer *elements,
                  io_error *error);

/* Appends, in ascending powers, the coefficients of a list or of polynomial text. */
bool io_read_polynomial(io_parser *parser, io_text text, bool in_cell, bool ascending,
                        io_buffer *elements, io_error *error);

/* Whether `text` is two or more numbers with spaces between them. */
bool io_is_spaced_list(io_text text, io_buffer *scratch);

void io_reverse_elements(void *elements, size_t count, size_t size);

#endif
