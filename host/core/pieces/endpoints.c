#include "core/pieces/pieces.h"

#include "common/rounding.h"

/* ---- Brackets ---- */

/* A spline's pieces meet only within rounding, and its value at a knot is the constant term of the
 * piece that starts there. If that piece owns the knot, the one before does not bracket that value,
 * whose root is then exactly the knot. Returns the value up to which the one before brackets. */
static double value_before_knot(const horner_curve *curve, int64_t piece, double at_low,
                                double at_high)
{
    const double roundoffs_of_a_join = 16; /* no proof rests on this */
    const curve_piece *next = &curve->pieces[piece + 1];
    if (curve->summary.basis != HORNER_BASIS_MONOMIAL || curve->lowest_power != 0 ||
        !next->is_valid || next->degree == 0 || next->mapping.offset != next->low ||
        next->mapping.offset_tail != 0)
        return at_high;
    double at_knot = table_real(&curve->table, next->coefficients);
    double rounding = roundoffs_of_a_join * unit_roundoff_of(curve->precision) *
                      fmax(fabs(at_low), fabs(at_high));
    bool is_bracketed =
        at_low < at_knot ? at_knot <= at_high : at_high <= at_knot && at_knot < at_low;
    if (!is_bracketed || !(fabs(at_high - at_knot) <= rounding))
        return at_high;
    return next_number(curve->precision, at_knot, at_low);
}

interval endpoint_range(const function_view *view, int64_t piece)
{
    const interval part = part_of_piece(view, piece);
    if (!(part.low <= part.high))
        return (interval){NAN, NAN};
    const curve_piece *given = &view->curve->pieces[piece];
    const stored_series series = series_of_piece(view->curve, piece);
    const double at_low = bracketing_value(&series, part.low);
    double at_high = bracketing_value(&series, part.high);
    if (!given->owns_high && part.high == given->high)
        at_high = value_before_knot(view->curve, piece, at_low, at_high);
    return (interval){fmin(at_low, at_high), fmax(at_low, at_high)};
}

int64_t bracketing_piece(const function_view *view, double y)
{
    const piece_span span = pieces_in_view(view);
    for (int64_t piece = span.first;
         (piece = next_candidate(view, piece, span.last, 1, (interval){y, y})) >= 0; piece++)
        if (view->first == view->last || interval_holds(endpoint_range(view, piece), y))
            return piece;
    return -1;
}

interval hull_of_endpoints(const function_view *view)
{
    interval values = view->bounds->endpoint_hulls[view->function];
    if (!view->extrapolates || view->first > view->last)
        return values;
    const stored_series first = series_of_piece(view->curve, view->first);
    const stored_series last = series_of_piece(view->curve, view->last);
    const double below = bracketing_value(&first, -HUGE_VAL);
    const double above = bracketing_value(&last, HUGE_VAL);
    return hull(values, (interval){fmin(below, above), fmax(below, above)});
}

/* ---- The nearest endpoint ---- */

endpoint nearer_endpoint(endpoint one, endpoint other, double y)
{
    if (isnan(one.value) || isnan(other.value))
        return isnan(one.value) ? other : one;
    const double excess = compare_distances_from(y, other.value, one.value);
    return excess < 0 || (!(excess > 0) && other.x < one.x) ? other : one;
}

typedef struct endpoint_search {
    const function_view *view;
    piece_span pieces;
    double y;
    bool only_candidates;
    endpoint nearest;
} endpoint_search;

static void try_ends_of_piece(endpoint_search *self, int64_t piece)
{
    const interval part = part_of_piece(self->view, piece);
    const stored_series series = series_of_piece(self->view->curve, piece);
    const double ends[] = {part.low, part.high};
    for (int i = 0; i < 2 && holds_a_number(part); i++)
        if (!self->only_candidates || may_be_near_value(&series, ends[i], self->y))
            self->nearest = nearer_endpoint(self->nearest, endpoint_at(&series, ends[i]), self->y);
}

static double nearest_value_under(const endpoint_search *self, int64_t node)
{
    const interval values = self->view->bounds->nodes[node];
    return fmin(fmax(self->y, values.low), values.high);
}

/* Branch and bound, over the `width` pieces from `first` on that lie under a node of the tree. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the tree */
static void search_under(endpoint_search *self, int64_t node, int64_t first, int64_t width)
{
    if (first > self->pieces.last || first + width <= self->pieces.first)
        return;
    const double value = nearest_value_under(self, node);
    if (self->only_candidates ? value != self->y
                              : !isnan(self->nearest.value) &&
                                    compare_distances_from(self->y, value, self->nearest.value) > 0)
        return;
    if (width == 1) {
        try_ends_of_piece(self, first);
        return;
    }
    const int64_t half = width / 2;
    const int64_t nearer = compare_distances_from(self->y, nearest_value_under(self, 2 * node),
                                                  nearest_value_under(self, 2 * node + 1)) > 0;
    search_under(self, 2 * node + nearer, first + nearer * half, half);
    search_under(self, 2 * node + 1 - nearer, first + (1 - nearer) * half, half);
}

endpoint nearest_endpoint(const function_view *view, double y, bool only_candidates)
{
    endpoint_search self = {view, pieces_in_view(view), y, only_candidates, {NAN, NAN, NAN}};
    /* The tree does not cover an interval's end on an extrapolated piece. */
    if (view->extrapolates && view->first <= view->last) {
        try_ends_of_piece(&self, view->first);
        try_ends_of_piece(&self, view->last);
    }
    search_under(&self, 1, 0, view->bounds->leaf_count);
    return self.nearest;
}
