/* From discs that each hold one root, and lie far apart, to a row's results. */
#ifndef HORNER_REFERENCE_ROOTS_ANSWER_H
#define HORNER_REFERENCE_ROOTS_ANSWER_H

#include "reference/roots/polynomial.h"

typedef struct disc {
    complex_number centre;
    real radius;
    real play; /* roughly, how far the root moves if each term of p changes by its own size */
} disc;

/* The discs are in the variable t 2^-shift. Returns the row's status, and writes its other results
 * unless that is ROW_NO_CONVERGENCE. */
int REFERENCE(answer_roots)(task_row row, const disc *discs, int shift, bool is_real);

#endif
