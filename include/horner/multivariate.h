/* Polynomials in two to four variables, and the inverse of a map of the plane. Real data only.
 * docs/several-variables.md has the proofs. */
#ifndef HORNER_MULTIVARIATE_H
#define HORNER_MULTIVARIATE_H

#include <horner/evaluate.h>
#include <horner/solve.h>

#define HORNER_MAX_VARIABLES 4
#define HORNER_MAX_POWER 255       /* of one variable */
#define HORNER_MAX_TERMS 65536     /* of one polynomial, zeros included */
#define HORNER_MAX_NESTING 1048576 /* terms, and the absent ones that lie below them */
#define HORNER_MAX_MAP_DEGREE 20   /* the sum of a term's powers, in a map */

/* `count` polynomials with the same terms. That of term j in polynomial i is
 * coefficients[i * stride + j * term_stride]. */
typedef struct horner_multivariate {
    size_t size;
    horner_type type;
    int32_t variable_count;
    const void *coefficients;
    int64_t count, term_count;
    int64_t stride, term_stride;
    /* Term j has the power powers[j * variable_count + v] of variable v. Terms come in any order,
     * and no two are alike. With NULL they are a full table, as for numpy's polyval2d: the powers
     * of variable v run from 0 to degrees[v], and those of the last vary fastest. */
    const int32_t *powers;
    int32_t degrees[HORNER_MAX_VARIABLES];
    /* The powers are of (x[v] - offsets[v]) / scales[v]. A scale of 0 stands for 1. Bounds and
     * errors cover the rounding of this mapping. */
    double offsets[HORNER_MAX_VARIABLES], scales[HORNER_MAX_VARIABLES];
} horner_multivariate;

/* The values of one variable: data[i * stride] for i < count. An axis of a grid may have NULL
 * data, and is then `count` evenly spaced values from low to high, as a horner_grid makes them. */
typedef struct horner_axis {
    const void *data;
    int64_t count, stride;
    double low, high;
} horner_axis;

/* Points, with an axis for each variable. Scattered point i has element i of every axis; an axis
 * of one element serves all. A grid has every combination, with the last axis varying fastest, and
 * is never stored. */
typedef struct horner_coordinates {
    size_t size;
    horner_type type;
    int32_t is_grid;
    horner_axis axes[HORNER_MAX_VARIABLES];
    /* Of a grid: only `count` points from number `first` on. A count of 0 means all the rest. */
    int64_t first, count;
} horner_coordinates;

typedef struct horner_multivariate_options {
    size_t size;
    horner_pairing pairing;
} horner_multivariate_options;

/* Nested Horner. Rows are as in horner_evaluate, and `derivatives` is the gradient: variable_count
 * neighbouring elements a row. No result may overlap an input. */
HORNER_API horner_status horner_multivariate_evaluate(horner_context *context,
                                                      const horner_multivariate *polynomials,
                                                      const horner_coordinates *points,
                                                      const horner_multivariate_options *options,
                                                      const horner_evaluation *results);

/* ---- Maps of the plane ---- */

/* (x, y) -> (P / D, Q / D), where D is 1 unless it is given. Round its centre the map has a convex
 * REGION on which it is proved to be one to one, and D to keep its sign. Like a horner_curve it
 * copies what it is given, never changes, and may be used by any number of contexts and threads at
 * once. */
typedef struct horner_map horner_map;

typedef struct horner_map_options {
    size_t size;
    /* The point (x, y) from which the region grows. Without has_centre it is the offsets. */
    int32_t has_centre;
    double centre[2];
    /* NULL, or D: one more polynomial like p and q. Its degree and the higher of theirs may add up
     * to HORNER_MAX_MAP_DEGREE. */
    const horner_multivariate *denominator;
    /* NULL, or a 3 x 3 matrix by rows, which is OpenCV's P R. The polynomials' variables (s, t)
     * then stand for the ray (s, t, 1), and the caller's point (x, y, 1) is a positive multiple of
     * camera * ray. The polynomials have no offsets or scales, and the centre, the region and the
     * tolerance are in (s, t). Points, guesses, solutions and errors are in (x, y). */
    const double *camera;
    /* With a camera: (s, t) stands for the ray in that direction from the axis, at the angle of
     * hypot(s, t) radians, as in a fisheye lens. */
    int32_t equidistant;
    /* Leave out the region, which is most of the cost. The map then serves only
     * horner_map_evaluate, without statuses. */
    int32_t forward_only;
} horner_map_options;

/* `p` and `q` are one polynomial each, in two variables, with finite coefficients and the same
 * type, offsets and scales. If the Jacobian is singular at the centre, or D is 0 there, the region
 * is empty. After a failure *map is NULL. */
HORNER_API horner_status horner_map_create(horner_context *context, const horner_multivariate *p,
                                           const horner_multivariate *q,
                                           const horner_map_options *options, horner_map **map);

/* Accepts NULL. */
HORNER_API void horner_map_destroy(horner_map *map);

typedef struct horner_map_summary {
    size_t size;
    horner_type type;
    int32_t degree;
    double centre[2];
    /* The region is an open polygon in t = (x - offset) / scale. Side k keeps the points with
     * sides[3k] (t0 - c0) + sides[3k + 1] (t1 - c1) < sides[3k + 2], where c is `origin`, the
     * centre's t. The sides belong to the map, and the nearest comes first. */
    double origin[2];
    int64_t side_count;
    const double *sides;
    double radius; /* the distance in t to the nearest side; 0 if the region is empty */
} horner_map_summary;

HORNER_API horner_status horner_map_describe(horner_context *context, const horner_map *map,
                                             horner_map_summary *summary);

typedef struct horner_map_images {
    size_t size;
    /* Row i is u at data[i * stride], and v `part_stride` elements further on. With a part_stride
     * of 0 they are neighbours; with any other, a stride of 0 stands for 1. */
    horner_output values;
    int64_t part_stride;
    /* Optional. A point outside the region is beyond-fold, and still has its image. One that no ray
     * of the map reaches, since it looks behind the lens, is out-of-range and has NaN. */
    horner_output statuses;
    int32_t in_f32;    /* the values are floats, whatever the type of the work */
    int32_t x_fastest; /* the rows of a grid are in the order of an image's pixels */
} horner_map_images;

/* The map itself, with both parts from one reading of the points. The values have no bounds. No
 * result may overlap an input. */
HORNER_API horner_status horner_map_evaluate(horner_context *context, const horner_map *map,
                                             const horner_coordinates *points,
                                             const horner_map_images *results);

typedef struct horner_invert_options {
    size_t size;
    double tolerance; /* of the solution's larger coordinate; 0 for 1e-12, or 1e-5 in f32 */
    /* From each of two starts; 0 for 100, and at most 10000. With fewer than 100, a row that they
     * leave unsolved gets no further search of the region. */
    int32_t max_iterations;
    int32_t anywhere; /* accept a solution outside the region too */
    /* Scattered points: one start for all targets, or one for each. NULL starts from the inverse
     * of the map's linear part at its centre. */
    const horner_coordinates *guesses;
} horner_invert_options;

/* Solves P / D = u, Q / D = v for each target (u, v). `x` is two neighbouring elements a row,
 * `statistics` are of the errors, and there are no `conditions`. No result may overlap an input.
 *
 *   ok              Exactly one solution is within the error of x in each coordinate, the error is
 *                   within the tolerance, and that box is in the region (unless `anywhere`).
 *   inexact         The same, but for the tolerance.
 *   beyond-fold     The region is proved to hold no solution. Never given with `anywhere`.
 *   out-of-range    With a camera: the solution's ray is not proved to be in front of it.
 *   no-convergence  Nothing is proved. A solution may still exist.
 *   invalid         The target or the guess is not finite.
 *
 * The last four have NaN for x and its error. */
HORNER_API horner_status horner_map_invert(horner_context *context, const horner_map *map,
                                           const horner_coordinates *targets,
                                           const horner_invert_options *options,
                                           const horner_solutions *results);

/* ---- Shorthands ---- */

/* One polynomial, whose coefficients are side by side. */
static inline horner_multivariate horner_terms(horner_type type, int32_t variable_count,
                                               const void *coefficients, const int32_t *powers,
                                               int64_t term_count)
{
    horner_multivariate polynomial;
    memset(&polynomial, 0, sizeof polynomial);
    polynomial.size = sizeof polynomial;
    polynomial.type = type;
    polynomial.variable_count = variable_count;
    polynomial.coefficients = coefficients;
    polynomial.count = polynomial.term_stride = 1;
    polynomial.term_count = polynomial.stride = term_count;
    polynomial.powers = powers;
    return polynomial;
}

/* `count` points one after another, as x0 y0 x1 y1 ... */
static inline horner_coordinates horner_tuples(horner_type type, int32_t variable_count,
                                               const void *data, int64_t count)
{
    horner_coordinates points;
    memset(&points, 0, sizeof points);
    points.size = sizeof points;
    points.type = type;
    for (int32_t v = 0; v < variable_count && v < HORNER_MAX_VARIABLES; v++) {
        points.axes[v].data =
            count > 0 ? (const char *)data + (size_t)v * horner_type_size(type) : data;
        points.axes[v].count = count;
        points.axes[v].stride = variable_count;
    }
    return points;
}

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_map_create, (horner_context *context_, const horner_multivariate *p_,
     const horner_multivariate *q_, const horner_map_options *options_, horner_map **map_),
    (context_, HORNER_IN(horner_multivariate, p_), HORNER_IN(horner_multivariate, q_),
     HORNER_NEST(horner_map_options, options_, horner_multivariate, denominator), map_))
#define horner_map_create horner_map_create_sized
HORNER_WRAPPER(horner_map_invert, (horner_context *context_, const horner_map *map_,
     const horner_coordinates *targets_, const horner_invert_options *options_,
     const horner_solutions *results_),
    (context_, map_, HORNER_IN(horner_coordinates, targets_),
     HORNER_NEST(horner_invert_options, options_, horner_coordinates, guesses),
     HORNER_IN(horner_solutions, results_)))
#define horner_map_invert horner_map_invert_sized
/* clang-format on */
#endif

#endif
