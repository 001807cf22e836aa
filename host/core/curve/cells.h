/* Writes the kernels' table of a curve; see kernels/curve/interface.h. */
#ifndef HORNER_CORE_CURVE_CELLS_H
#define HORNER_CORE_CURVE_CELLS_H

#include "core/curve/curve.h"

/* Starts the table, with an entry for each function and then `coefficient_words` zeros. Returns the
 * address of those zeros, or -1 if there is no room. */
int64_t start_table(horner_curve *curve, int64_t coefficient_words);

/* Fills the functions' entries from the finished pieces. False if there is no room. */
bool add_cells(horner_curve *curve);

#endif
