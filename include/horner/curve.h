/* Curves that are prepared once and used often: splines, piecewise series, a curve for each sensor.
 *
 * A curve holds one or more FUNCTIONS, numbered from 0, of which a key chooses one for each row. A
 * function is made of PIECES, each a polynomial or series with its own range, mapping and degree.
 */
#ifndef HORNER_CURVE_H
#define HORNER_CURVE_H

#include <horner/evaluate.h>
#include <horner/roots.h>
#include <horner/solve.h>

/* A curve copies all that it is given, and never changes. It belongs to no context: any number of
 * contexts and threads may use it at once, and it may be destroyed before or after them, once no
 * call is using it. A context that runs it on a device keeps a copy there for later calls. */
typedef struct horner_curve horner_curve;

typedef struct horner_curve_options {
    size_t size;
    /* For mixed degrees without padding: one more element than there are pieces, rising. Piece i
     * has the coefficients numbered starts[i] to starts[i + 1] - 1, lowest first, and number k is
     * at coefficients[k * power_stride]. The pieces' `degree` and `stride` are then ignored. */
    const int64_t *starts;
    /* For several piecewise functions: function_count + 1 elements that ascend from 0 to the number
     * of pieces. Function k has the pieces first_pieces[k] to first_pieces[k + 1] - 1.
     * With NULL, pieces that have `ranges` are one function; and without `ranges`, each polynomial
     * is a function of its own on the whole line. */
    int64_t function_count;
    const int64_t *first_pieces;
    int32_t extrapolate;    /* each function's outer pieces go on beyond their ends; gaps stay */
    int32_t knots_to_upper; /* a shared end belongs to the upper piece, as in scipy */
} horner_curve_options;

#define HORNER_OVERLAP_DIVISOR 1000000

/* Whether two ranges, each {low, high}, overlap by under a millionth of the shorter, as those of a
 * table with truncated ends do. If both are infinite, the size of lower[1] stands for that length.
 * Such pieces meet at the end of the lower one or, with knots_to_upper, at that of the upper. */
HORNER_API int horner_is_slight_overlap(const double lower[2], const double upper[2]);

/* `pieces` holds real data, and any column of its mapping is HORNER_EACH_POLYNOMIAL. Bad numbers
 * are no failure, but make rows invalid: all those of a function whose ranges are NaN, reversed or
 * more than slightly overlapping, and those that fall in a piece with a bad coefficient or mapping.
 * The coefficients may number about 2^31 in all. After a failure *curve is NULL. */
HORNER_API horner_status horner_curve_create(horner_context *context,
                                             const horner_polynomials *pieces,
                                             const horner_curve_options *options,
                                             horner_curve **curve);

/* Accepts NULL. */
HORNER_API void horner_curve_destroy(horner_curve *curve);

typedef struct horner_curve_summary {
    size_t size;
    horner_type type;
    horner_basis basis;
    int64_t function_count, piece_count;
    int64_t degree; /* the highest, without leading zeros */
    /* The functions with bad ranges: how many, the first (or -1), and the piece that spoils it. */
    int64_t invalid_function_count, first_invalid_function, first_invalid_piece;
    /* Static words such as "starts before the previous one ends"; NULL if no function is invalid.
     */
    const char *why_invalid;
    /* Whether the pieces have no mapping and jump at their knots, but would meet if each were in
     * powers of x minus the low end of its range, as a spline's table is. */
    int32_t meets_if_shifted;
    /* The pieces of valid functions that slightly overlap the piece before them, and were made to
     * meet it: how many, and the first (or -1). */
    int64_t overlap_count, first_overlapping_piece;
} horner_curve_summary;

HORNER_API horner_status horner_curve_describe(horner_context *context, const horner_curve *curve,
                                               horner_curve_summary *summary);

/* As horner_evaluate, with one row for each point; the points are real, in the curve's precision.
 * `keys` holds the number of a function for each point, or is NULL if the curve has just one. A key
 * that is no function's gives HORNER_ROW_UNKNOWN_KEY. `pairing` and `split` have no effect. */
HORNER_API horner_status horner_curve_evaluate(horner_context *context, const horner_curve *curve,
                                               const horner_points *points, const int32_t *keys,
                                               const horner_evaluate_options *options,
                                               const horner_evaluation *results);

/* Where a result of component j at point i is, if it has `width` elements: K for derivatives, and
 * otherwise 1. A stride of 0 means packed. */
typedef enum horner_component_layout {
    HORNER_INTERLEAVED, /* data[i * stride + j * width], as in scipy */
    HORNER_PLANAR       /* data[(j * point count + i) * stride], as under HORNER_EVERY */
} horner_component_layout;

/* Evaluates the `count` functions from `first` on at every point, as the components of one value:
 * the x, y and z of an ephemeris, say. The results have the bits of horner_curve_evaluate's, but
 * may not overlap the points. For values and a first derivative at fast accuracy, a point's piece
 * is found once for all neighbouring functions that have the same ranges. */
HORNER_API horner_status horner_curve_evaluate_components(
    horner_context *context, const horner_curve *curve, const horner_points *points, int64_t first,
    int64_t count, horner_component_layout layout, const horner_evaluate_options *options,
    const horner_evaluation *results);

/* THE RULE FOR PIECES, which horner_curve_roots and horner_curve_solve share:
 * - Where two pieces and the target agree within rounding at a knot, both pieces hold there. If
 *   neither has a root beside the knot, the knot stands for one: its error is NaN, and its row is
 *   clamped. Roots beside the knot are one, unless the curve turns there.
 * - A target in a larger jump has no root there.
 * - Neighbouring pieces that equal the target are a flat stretch. A pick takes the point that it
 *   names, and is invalid if that is infinite.
 * - A knot, or the end of a flat stretch, has multiplicity 1. */

/* As horner_roots with real_only, with one row for each target, and `keys` as above: the roots of
 * each piece that lie where that piece holds, in ascending order. A flat stretch is listed by its
 * finite ends, and counted in horner_report's flat_rows. A clamped row lists its other roots too.
 *
 * A row has `width` slots, or 1 with a pick. One with more roots is overflow and lists none, but
 * its count says how many slots it needs. A row is invalid if a piece within its interval is; with
 * a pick, only if no root is nearer than that piece.
 *
 * A curve's first call takes time for each piece once. A row takes about the logarithm of the
 * pieces, plus those whose values come near its target. */
HORNER_API horner_status horner_curve_roots(horner_context *context, const horner_curve *curve,
                                            const horner_points *targets, const int32_t *keys,
                                            const horner_roots_options *options, int64_t width,
                                            const horner_root_sets *results);

/* As horner_solve, with one row for each target, and `keys` as above. A column of settings that is
 * HORNER_EACH_POLYNOMIAL has an element for each function. A pick is among the roots of all pieces.
 * Without one, a curve that is extrapolated gives a root beyond its ends only if it has none within
 * them, and then the nearest; a knot is taken only if there is no other root; and a flat stretch
 * gives its lowest finite end.
 *
 * The first call with given options prepares the curve's inverse, in time that follows the pieces,
 * or the targets if those are few. The context keeps the latest four, those of horner_solve among
 * them. */
HORNER_API horner_status horner_curve_solve(horner_context *context, const horner_curve *curve,
                                            const horner_points *targets, const int32_t *keys,
                                            const horner_solve_options *options,
                                            const horner_solutions *results);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_curve_create, (horner_context *context_, const horner_polynomials *pieces_,
     const horner_curve_options *options_, horner_curve **curve_),
    (context_, HORNER_IN(horner_polynomials, pieces_), HORNER_IN(horner_curve_options, options_),
     curve_))
#define horner_curve_create horner_curve_create_sized
HORNER_WRAPPER(horner_curve_describe, (horner_context *context_, const horner_curve *curve_,
     horner_curve_summary *summary_),
    (context_, curve_, HORNER_OUT(horner_curve_summary, summary_)))
#define horner_curve_describe horner_curve_describe_sized
HORNER_WRAPPER(horner_curve_evaluate, (horner_context *context_, const horner_curve *curve_,
     const horner_points *points_, const int32_t *keys_, const horner_evaluate_options *options_,
     const horner_evaluation *results_),
    (context_, curve_, HORNER_IN(horner_points, points_), keys_,
     HORNER_IN(horner_evaluate_options, options_), HORNER_IN(horner_evaluation, results_)))
#define horner_curve_evaluate horner_curve_evaluate_sized
HORNER_WRAPPER(horner_curve_evaluate_components, (horner_context *context_,
     const horner_curve *curve_, const horner_points *points_, int64_t first_, int64_t count_,
     horner_component_layout layout_, const horner_evaluate_options *options_,
     const horner_evaluation *results_),
    (context_, curve_, HORNER_IN(horner_points, points_), first_, count_, layout_,
     HORNER_IN(horner_evaluate_options, options_), HORNER_IN(horner_evaluation, results_)))
#define horner_curve_evaluate_components horner_curve_evaluate_components_sized
HORNER_WRAPPER(horner_curve_roots, (horner_context *context_, const horner_curve *curve_,
     const horner_points *targets_, const int32_t *keys_, const horner_roots_options *options_,
     int64_t width_, const horner_root_sets *results_),
    (context_, curve_, HORNER_IN(horner_points, targets_), keys_,
     HORNER_IN(horner_roots_options, options_), width_, HORNER_IN(horner_root_sets, results_)))
#define horner_curve_roots horner_curve_roots_sized
HORNER_WRAPPER(horner_curve_solve, (horner_context *context_, const horner_curve *curve_,
     const horner_points *targets_, const int32_t *keys_, const horner_solve_options *options_,
     const horner_solutions *results_),
    (context_, curve_, HORNER_IN(horner_points, targets_), keys_,
     HORNER_NEST(horner_solve_options, options_, horner_points, guesses),
     HORNER_IN(horner_solutions, results_)))
#define horner_curve_solve horner_curve_solve_sized
/* clang-format on */
#endif

#endif
