/* Aberth's iteration, which improves estimates of all roots at once. It proves nothing. */
#ifndef HORNER_REFERENCE_ROOTS_ABERTH_H
#define HORNER_REFERENCE_ROOTS_ABERTH_H

#include "reference/roots/polynomial.h"

/* From the Newton polygon, for a polynomial with no zero at either end. */
void REFERENCE(start_estimates)(polynomial p, complex_number *estimates);

/* Takes one step with *z, which is one of `estimates`, and says whether it needs another. */
bool REFERENCE(take_aberth_step)(polynomial p, const complex_number *estimates, complex_number *z);

#endif
