/* The rows of units that loggers and spreadsheets put under a header. */
#ifndef HORNER_IO_CSV_UNITS_H
#define HORNER_IO_CSV_UNITS_H

#include "io/csv/plan.h"

/* Whether the record has units, or dashes, where the plan expects numbers. Any other word there may
 * be a reading that failed, and must not be passed over. */
bool csv_is_row_of_units(const csv_plan *plan, csv_record *record);

#endif
