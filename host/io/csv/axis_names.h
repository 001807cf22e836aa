/* Names that suggest which axis a column or a row belongs to, as y_mm does. */
#ifndef HORNER_IO_CSV_AXIS_NAMES_H
#define HORNER_IO_CSV_AXIS_NAMES_H

#include "io/numbers/variables.h"

/* Whether `first` seems to belong after `second`: by the order of the variables, or else by custom,
 * as v before u does. It serves to doubt an order, never to change one. */
bool csv_looks_reversed(const io_variables *variables, io_text first, io_text second);

#endif
