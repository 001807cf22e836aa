/* The convex region round a centre on which a map is proved to be one to one: how it is grown
 * (region.c), which targets have no solution in it (outline.c), and a search of it (search.c). */
#ifndef HORNER_CORE_MULTIVARIATE_REGION_H
#define HORNER_CORE_MULTIVARIATE_REGION_H

#include "common/plane_map.h"
#include "kernels/multivariate/interface.h"

enum {
    MOST_REGION_SIDES = 192
};

/* As in horner_map_summary. The sides are numbers of the map's precision. */
typedef struct map_region {
    double origin[2];
    int side_count;
    double sides[MOST_REGION_SIDES][3];
} map_region;

/* Sets the sides round region->origin. `inverse` is any matrix, by rows, but the region is empty
 * unless it is near the inverse of the Jacobian there. Returns false if there is no memory. */
bool grow_region(const plane_map *map, const double inverse[4], map_region *region);

/* Whether the box of radius `error` round the point x is inside. */
bool region_holds(const plane_map *map, const map_region *region, const double x[2], double error);

/* Puts the nearest first. */
void sort_sides(double (*sides)[3], int count);

/* The image of the region's boundary. The map is one to one on the closed region, so this curve
 * winds once round each target that has a solution inside, and round no other. All zero is an
 * outline from which nothing is known. Its owner frees `arcs`. */
typedef struct map_outline {
    bool is_empty; /* as is the region */
    int degree;
    struct outline_arc *arcs;
    int64_t arc_count, capacity;
} map_outline;

/* It may move a side in by a hair. Returns false if there is no memory. */
bool trace_outline(const plane_map *map, map_region *region, map_outline *outline);

/* Whether the region is proved to hold no solution for this target. */
bool is_outside_outline(const map_outline *outline, const double target[2]);

/* The sides of a polygon round `centre` that holds the outline, as the kernel's MAP_HULL. The
 * centre is a number of the precision. Returns false if there is no such polygon. */
bool find_hull(const map_outline *outline, precision of, const double centre[2],
               double sides[HULL_SIDES][3]);

/* Sets x near the region's solution, if it holds one; nothing is proved of it. `inverse` is the
 * matrix from which the region was grown. */
void search_region(const plane_map *map, const map_region *region, const double inverse[4],
                   const double target[2], double x[2]);

#endif
