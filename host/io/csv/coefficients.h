/* Which columns hold the coefficients, and of which powers. What is not certain is refused. */
#ifndef HORNER_IO_CSV_COEFFICIENTS_H
#define HORNER_IO_CSV_COEFFICIENTS_H

#include "io/csv/plan.h"

bool csv_choose_coefficients(io_reader *reader, csv_plan *plan, csv_lines lines, io_error *error);

/* Names of powers say themselves what the basis and the lowest power are. Refuses options that
 * contradict them, and sets the layout's lowest power. `where` is "the header" or the like. */
bool csv_accept_named_powers(io_reader *reader, const char *where, int64_t lowest, io_error *error);

#endif
