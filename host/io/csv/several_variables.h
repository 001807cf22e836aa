/* The columns of a table of polynomials, or of points, in several variables. */
#ifndef HORNER_IO_CSV_SEVERAL_VARIABLES_H
#define HORNER_IO_CSV_SEVERAL_VARIABLES_H

#include "io/csv/plan.h"
#include "io/numbers/variables.h"

/* One polynomial a row, under a header of terms or as --terms names them. */
bool csv_choose_terms(io_reader *reader, csv_plan *plan, io_error *error);

/* One point a row, with a column for each variable. */
bool csv_choose_coordinates(io_reader *reader, csv_plan *plan, io_error *error);

/* Names that suggest which axis a column or a row belongs to, as y_mm does. */

/* Whether `first` seems to belong after `second`: by the order of the variables, or else by custom,
 * as v before u does. It serves to doubt an order, never to change one. */
bool csv_looks_reversed(const io_variables *variables, io_text first, io_text second);

#endif
