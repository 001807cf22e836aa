/* Finds the solution in a map's region where Newton's method has lost its way. */
#ifndef HORNER_CORE_MULTIVARIATE_SEARCH_H
#define HORNER_CORE_MULTIVARIATE_SEARCH_H

#include "core/multivariate/region.h"

/* Sets x near the region's solution, if it holds one; nothing is proved of it. `inverse` is the
 * matrix from which the region was grown. */
void search_region(const plane_map *map, const map_region *region, const double inverse[4],
                   const double target[2], double x[2]);

#endif
