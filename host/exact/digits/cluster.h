/* A guess at where to split a tight cluster of roots. Nothing that is proved depends on it. */
#ifndef HORNER_EXACT_DIGITS_CLUSTER_H
#define HORNER_EXACT_DIGITS_CLUSTER_H

#include "exact/flint_compat.h"

/* Moves `centre`, which must not be 0, into a nearby cluster of `size` roots. Returns the number of
 * its leading bits that matter; or 0 if there is no cluster, or that would be over `most_bits`. */
slong find_cluster_centre(arf_t centre, const fmpz_poly_t polynomial, slong size, slong most_bits);

#endif
