/* The pieces of a curve, as solve, roots and the prepared inverse all see them: where each holds,
 * which values it can take, and what it is at its endpoints. crossings.h builds on this. */
#ifndef HORNER_CORE_PIECES_PIECES_H
#define HORNER_CORE_PIECES_PIECES_H

#include "common/interval.h"
#include "core/curve/curve.h"

/* ---- view.c: one function of a curve, within the interval that is asked for ---- */

typedef struct piece_bounds piece_bounds;

/* What a call asks of every function of a curve. */
typedef struct curve_settings {
    const horner_curve *curve;
    const piece_bounds *bounds;
    bool extrapolates; /* whether each function's outer pieces go on without end */
    interval range;
    double pick_point; /* a pick takes the root nearest to this; see point_of_pick */
    /* If not NULL, each function's low, high and pick point, which override the two fields above.
     */
    const double *of_functions;
} curve_settings;

typedef struct function_view {
    const horner_curve *curve;
    const piece_bounds *bounds;
    bool extrapolates;
    int64_t function, first, last; /* its number, and its outer pieces; it may have none */
    interval range;
    double pick_point;
} function_view;

function_view view_of_function(const curve_settings *settings, int64_t function);

/* Whether the function's ranges are valid, the interval holds a number and the point is not NaN. */
bool is_valid_view(const function_view *view);

/* Reads the function and the target of a row of solve or roots, with the row's settings if it has
 * any. Returns ROW_OK, ROW_UNKNOWN_KEY or ROW_INVALID. */
uint8_t read_curve_row(const curve_settings *settings, const task *rows, int64_t row,
                       function_view *view, double *y);

/* A piece's closed range, with any extrapolation; and the part of that in the view's interval. */
interval range_of_piece(const function_view *view, int64_t piece);
interval part_of_piece(const function_view *view, int64_t piece);

/* The floating-point numbers of that part, without an end that belongs to the next piece. */
interval numbers_of_piece(const function_view *view, int64_t piece);

/* Piece numbers from `first` to `last`, which is less if there are none. */
typedef struct piece_span {
    int64_t first, last;
} piece_span;

/* Holds every piece that has a part in the view's interval, and perhaps one more at each end. */
piece_span pieces_in_view(const function_view *view);

/* The piece that shares this one's lower end (direction -1) or upper end (1); or -1. The pieces of
 * no width that a repeated knot leaves are passed over. */
int64_t adjoining_piece(const function_view *view, int64_t piece, int direction);

/* ---- values.c: values of one polynomial, on the host ---- */

/* A polynomial or series with real coefficients, where it is stored. */
typedef struct stored_series {
    precision precision;
    int basis, lowest_power;
    int64_t degree, stride;
    const void *coefficients;
    task_mapping mapping;
} stored_series;

stored_series series_of_piece(const horner_curve *curve, int64_t piece);
stored_series series_of_row(const task *rows, int64_t row);

/* A task of one row, which has the series and nothing else. */
task task_of_series(const stored_series *series);

/* NaN unless the series is a constant. */
double constant_value(const stored_series *series);

/* Every basis is summed by b_k = c_k + alpha_k t b_(k+1) - beta_k b_(k+2), and p(t) = b_0. */
typedef struct clenshaw_step {
    double alpha, beta;
} clenshaw_step;

static inline clenshaw_step clenshaw_step_at(int basis, int64_t k)
{
    const double n = (double)k;
    if (basis == CHEBYSHEV)
        return (clenshaw_step){k == 0 ? 1 : 2, 1};
    if (basis == LEGENDRE)
        return (clenshaw_step){(2 * n + 1) / (n + 1), (n + 1) / (n + 2)};
    return (clenshaw_step){1, 0};
}

/* A number G such that the basis's k-th polynomial is at most G^k in size where |t| <= radius. */
double basis_growth(int basis, double radius);

typedef struct series_bounds {
    interval values;  /* every value (proved), and every target within 2 allowances of one */
    double allowance; /* bounds endpoint.allowance at every x in the range; may be infinite */
} series_bounds;

series_bounds enclose_series(const stored_series *series, interval range);

typedef struct endpoint {
    double x;
    double value;     /* NaN if x is infinite or a pole */
    double allowance; /* how far the rounding of the input may have moved the value */
} endpoint;

endpoint endpoint_at(const stored_series *series, double x);

/* Quick tests in plain arithmetic, false only if y is over 4 allowances from the value at x. The
 * second takes a bound on the allowance there. */
bool may_be_near_value(const stored_series *series, double x, double y);
bool may_be_within(const stored_series *series, double x, double y, double allowance);

/* p(x), rounded as in the test of whether a piece's end values bracket y; x may be infinite. */
double bracketing_value(const stored_series *series, double x);

/* ---- bounds.c: enclosures of the values of all pieces ---- */

struct piece_bounds {
    /* For each function, the hull of the values at the ends of all its pieces. */
    interval *endpoint_hulls;
    double *allowances; /* for each piece, as in series_bounds */
    /* A binary tree: node i, from 1, is the hull of nodes 2i and 2i + 1, and node leaf_count + k
     * encloses piece k on its given range. */
    int64_t leaf_count;
    interval nodes[];
};

/* Made by the first call and kept with the curve. NULL if there is no memory. */
const piece_bounds *bounds_of_curve(const horner_context *context, const horner_curve *curve);

/* Encloses a piece's values; the whole line if it is invalid or extrapolated. */
interval values_of_piece(const function_view *view, int64_t piece);

/* The first piece from `from` to `to`, going up or down by `direction`, whose enclosure meets the
 * targets; or -1. Such a piece is a CANDIDATE for them. */
int64_t next_candidate(const function_view *view, int64_t from, int64_t to, int direction,
                       interval targets);

/* ---- endpoints.c: the ends of pieces ---- */

/* The targets between a piece's values at the two ends of its part: those that it BRACKETS. */
interval endpoint_range(const function_view *view, int64_t piece);

/* The lowest piece that brackets y; or -1. A function's only piece counts if it is a candidate. */
int64_t bracketing_piece(const function_view *view, double y);

/* A target without a root is no-root inside this interval, and out-of-range outside. */
interval hull_of_endpoints(const function_view *view);

/* Among the ends of all parts, the one whose value is nearest to y; of two, the lesser x. Its value
 * is NaN if there is none. With `only_candidates`, other pieces are not looked at. */
endpoint nearest_endpoint(const function_view *view, double y, bool only_candidates);

/* The one of two endpoints that nearest_endpoint would prefer. */
endpoint nearer_endpoint(endpoint one, endpoint other, double y);

#endif
