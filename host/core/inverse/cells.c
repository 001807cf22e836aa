#include "core/inverse/preparation.h"

#include "common/growth.h"
#include "common/rounding.h"
#include "core/table/search_index.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    NONE = -1
};

/* The cells from `first` up to, but without, `end`, which one branch reaches or one piece brackets.
 */
typedef struct cell_span {
    int64_t first, end;
    int64_t index; /* of that branch or piece */
} cell_span;

/* The line of targets, cut at the ends of every range of range_at. No range ends inside one of
 * these elementary cells. */
typedef struct partition {
    const function_branches *source;
    double *edges; /* cell i starts at edges[i] */
    int64_t count;
    bool skips_subnormal_targets; /* whether the subnormal targets are left undecided */
    cell_span *spans;             /* of the branches, in order of preference; then of the pieces */
    int64_t *best;                /* for each cell, the first branch that reaches it */
    union {
        int64_t *second;     /* with a pick: the second such branch */
        int64_t *bracketing; /* without one: the lowest piece that brackets the cell */
    };
    int64_t *skips;          /* workspace */
    int64_t *first_branches; /* of each piece, and one past the last */
} partition;

/* The first target in a range, and the first beyond it. */
static interval edges_of(precision of, interval range)
{
    return (interval){rounded_upward(of, range.low),
                      next_number(of, rounded_downward(of, range.high), HUGE_VAL)};
}

/* The branches' values; then the pieces' endpoint ranges; then the hull of all endpoints, whose
 * ends part no-root from out-of-range. */
static interval range_at(const function_branches *source, int64_t index)
{
    const branch_list *list = &source->list;
    if (index < list->branch_count)
        return (interval){list->branches[index].least, list->branches[index].greatest};
    index -= list->branch_count;
    if (index == source->piece_count)
        return hull_of_endpoints(&source->view);
    return source->distances == NULL ? source->endpoint_ranges[index] : (interval){NAN, NAN};
}

static int compare_edges(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void cut_line(partition *self, int64_t range_count)
{
    const function_branches *source = self->source;
    int64_t count = 0;
    self->edges[count++] = -HUGE_VAL;
    for (int64_t i = 0; i < range_count; i++) {
        interval edges = edges_of(source->view.curve->precision, range_at(source, i));
        if (edges.low < edges.high) {
            self->edges[count++] = edges.low;
            self->edges[count++] = edges.high;
        }
    }
    /* A device may flush the subnormals of f32, and then put one on the wrong side of an edge. */
    for (int64_t i = 0; i < count && source->view.curve->precision == PRECISION_F32; i++)
        self->skips_subnormal_targets |= fabs(self->edges[i]) < FLT_MIN;
    if (self->skips_subnormal_targets) {
        self->edges[count++] = -FLT_MIN;
        self->edges[count++] = FLT_MIN;
    }
    qsort(self->edges, (size_t)count, sizeof(double), compare_edges);
    self->count = 1;
    for (int64_t i = 1; i < count; i++)
        if (self->edges[i] > self->edges[self->count - 1])
            self->edges[self->count++] = self->edges[i];

    for (int64_t i = 0; i < range_count; i++) {
        interval edges = edges_of(source->view.curve->precision, range_at(source, i));
        int64_t branch_count = source->list.branch_count;
        self->spans[i] = (cell_span){.index = i < branch_count ? i : i - branch_count};
        if (edges.low < edges.high) {
            self->spans[i].first = cell_among(self->edges + 1, self->count - 1, edges.low);
            self->spans[i].end = cell_among(self->edges + 1, self->count - 1, edges.high);
        }
    }
}

static int compare_distances(const void *left, const void *right, void *distances)
{
    int64_t a = ((const cell_span *)left)->index;
    int64_t b = ((const cell_span *)right)->index;
    int order = compare_edges((double *)distances + a, (double *)distances + b);
    return order != 0 ? order : (a > b) - (a < b);
}

/* skips[cell] leads past the cells that are assigned, and is shortened on the way. */
static int64_t next_free_cell(int64_t *skips, int64_t index)
{
    while (skips[index] != index)
        index = skips[index] = skips[skips[index]];
    return index;
}

/* Sets firsts[cell] to the index of the first span that covers it, or to NONE. If `excluded` is not
 * NULL, a span passes over the cells where that holds its index. Takes nearly linear time however
 * the spans overlap. */
static void find_first_spans(const partition *self, const cell_span *spans, int64_t span_count,
                             const int64_t *excluded, int64_t *firsts)
{
    for (int64_t i = 0; i < self->count; i++) {
        firsts[i] = NONE;
        self->skips[i] = i;
    }
    self->skips[self->count] = self->count;
    for (const cell_span *span = spans; span < spans + span_count; span++) {
        for (int64_t i = next_free_cell(self->skips, span->first); i < span->end;
             i = next_free_cell(self->skips, i + 1)) {
            if (excluded != NULL && excluded[i] == span->index)
                continue;
            firsts[i] = span->index;
            self->skips[i] = i + 1;
        }
    }
}

static void assign_cells(const partition *self)
{
    const function_branches *source = self->source;
    int64_t branch_count = source->list.branch_count;
    if (source->distances != NULL)
        qsort_r(self->spans, (size_t)branch_count, sizeof(cell_span), compare_distances,
                (void *)source->distances);
    find_first_spans(self, self->spans, branch_count, NULL, self->best);
    if (source->distances != NULL) {
        find_first_spans(self, self->spans, branch_count, self->best, self->second);
        return;
    }
    for (int64_t piece = 0, first = 0; piece <= source->piece_count; piece++) {
        while (first < branch_count && source->list.branches[first].piece < piece)
            first++;
        self->first_branches[piece] = first;
    }
    find_first_spans(self, self->spans + branch_count, source->piece_count, NULL, self->bracketing);
}

/* The one branch of the bracketing piece that reaches a cell, or else NONE. */
static int64_t lone_branch(const partition *self, int64_t index)
{
    int64_t piece = self->bracketing[index];
    int64_t lone = NONE;
    if (piece == NONE)
        return NONE;
    for (int64_t i = self->first_branches[piece]; i < self->first_branches[piece + 1]; i++) {
        if (index < self->spans[i].first || index >= self->spans[i].end)
            continue;
        if (lone != NONE)
            return NONE;
        lone = i;
    }
    return lone;
}

static bool add_cell(cell_list *found, double edge, cell added)
{
    const cell *last = found->count > 0 ? &found->cells[found->count - 1] : NULL;
    if (last != NULL && added.stretch != ROOTLESS && last->stretch == added.stretch &&
        last->second_nearest == added.second_nearest)
        return true;
    if (!grow_array(&found->edges, &found->edge_room, found->count + 1) ||
        !grow_array(&found->cells, &found->cell_room, found->count + 1))
        return false;
    found->edges[found->count] = edge;
    found->cells[found->count++] = added;
    return true;
}

/* Shares the targets from `start` up to `end` among a branch's stretches. No proof rests on where
 * one gives way to the next. */
static bool add_stretches(const function_branches *source, const branch *chosen,
                          double second_nearest, double start, double end, cell_list *found)
{
    const stretch *stretches = source->list.stretches;
    int64_t last = chosen->stretch_count - 1;
    bool rises = stretches[chosen->first_stretch].reciprocal_slope > 0;
    for (int64_t i = 0; i <= last && start < end; i++) {
        int64_t index = chosen->first_stretch + (rises ? i : last - i);
        double top = rises ? stretches[index].at_high : stretches[index].at_low;
        double next_start = i < last ? rounded_to(source->view.curve->precision, top) : end;
        if (next_start <= start)
            continue;
        if (!add_cell(found, start, (cell){index, source->pieces[chosen->piece], second_nearest}))
            return false;
        start = next_start;
    }
    return true;
}

static bool decide_cell(const partition *self, int64_t index, cell_list *found)
{
    const function_branches *source = self->source;
    double start = self->edges[index];
    if (self->skips_subnormal_targets && -FLT_MIN <= start && start < FLT_MIN)
        return add_cell(found, start, (cell){.stretch = UNDECIDED});
    if (self->best[index] == NONE)
        return add_cell(found, start, (cell){.stretch = ROOTLESS});
    bool picks = source->distances != NULL;
    int64_t chosen = picks ? self->best[index] : lone_branch(self, index);
    if (chosen == NONE || source->list.branches[chosen].stretch_count == 0)
        return add_cell(found, start, (cell){.stretch = UNDECIDED});
    bool has_second = picks && self->second[index] != NONE;
    return add_stretches(source, &source->list.branches[chosen],
                         has_second ? source->distances[self->second[index]] : HUGE_VAL, start,
                         index + 1 < self->count ? self->edges[index + 1] : HUGE_VAL, found);
}

bool cut_into_cells(const function_branches *source, cell_list *found)
{
    int64_t range_count = source->list.branch_count + source->piece_count + 1;
    size_t most = 2 * (size_t)range_count + 3;
    partition self = {.source = source,
                      .edges = malloc(most * sizeof(double)),
                      .spans = calloc((size_t)range_count, sizeof(cell_span)),
                      .best =
                          malloc((3 * most + (size_t)source->piece_count + 2) * sizeof(int64_t))};
    bool is_done = self.edges != NULL && self.spans != NULL && self.best != NULL;
    if (is_done) {
        self.second = self.best + most;
        self.skips = self.second + most;
        self.first_branches = self.skips + most + 1;
        cut_line(&self, range_count);
        assign_cells(&self);
    }
    found->count = 0;
    for (int64_t index = 0; is_done && index < self.count; index++)
        is_done = decide_cell(&self, index, found);
    free(self.edges);
    free(self.spans);
    free(self.best);
    return is_done;
}
