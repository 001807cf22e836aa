#include "core/pieces/pieces.h"

#include "common/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    PIECES_A_THREAD = 1 << 12
};

typedef struct bounds_in_making {
    const horner_curve *curve;
    piece_bounds *bounds;
} bounds_in_making;

static void enclose_pieces(void *shared, int64_t begin, int64_t end)
{
    const bounds_in_making *self = shared;
    interval *leaves = self->bounds->nodes + self->bounds->leaf_count;
    for (int64_t piece = begin; piece < end; piece++) {
        const curve_piece *given = &self->curve->pieces[piece];
        const stored_series series = series_of_piece(self->curve, piece);
        const series_bounds found = enclose_series(&series, (interval){given->low, given->high});
        leaves[piece] = given->is_valid ? found.values : WHOLE_LINE;
        self->bounds->allowances[piece] = found.allowance;
    }
}

/* Only a piece whose enclosure reaches past the hull so far is evaluated. The last piece goes
 * first, so a monotone function needs few. */
static interval hull_of_function(const horner_curve *curve, const interval *leaves,
                                 const curve_function *function)
{
    if (!curve->has_ranges)
        return WHOLE_LINE;
    interval values = EMPTY_INTERVAL;
    for (int64_t i = 0; i < function->piece_count; i++) {
        const int64_t piece = function->first_piece + (i > 0 ? i : function->piece_count) - 1;
        if (values.low <= leaves[piece].low && leaves[piece].high <= values.high)
            continue;
        const stored_series series = series_of_piece(curve, piece);
        const double at_low = bracketing_value(&series, curve->pieces[piece].low);
        const double at_high = bracketing_value(&series, curve->pieces[piece].high);
        values = hull(values, (interval){fmin(at_low, at_high), fmax(at_low, at_high)});
    }
    return values;
}

static piece_bounds *make_bounds(const horner_context *context, const horner_curve *curve)
{
    const horner_curve_summary *summary = &curve->summary;
    int64_t leaf_count = 1;
    while (leaf_count < summary->piece_count)
        leaf_count *= 2;
    const int64_t interval_count = 2 * leaf_count + summary->function_count;
    piece_bounds *bounds = malloc(sizeof *bounds + (size_t)interval_count * sizeof(interval) +
                                  (size_t)summary->piece_count * sizeof(double));
    if (bounds == NULL)
        return NULL;
    bounds->leaf_count = leaf_count;
    bounds->endpoint_hulls = bounds->nodes + 2 * leaf_count;
    bounds->allowances = (double *)(bounds->nodes + interval_count);
    interval *nodes = bounds->nodes, *leaves = nodes + leaf_count;
    parallel_for(context->threads, summary->piece_count, PIECES_A_THREAD, enclose_pieces,
                 &(bounds_in_making){curve, bounds});
    for (int64_t leaf = summary->piece_count; leaf < leaf_count; leaf++)
        leaves[leaf] = EMPTY_INTERVAL;
    for (int64_t node = leaf_count - 1; node >= 1; node--)
        nodes[node] = hull(nodes[2 * node], nodes[2 * node + 1]);
    for (int64_t function = 0; function < summary->function_count; function++)
        bounds->endpoint_hulls[function] =
            hull_of_function(curve, leaves, &curve->functions[function]);
    return bounds;
}

/* Threads that come at once each make the same bounds, and the first to finish keeps its copy. */
const piece_bounds *bounds_of_curve(const horner_context *context, const horner_curve *curve)
{
    _Atomic(piece_bounds *) *kept = &((horner_curve *)curve)->bounds;
    piece_bounds *found = atomic_load(kept);
    if (found != NULL)
        return found;
    piece_bounds *made = make_bounds(context, curve);
    if (made == NULL || atomic_compare_exchange_strong(kept, &found, made))
        return made;
    free(made);
    return found;
}

static bool is_extrapolated(const function_view *view, int64_t piece)
{
    return view->extrapolates && (piece == view->first || piece == view->last);
}

interval values_of_piece(const function_view *view, int64_t piece)
{
    return is_extrapolated(view, piece) ? WHOLE_LINE
                                        : view->bounds->nodes[view->bounds->leaf_count + piece];
}

/* Walks the tree in order: into a node that meets the targets, and otherwise past it to the largest
 * node that comes next. */
int64_t next_candidate(const function_view *view, int64_t from, int64_t to, int direction,
                       interval targets)
{
    if ((to - from) * direction < 0)
        return -1;
    if (is_extrapolated(view, from))
        return from;
    const interval *nodes = view->bounds->nodes;
    const int64_t later_child = direction > 0 ? 1 : 0;
    int64_t node = view->bounds->leaf_count + from;
    /* `from` stays the earliest piece under the node, which has `width` of them. */
    for (int64_t width = 1; (to - from) * direction >= 0;) {
        if (nodes[node].low <= targets.high && targets.low <= nodes[node].high) {
            if (width == 1)
                return from;
            node = 2 * node + 1 - later_child;
            width /= 2;
            continue;
        }
        from += direction * width;
        for (; node > 1 && node % 2 == later_child; width *= 2)
            node /= 2;
        node += direction;
    }
    return is_extrapolated(view, to) ? to : -1;
}
