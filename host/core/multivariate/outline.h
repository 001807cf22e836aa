/* The image of the boundary of a map's region. The map is one to one on the closed region, so this
 * curve winds once round each target that has a solution inside, and round no other. */
#ifndef HORNER_CORE_MULTIVARIATE_OUTLINE_H
#define HORNER_CORE_MULTIVARIATE_OUTLINE_H

#include "core/multivariate/region.h"
#include "kernels/multivariate/interface.h"

/* All zero is an outline from which nothing is known. Its owner frees `arcs`. */
typedef struct map_outline {
    bool is_empty; /* as is the region */
    int degree;
    struct outline_arc *arcs;
    int64_t arc_count, capacity;
} map_outline;

/* Returns false if there is no memory. */
bool trace_outline(const plane_map *map, const map_region *region, map_outline *outline);

/* Whether the region is proved to hold no solution for this target. */
bool is_outside_outline(const map_outline *outline, const double target[2]);

/* The sides of a polygon round `centre` that holds the outline, as the kernel's MAP_HULL. The
 * centre is a number of the precision. Returns false if there is no such polygon. */
bool find_hull(const map_outline *outline, precision of, const double centre[2],
               double sides[HULL_SIDES][3]);

#endif
