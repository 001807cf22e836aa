/* Settles what 1,234 and 1.234 mean in a file, from its other numbers. */
#ifndef HORNER_IO_CSV_NOTATION_H
#define HORNER_IO_CSV_NOTATION_H

#include "io/csv/plan.h"

/* `decimal_mark` is that of the option, or 0. `body` is the rows of the sample. */
io_notation csv_find_notation(const io_reader *reader, const csv_plan *plan, char decimal_mark,
                              io_text body, csv_record *record);

#endif
