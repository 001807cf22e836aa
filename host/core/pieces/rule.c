/* The rule for pieces. The pieces are taken in ascending order: each adds its roots, or the ends of
 * its flat stretch, and each smooth knot then looks at the crossings beside it. */
#include "core/pieces/crossings.h"

#include "common/rounding.h"
#include "exact/roots/tie.h"

#include <float.h>
#include <string.h>

/* One piece, with the knots at its two ends. */
typedef struct piece_between_knots {
    const task *rows;
    const function_view *view;
    int64_t piece;
    smooth_knot knots[2];
} piece_between_knots;

static piece_between_knots locate_piece(const task *rows, const function_view *view, int64_t piece,
                                        double y, bool ignores_knots)
{
    const smooth_knot none = {.below = -1, .above = -1, .x = NAN};
    return (piece_between_knots){rows,
                                 view,
                                 piece,
                                 {ignores_knots ? none : knot_at_target(view, piece, -1, y),
                                  ignores_knots ? none : knot_at_target(view, piece, 1, y)}};
}

/* Whether x is an end at which the piece does not hold. At a smooth knot both pieces hold. */
static bool is_open_end(const piece_between_knots *self, double x)
{
    for (int end = 0; end < 2; end++)
        if (self->knots[end].is_inner && self->knots[end].x == x)
            return false;
    return is_foreign_end(&self->view->curve->pieces[self->piece], x);
}

static double held_within(interval range, double x)
{
    return fmin(fmax(x, range.low), range.high) + 0.0;
}

static crossing proved_crossing(const piece_between_knots *self, crossing_kind kind,
                                found_root root)
{
    return (crossing){root, kind, status_of_roots(self->rows, &root, 1), self->piece, 0};
}

/* At least error + |a - b|, in the task's precision. */
static double error_after_move(const task *rows, double error, double a, double b)
{
    return a == b ? error
                  : rounded_upward(rows->precision, (error + fabs(a - b)) * (1 + 2 * DBL_EPSILON));
}

/* ---- What one piece adds ---- */

/* The crossing at x on a flat stretch. An open end x is not a root, but the adjacent number inside
 * is: returns x with that gap as its error, or that number if the gap misses the tolerance. */
static crossing point_of_flat_stretch(const piece_between_knots *self, double x)
{
    if (isinf(x))
        return (crossing){{x, 0, 0, 1}, CROSSING_FAILURE, ROW_INVALID, self->piece, 0};
    const double inside =
        is_open_end(self, x) ? held_within(numbers_of_piece(self->view, self->piece), x) : x;
    const crossing end =
        proved_crossing(self, CROSSING_FLAT, (found_root){x + 0.0, 0, fabs(inside - x), 1});
    return end.status == ROW_OK
               ? end
               : proved_crossing(self, CROSSING_FLAT, (found_root){inside, 0, 0, 1});
}

static void add_flat_piece(const piece_between_knots *self, bool picks, crossing_list *list)
{
    const interval part = part_of_piece(self->view, self->piece);
    if (picks || part.low == part.high) {
        crossing *added = &list->crossings[list->count++];
        *added = point_of_flat_stretch(self, held_within(part, self->view->pick_point));
        added->kind = part.low == part.high ? CROSSING_ROOT : added->kind;
        return;
    }
    list->has_flat_stretch = true;
    if (isfinite(part.low))
        list->crossings[list->count++] = point_of_flat_stretch(self, part.low);
    if (isfinite(part.high))
        list->crossings[list->count++] = point_of_flat_stretch(self, part.high);
}

/* A root is proved to lie on a closed part only if it is clear of the ends, or exactly on one. So a
 * root on an open end is no root of the curve if its error is 0, and otherwise was rounded onto
 * that end. Returns whether every root was added. */
static bool add_roots(const piece_between_knots *self, const found_root *roots, int64_t count,
                      crossing_list *list)
{
    bool has_added_all = true;
    for (int64_t i = 0; i < count; i++) {
        found_root root = roots[i];
        root.re = held_within(part_of_piece(self->view, self->piece), root.re);
        if (is_open_end(self, root.re) && root.error == 0) {
            has_added_all = false;
            continue;
        }
        if (is_open_end(self, root.re)) {
            const double inside = held_within(numbers_of_piece(self->view, self->piece), root.re);
            root.error = error_after_move(self->rows, root.error, root.re, inside);
            root.re = inside;
        }
        list->crossings[list->count++] = proved_crossing(self, CROSSING_ROOT, root);
    }
    return has_added_all;
}

/* ---- What a knot does ---- */

/* The crossings of a list from `first` up to, but without, `end`. */
typedef struct crossing_span {
    int64_t first, end;
} crossing_span;

static void replace_crossings(crossing_list *list, crossing_span old, const crossing *replacement)
{
    const int64_t added = replacement != NULL;
    const crossing copy = added ? *replacement : (crossing){0};
    memmove(list->crossings + old.first + added, list->crossings + old.end,
            (size_t)(list->count - old.end) * sizeof(crossing));
    list->count += added - (old.end - old.first);
    if (added)
        list->crossings[old.first] = copy;
}

/* Whether a crossing is on the knot; or is a root in the nearer half of the piece next to it, with
 * only rounding between the curve and the target all the way there. */
static bool is_beside_knot(const solved_row *solved, const smooth_knot *knot, int64_t piece,
                           const crossing *found)
{
    const double x = found->root.re;
    const interval range = range_of_piece(&solved->view, piece);
    if (found->piece != piece || found->kind == CROSSING_FAILURE || found->kind == CROSSING_KNOT)
        return false;
    return x == knot->x ||
           (found->kind == CROSSING_ROOT && fabs(x - knot->x) < range.high / 2 - range.low / 2 &&
            stays_near_target(&solved->view, (piece_span){piece, piece},
                              (interval){fmin(x, knot->x), fmax(x, knot->x)}, solved->y,
                              knot->tolerance));
}

/* Keeps the end of a flat stretch, or else the root nearest to the knot. The kept root's error
 * covers the other roots too if the tolerance allows. Two flat pieces are one stretch. */
static void merge_crossings(const solved_row *solved, const smooth_knot *knot, crossing_span beside,
                            crossing_list *list)
{
    const crossing *first = list->crossings + beside.first, *end = list->crossings + beside.end;
    crossing kept = *first;
    int flat_ends = 0;
    for (const crossing *each = first; each < end; each++) {
        flat_ends += each->kind == CROSSING_FLAT;
        const double excess = fabs(each->root.re - knot->x) - fabs(kept.root.re - knot->x);
        if (each->kind == CROSSING_FLAT || (kept.kind != CROSSING_FLAT && excess < 0))
            kept = *each;
    }
    found_root wide = {kept.root.re, 0, kept.root.error, 1};
    for (const crossing *each = first; each < end; each++)
        wide.error = fmax(wide.error,
                          error_after_move(solved->rows, each->root.error, each->root.re, wide.re));
    if (status_of_roots(solved->rows, &wide, 1) == kept.status)
        kept.root.error = wide.error;
    kept.root.multiplicity = 1;
    replace_crossings(list, beside, flat_ends < 2 ? &kept : NULL);
}

/* The crossings of the piece above the knot start at `split`. A pick needs no merging: it takes one
 * crossing anyway. */
static void settle_knot(const solved_row *solved, bool picks, const smooth_knot *knot,
                        int64_t split, crossing_list *list)
{
    crossing *all = list->crossings;
    crossing_span beside = {split, split};
    while (beside.first > 0 && is_beside_knot(solved, knot, knot->below, &all[beside.first - 1]))
        beside.first--;
    while (beside.end < list->count && is_beside_knot(solved, knot, knot->above, &all[beside.end]))
        beside.end++;
    for (crossing *each = all + beside.first; each < all + beside.end; each++)
        if (each->root.re == knot->x && each->root.error == 0)
            each->root.multiplicity = 1;

    const int64_t count = beside.end - beside.first;
    if (count == 0 && knot->is_inner) {
        const crossing added = {
            {knot->x, 0, NAN, 1}, CROSSING_KNOT, ROW_CLAMPED, knot->below, knot->tolerance};
        replace_crossings(list, beside, &added);
    } else if (count < 2 || picks) {
        return;
    } else if (!turns_at_knot(&solved->view, knot, solved->y)) {
        merge_crossings(solved, knot, beside, list);
    } else if (beside.first < split && split < beside.end &&
               all[split - 1].root.re == all[split].root.re) {
        merge_crossings(solved, knot, (crossing_span){split - 1, split + 1}, list);
    }
}

/* Whether one of two neighbours is a knot, and the curve stays within its tolerance between them.
 */
static bool are_one_crossing(const solved_row *solved, const crossing *lower, const crossing *upper)
{
    return (lower->kind == CROSSING_KNOT || upper->kind == CROSSING_KNOT) &&
           stays_near_target(&solved->view, (piece_span){lower->piece, upper->piece},
                             (interval){lower->root.re, upper->root.re}, solved->y,
                             fmax(lower->tolerance, upper->tolerance));
}

/* A plateau that misses the target by rounding has several smooth knots, but at most one crossing.
 * Its knots give way to a root, or else to the first of them. */
static void drop_knots_of_plateaus(const solved_row *solved, crossing_list *list)
{
    crossing *all = list->crossings;
    int64_t kept = 0;
    for (int64_t first = 0, end = 0; first < list->count; first = end) {
        bool has_root = all[first].kind != CROSSING_KNOT;
        for (end = first + 1;
             end < list->count && are_one_crossing(solved, &all[end - 1], &all[end]); end++)
            has_root |= all[end].kind != CROSSING_KNOT;
        for (int64_t i = first; i < end; i++)
            if (has_root ? all[i].kind != CROSSING_KNOT : i == first)
                all[kept++] = all[i];
    }
    list->count = kept;
}

/* Returns whether every root of the pieces was added. */
static bool collect_crossings(const solved_row *solved, crossing_rule rule, crossing_list *list)
{
    const function_view *view = &solved->view;
    bool has_added_all = true;
    for (int64_t i = 0; i < solved->piece_count; i++) {
        const solved_piece *found = &solved->pieces[i];
        const piece_between_knots self =
            locate_piece(solved->rows, view, found->piece, solved->y, rule.ignores_knots);
        const int64_t start = list->count;
        if (is_answer(found->status)) {
            has_added_all &=
                add_roots(&self, solved->roots + found->first_root, found->root_count, list);
        } else if (found->status == ROW_INVALID && is_flat_piece(view, found->piece, solved->y)) {
            add_flat_piece(&self, rule.picks, list);
        } else if (found->status != ROW_NO_ROOT) {
            const double x = held_within(part_of_piece(view, found->piece), view->pick_point);
            list->crossings[list->count++] =
                (crossing){{x, 0, 0, 1}, CROSSING_FAILURE, found->status, found->piece, 0};
        }
        if (self.knots[0].below >= 0)
            settle_knot(solved, rule.picks, &self.knots[0], start, list);
        const bool is_next = i + 1 < solved->piece_count && found[1].piece == self.knots[1].above;
        if (self.knots[1].above >= 0 && !is_next)
            settle_knot(solved, rule.picks, &self.knots[1], list->count, list);
    }
    return has_added_all;
}

/* ---- The row's answer ---- */

/* From ROW_INEXACT to ROW_INVALID, a later status leaves less of an answer. A stretch with no
 * finite end is the whole line, on which p - y is zero. */
static uint8_t status_of_all(const crossing_list *list)
{
    uint8_t worst = ROW_OK;
    bool has_knot = false;
    for (const crossing *each = list->crossings; each < list->crossings + list->count; each++) {
        has_knot |= each->kind == CROSSING_KNOT;
        if (each->kind != CROSSING_KNOT && each->status > worst)
            worst = each->status;
    }
    if (list->count == 0)
        return list->has_flat_stretch ? ROW_INVALID : ROW_NO_ROOT;
    return worst == ROW_OK && has_knot ? ROW_CLAMPED : worst;
}

/* How far the point that a crossing stands for may be from its x. */
static double uncertainty_of(const crossing *found)
{
    return found->kind == CROSSING_ROOT ? found->root.error : 0;
}

/* Whether a crossing is nearer to the pick point than x, wherever in its error it lies. */
static bool is_surely_nearer(const solved_row *solved, const crossing *found, double x)
{
    return compare_distances_from(solved->view.pick_point, found->root.re, x) <
           -uncertainty_of(found);
}

/* Of the crossings on either side of the pick point; of two that are as near, the lower. */
static crossing nearer_crossing(const solved_row *solved, crossing_rule rule, crossing lower,
                                crossing upper)
{
    const double point = solved->view.pick_point;
    const double excess = compare_distances_from(point, lower.root.re, upper.root.re);
    const double doubt = (uncertainty_of(&lower) + uncertainty_of(&upper)) * (1 + 4 * DBL_EPSILON);
    if (doubt == 0 || fabs(excess) > doubt)
        return excess <= 0 ? lower : upper;
    task polynomials[2];
    isolated_real_root roots[2];
    for (int i = 0; i < 2; i++) {
        const crossing *each = i == 0 ? &lower : &upper;
        const stored_series series = series_of_piece(solved->view.curve, each->piece);
        polynomials[i] = task_of_series(&series);
        roots[i] =
            (isolated_real_root){&polynomials[i], solved->y, each->root.re, uncertainty_of(each)};
    }
    const nearer_root nearer =
        rule.resolves_ties ? compare_roots_exactly(&roots[0], &roots[1], point) : NEARER_IS_UNKNOWN;
    if (nearer == NEARER_IS_UNKNOWN && lower.status == ROW_OK)
        lower.status = ROW_INEXACT;
    return nearer == NEARER_IS_UPPER ? upper : lower;
}

/* A piece that failed spoils the row, unless some crossing is nearer than all of that piece. */
static void keep_picked_crossing(const solved_row *solved, crossing_rule rule, crossing_list *list)
{
    const double point = solved->view.pick_point;
    const crossing *lower = NULL, *upper = NULL, *failure = NULL;
    for (const crossing *each = list->crossings; each < list->crossings + list->count; each++) {
        if (each->kind == CROSSING_FAILURE)
            failure = failure == NULL || is_surely_nearer(solved, each, failure->root.re) ? each
                                                                                          : failure;
        else if (each->root.re <= point)
            lower = each;
        else if (upper == NULL)
            upper = each;
    }
    crossing both;
    const crossing *picked = lower != NULL ? lower : upper;
    if (lower != NULL && upper != NULL) {
        both = nearer_crossing(solved, rule, *lower, *upper);
        picked = &both;
    }
    if (failure != NULL && (picked == NULL || !is_surely_nearer(solved, picked, failure->root.re)))
        picked = failure;
    replace_crossings(list, (crossing_span){0, list->count}, picked);
    list->status = list->count > 0 ? list->crossings[0].status : ROW_NO_ROOT;
}

bool find_crossings(const solved_row *solved, crossing_rule rule, crossing_list *list)
{
    const double edges[] = {solved->searched.low, solved->searched.high};
    *list = (crossing_list){.crossings = list->crossings,
                            .is_partial = isfinite(edges[0]) || isfinite(edges[1])};
    const bool has_added_all = collect_crossings(solved, rule, list);
    if (!rule.picks) {
        drop_knots_of_plateaus(solved, list);
        list->status = status_of_all(list);
        return true;
    }
    if (!has_added_all && solved->has_one_root_each)
        return false;
    keep_picked_crossing(solved, rule, list);
    for (int i = 0; i < 2; i++)
        if (isfinite(edges[i]) &&
            (list->count == 0 || !is_surely_nearer(solved, list->crossings, edges[i])))
            return false;
    return true;
}

static int64_t outermost_flat_piece(const function_view *view, int64_t piece, int direction,
                                    double y)
{
    for (int64_t next = adjoining_piece(view, piece, direction);
         next >= 0 && is_flat_piece(view, next, y) && holds_a_number(numbers_of_piece(view, next));
         next = adjoining_piece(view, piece, direction))
        piece = next;
    return piece;
}

crossing lowest_end_of_flat_stretch(const task *rows, const function_view *view, int64_t piece,
                                    double y)
{
    piece = outermost_flat_piece(view, piece, -1, y);
    double end = part_of_piece(view, piece).low;
    if (isinf(end)) {
        piece = outermost_flat_piece(view, piece, 1, y);
        end = part_of_piece(view, piece).high;
    }
    const piece_between_knots self = locate_piece(rows, view, piece, y, false);
    return point_of_flat_stretch(&self, end);
}
