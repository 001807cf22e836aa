/* Values, derivatives, divided differences and error bounds. */
#ifndef HORNER_EVALUATE_H
#define HORNER_EVALUATE_H

#include <horner/statistics.h>

#define HORNER_MAX_DERIVATIVES 1000

typedef struct horner_evaluate_options {
    size_t size;
    horner_pairing pairing;
    horner_accuracy accuracy;
    /* K: also compute p', p'', ... up to the K-th derivative, with respect to x. */
    int64_t derivative_count;
    /* K > 1: run each polynomial as K interleaved chains in x^K, for very high degrees at few
     * points. Real values and bounds at fast accuracy only. It has no effect on pieces, series,
     * a lowest power, or columns of mappings. */
    int64_t split;
} horner_evaluate_options;

/* Values and derivatives are complex if the polynomials or the points are; bounds are real. */
typedef struct horner_evaluation {
    size_t size;
    horner_output values;
    horner_output derivatives; /* K neighbouring elements a row: p' first */
    horner_output bounds;      /* |value - p(x)| <= bound, proved; infinite if nothing is known */
    /* uint8_t: ok, invalid, out-of-range, unknown-key, or overflow, which includes a pole. Where
     * only a derivative overflows, the row is overflow and its value stands. */
    horner_output statuses;
    /* If not NULL, the values (their moduli, if complex) are added to this summary. Without
     * `values` they are reduced on the device and never reach the host. */
    horner_statistics *statistics;
} horner_evaluation;

HORNER_API horner_status horner_evaluate(horner_context *context,
                                         const horner_polynomials *polynomials,
                                         const horner_points *points,
                                         const horner_evaluate_options *options,
                                         const horner_evaluation *results);

/* The sum of c[i][j] x^i y^j at every (x, y): row = x index * y count + y index, as in numpy's
 * polygrid2d. c[i][j] is the coefficient of power j in polynomial i of `matrix`. Real data; gives
 * values, bounds, statuses and statistics. */
HORNER_API horner_status horner_evaluate_surface(horner_context *context,
                                                 const horner_polynomials *matrix,
                                                 const horner_points *x, const horner_points *y,
                                                 const horner_evaluation *results);

typedef struct horner_slope_options {
    size_t size;
    horner_pairing pairing;
} horner_slope_options;

typedef struct horner_slopes {
    size_t size;
    horner_output values;          /* p(x) */
    horner_output slopes;          /* (p(y) - p(x)) / (y - x), and p'(x) where y = x */
    horner_output statuses;        /* uint8_t: ok, overflow or invalid */
    horner_statistics *statistics; /* of the slopes */
} horner_slopes;

/* Divided differences in one pass, without subtracting p(x) from p(y). Real data. `to` is an
 * array of one y for all points, or of one for each point. */
HORNER_API horner_status horner_slope(horner_context *context,
                                      const horner_polynomials *polynomials,
                                      const horner_points *points, const horner_points *to,
                                      const horner_slope_options *options,
                                      const horner_slopes *results);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_evaluate, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_points *points_, const horner_evaluate_options *options_,
     const horner_evaluation *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, points_),
     HORNER_IN(horner_evaluate_options, options_), HORNER_IN(horner_evaluation, results_)))
#define horner_evaluate horner_evaluate_sized
HORNER_WRAPPER(horner_evaluate_surface, (horner_context *context_,
     const horner_polynomials *matrix_, const horner_points *x_, const horner_points *y_,
     const horner_evaluation *results_),
    (context_, HORNER_IN(horner_polynomials, matrix_), HORNER_IN(horner_points, x_),
     HORNER_IN(horner_points, y_), HORNER_IN(horner_evaluation, results_)))
#define horner_evaluate_surface horner_evaluate_surface_sized
HORNER_WRAPPER(horner_slope, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_points *points_, const horner_points *to_, const horner_slope_options *options_,
     const horner_slopes *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, points_),
     HORNER_IN(horner_points, to_), HORNER_IN(horner_slope_options, options_),
     HORNER_IN(horner_slopes, results_)))
#define horner_slope horner_slope_sized
/* clang-format on */
#endif

#endif
