/* Recognises a lens in the expanded terms of a map. */
#ifndef HORNER_CORE_MULTIVARIATE_LENS_FORM_H
#define HORNER_CORE_MULTIVARIATE_LENS_FORM_H

#include "common/plane_map.h"
#include "kernels/multivariate/interface.h"

/* Sets the short form of kernels/multivariate/interface.h. Returns whether its expansion gives
 * every coefficient of the map, to within rounding. */
bool find_lens_form(const plane_map *map, double form[LENS_FORM_SIZE]);

#endif
