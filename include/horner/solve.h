/* One real x with p(x) = y for each row, by Newton-Horner, with a proved error. */
#ifndef HORNER_SOLVE_H
#define HORNER_SOLVE_H

#include <horner/roots.h>
#include <horner/statistics.h>

/* Which rows with no root get the finite end, of the interval or of a piece, at which p is nearest
 * to y. Their status is clamped, and their error NaN. */
typedef enum horner_clamp {
    HORNER_CLAMP_NONE = 0,
    HORNER_CLAMP_ALWAYS = 1,
    HORNER_CLAMP_ROUNDING = 2 /* those that horner_report would count in near_end_rows */
} horner_clamp;

/* Of several roots in the interval, a row gets the one that `pick` names. Without a pick it gets
 * the one that the iteration comes to, which need not be the nearest to the guess; horner_report
 * then shows a row that had a choice. An f32 call rounds low, high and nearest_to to f32. */
typedef struct horner_solve_options {
    size_t size;
    horner_pairing pairing;
    horner_accuracy accuracy;
    /* A row is ok when error <= tolerance * |x|. 0 stands for 1e-12 in f64 and 1e-5 in f32. */
    double tolerance;
    /* If not 0, a row that is still moving after this many steps ends as no-convergence. With 0,
     * such a row climbs the ladder like any other that is not settled. Above 10000 it is 10000. */
    int32_t max_iterations;
    /* If set, x lies in the closed interval [low, high], whose ends may be infinite. */
    int32_t has_interval;
    double low, high;
    /* Starting values: an array of one for all rows, or of one for each row. Where there is none,
     * or it is NaN, the iteration starts inside the interval, or else from a bound on the roots. */
    const horner_points *guesses;

    /* Unless it is HORNER_PICK_ALL, that root of those in the interval, proved to be the one. It
     * excludes max_iterations, makes guesses needless, and has the limit on degree of horner_roots.
     */
    horner_pick pick;
    horner_clamp clamp;
    double nearest_to; /* for HORNER_PICK_NEAREST, and otherwise 0 */
    /* Each row's own low, high and nearest_to. The first two need has_interval, the last
     * HORNER_PICK_NEAREST. A row is invalid if one is NaN, or if its interval holds no number. */
    horner_column lows, highs, nearest;
    /* If set, no sample of rows is searched for other roots, which saves a small call some tens of
     * microseconds. */
    int32_t ignore_other_roots;
    /* Set it if the polynomials are a block of a larger batch. A single one is then solved as the
     * rows of that batch are, to the same bits, and not as a curve that many targets share. */
    int32_t part_of_batch;
    /* If set, a curve that is extrapolated is solved as if it were not. */
    int32_t within_ranges;
} horner_solve_options;

/* A row that is not ok, inexact or clamped has NaN for x and its error. */
typedef struct horner_solutions {
    size_t size;
    horner_output x;
    horner_output errors;          /* a true root, in the interval, is at most this far from x */
    horner_output iterations;      /* int32_t: Newton or bisection steps */
    horner_output statuses;        /* uint8_t: horner_row_status */
    horner_statistics *statistics; /* of x, as in horner_evaluation */
    /* The root's condition number, an estimate: to first order, the most that it changes, relative
     * to its size, for each unit of relative change in every coefficient and in y. For a root at 0
     * the change is absolute. A multiple root has infinity, and a row with no root NaN. It is taken
     * at the true root and has three good digits, unless several roots lie within the error: then
     * it is that of one of them, or infinity, or NaN. On a curve it is of the piece that owns x. */
    horner_output conditions;
} horner_solutions;

/* Real data. NULL targets stand for the one target 0. A piecewise function is solved in the
 * lowest piece whose end values enclose y, or else in the lowest that has a root. If none has, the
 * row gets a knot, as <horner/curve.h> says. Failing that it is out-of-range; or no-root, if y lies
 * between two values at the ends of pieces. */
HORNER_API horner_status horner_solve(horner_context *context,
                                      const horner_polynomials *polynomials,
                                      const horner_points *targets,
                                      const horner_solve_options *options,
                                      const horner_solutions *results);

/* ---- Numbers as typed ---- */

typedef struct horner_exact_solve_options {
    size_t size;
    horner_pairing pairing;
    horner_type type; /* HORNER_F64 or HORNER_F32: the precision of the results */
    double tolerance;
    horner_pick pick;
    horner_clamp clamp;
    const char *low, *high; /* NULL, "-inf" or "inf" leaves an end open */
    const char *nearest_to; /* for HORNER_PICK_NEAREST, and otherwise NULL */
    /* Without a pick, a row gets the root nearest to its guess. These are of `type`, and otherwise
     * as in horner_solve_options. A row with no guess gets the root that horner_solve gives for the
     * rounded numbers, or the one nearest to that. */
    const horner_points *guesses;
} horner_exact_solve_options;

/* As horner_solve, for the real numbers of <horner/exact.h>: 3x = 0.9 has its root in [0, 0.3].
 * The root is rounded, and its error covers that. Statuses are those of horner_exact_roots, and
 * iterations are 0. */
HORNER_API horner_status horner_exact_solve(horner_context *context,
                                            const horner_exact_polynomials *polynomials,
                                            const horner_exact_points *targets,
                                            const horner_exact_solve_options *options,
                                            const horner_solutions *results);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_solve, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_points *targets_, const horner_solve_options *options_,
     const horner_solutions *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, targets_),
     HORNER_NEST(horner_solve_options, options_, horner_points, guesses),
     HORNER_IN(horner_solutions, results_)))
#define horner_solve horner_solve_sized
HORNER_WRAPPER(horner_exact_solve, (horner_context *context_,
     const horner_exact_polynomials *polynomials_, const horner_exact_points *targets_,
     const horner_exact_solve_options *options_, const horner_solutions *results_),
    (context_, HORNER_IN(horner_exact_polynomials, polynomials_),
     HORNER_IN(horner_exact_points, targets_),
     HORNER_NEST(horner_exact_solve_options, options_, horner_points, guesses),
     HORNER_IN(horner_solutions, results_)))
#define horner_exact_solve horner_exact_solve_sized
/* clang-format on */
#endif

#endif
