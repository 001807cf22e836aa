/* Basins of attraction: which root Newton-Horner reaches from each start in the complex plane. */
#ifndef HORNER_BASINS_H
#define HORNER_BASINS_H

#include <horner/arrays.h>

#define HORNER_BASINS_MAX_DEGREE 100000
#define HORNER_BASINS_MAX_ITERATIONS 1000000

typedef struct horner_basins_options {
    size_t size;
    /* The most steps from one start. 0 stands for 64 + 32 * degree, but at most 2048. */
    int32_t max_iterations;
} horner_basins_options;

typedef struct horner_basin_map {
    size_t size;
    /* int32_t: the place in `roots` of the root reached. -1 if the steps ran out, or if the start
     * or a step was not finite, as at a zero of p'. */
    horner_output root_indices;
    horner_output iterations; /* int32_t: the steps taken */
} horner_basin_map;

/* Iterates z -= p(z) / p'(z) from each of `starts`, for ONE polynomial of degree 1 or more.
 * `roots` is an array of all its distinct roots, as from horner_roots. Any of the three may be real
 * or complex; `starts` is usually a plane.
 *
 * A root is reached when z is nearer to it than 1 / (4 * degree) of its distance from the next.
 * Inside that disc every exact Newton step comes closer to it, whatever the multiplicities. The
 * steps before are rounded, so a start on the very edge of a basin may end in another. In f64 all
 * backends give the same answers. */
HORNER_API horner_status horner_basins(horner_context *context,
                                       const horner_polynomials *polynomial,
                                       const horner_points *roots, const horner_points *starts,
                                       const horner_basins_options *options,
                                       const horner_basin_map *results);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_basins, (horner_context *context_, const horner_polynomials *polynomial_,
     const horner_points *roots_, const horner_points *starts_,
     const horner_basins_options *options_, const horner_basin_map *results_),
    (context_, HORNER_IN(horner_polynomials, polynomial_), HORNER_IN(horner_points, roots_),
     HORNER_IN(horner_points, starts_), HORNER_IN(horner_basins_options, options_),
     HORNER_IN(horner_basin_map, results_)))
#define horner_basins horner_basins_sized
/* clang-format on */
#endif

#endif
