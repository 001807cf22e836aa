/* What "within rounding" means at a knot. These are estimates: they decide whether a knot stands
 * for a crossing, and whether two roots are one, but never whether a root is proved. */
#include "core/pieces/crossings.h"

#include <float.h>

enum {
    /* Each piece's value at a knot is uncertain by this many allowances. It is more than at an
     * outer end, since the steps that fitted the spline have rounded too. */
    ALLOWANCES_AT_A_KNOT = 2,
    MOST_SAMPLES = 16
};

smooth_knot knot_at_target(const function_view *view, int64_t piece, int direction, double y)
{
    const smooth_knot none = {.below = -1, .above = -1, .x = NAN};
    const horner_curve *curve = view->curve;
    const int64_t other = adjoining_piece(view, piece, direction);
    const int64_t below = direction > 0 ? piece : other, above = direction > 0 ? other : piece;
    if (other < 0)
        return none;
    const double x = curve->pieces[above].low;
    const double *allowances = view->bounds->allowances;
    const stored_series series = series_of_piece(curve, piece);
    if (!may_be_within(&series, x, y, allowances[below] + allowances[above]) ||
        !interval_holds(view->range, x) || !curve->pieces[below].is_valid ||
        !curve->pieces[above].is_valid)
        return none;
    const stored_series lower = series_of_piece(curve, below),
                        upper = series_of_piece(curve, above);
    const endpoint left = endpoint_at(&lower, x), right = endpoint_at(&upper, x);
    const double left_margin = ALLOWANCES_AT_A_KNOT * left.allowance;
    const double right_margin = ALLOWANCES_AT_A_KNOT * right.allowance;
    const double margin = left_margin + right_margin;
    if (!(isfinite(margin) && fabs(left.value - right.value) <= margin) ||
        (fabs(left.value - y) > left_margin && fabs(right.value - y) > right_margin))
        return none;
    return (smooth_knot){below, above, x + 0.0, 2 * margin,
                         view->range.low < x && x < view->range.high};
}

/* Judged at evenly spaced points, more of them than a low degree has turning points. */
static bool piece_stays_near(const stored_series *series, interval range, double y,
                             double tolerance)
{
    const int64_t samples = smaller(series->degree + 1, MOST_SAMPLES);
    for (int64_t i = 1; i <= samples; i++) {
        const double share = (double)i / (double)(samples + 1);
        const double x = (1 - share) * range.low + share * range.high;
        if (!(fabs(endpoint_at(series, x).value - y) <= tolerance))
            return false;
    }
    return true;
}

bool stays_near_target(const function_view *view, piece_span pieces, interval range, double y,
                       double tolerance)
{
    double reached = range.low;
    for (int64_t piece = pieces.first; piece <= pieces.last; piece++) {
        const interval part = intersection(range, range_of_piece(view, piece));
        const stored_series series = series_of_piece(view->curve, piece);
        if (!(part.low < part.high))
            continue;
        if (part.low > reached || !piece_stays_near(&series, part, y, tolerance))
            return false;
        reached = part.high;
    }
    return reached == range.high;
}

/* The sign of p - y where a piece first leaves the knot's tolerance; 0 if it never does. */
static int side_of_departure(const function_view *view, const smooth_knot *knot, int direction,
                             double y)
{
    const int64_t piece = direction > 0 ? knot->above : knot->below;
    const interval range = range_of_piece(view, piece);
    const stored_series series = series_of_piece(view->curve, piece);
    const double width = fmin(range.high - range.low, DBL_MAX);
    double distance = fmax(DBL_EPSILON * fmax(fabs(knot->x), fmin(width, 1)), DBL_MIN);
    for (bool is_inside = true; is_inside;) {
        is_inside = distance < width;
        const double x = knot->x + direction * fmin(distance, width);
        const double residual = endpoint_at(&series, x).value - y;
        if (fabs(residual) > knot->tolerance)
            return residual > 0 ? 1 : -1;
        distance *= 8;
    }
    return 0;
}

bool turns_at_knot(const function_view *view, const smooth_knot *knot, double y)
{
    return side_of_departure(view, knot, -1, y) * side_of_departure(view, knot, 1, y) > 0;
}

bool is_flat_piece(const function_view *view, int64_t piece, double y)
{
    const stored_series series = series_of_piece(view->curve, piece);
    const bool has_pole = series.lowest_power < 0 &&
                          interval_holds(part_of_piece(view, piece), series.mapping.offset);
    return view->curve->has_ranges && view->curve->pieces[piece].is_valid && !has_pole &&
           constant_value(&series) == y;
}
