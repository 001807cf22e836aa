/* The search over candidate pieces. Rows are queued with their candidates, the root finder solves
 * all the queued equations at once, and the rule makes each row's answer from its roots.
 *
 * A pick starts with the few candidates nearest to its point. A row that those do not decide is
 * queued again in the next round, with more of them. */
#include "core/pieces/crossings.h"

#include "common/growth.h"

#include <stdlib.h>

enum {
    FIRST_CANDIDATES_A_SIDE = 2,
    GROWTH_A_ROUND = 8,
    /* The queue is solved once it holds so many pieces; a row is never split. */
    MOST_QUEUED = 1 << 13
};

typedef struct queue {
    const task *rows;
    const search_plan *plan;
    int64_t candidates_a_side;
    bool is_first_round;
    /* Arrays that grow. Each row's pieces follow those of the row before. */
    solved_row *queued;
    solved_piece *pieces;
    piece_equation *equations;
    int64_t *piece_of_equation; /* an index of `pieces` */
    found_root *roots;
    crossing *crossings;
    int64_t row_count, piece_count, equation_count, root_count;
    int64_t row_room, piece_room, equation_room, index_room, root_room, crossing_room;
    bool is_out_of_memory;
} queue;

/* ---- Queueing ---- */

/* The next candidate piece that owns a floating-point number of the view's interval; or -1. */
static int64_t next_piece(const solved_row *row, int64_t from, int64_t to, int direction)
{
    const interval target = {row->y, row->y};
    int64_t piece = next_candidate(&row->view, from, to, direction, target);
    while (piece >= 0 && !holds_a_number(numbers_of_piece(&row->view, piece)))
        piece = next_candidate(&row->view, piece + direction, to, direction, target);
    return piece;
}

/* ROW_OK if only the root finder can tell. */
static uint8_t status_without_solving(const solved_row *row, int64_t piece)
{
    const stored_series series = series_of_piece(row->view.curve, piece);
    const double constant = constant_value(&series);
    if (!row->view.curve->pieces[piece].is_valid || constant == row->y)
        return ROW_INVALID;
    if (!isnan(constant))
        return ROW_NO_ROOT;
    const horner_polynomials form = {.degree = series.degree, .lowest_power = series.lowest_power};
    return horner_most_roots(&form) > HORNER_ROOTS_MAX_DEGREE ? ROW_NO_CONVERGENCE : ROW_OK;
}

static void queue_piece(queue *self, solved_row *row, int64_t piece)
{
    if (!grow_array(&self->pieces, &self->piece_room, self->piece_count + 1) ||
        !grow_array(&self->equations, &self->equation_room, self->equation_count + 1) ||
        !grow_array(&self->piece_of_equation, &self->index_room, self->equation_count + 1)) {
        self->is_out_of_memory = true;
        return;
    }
    const uint8_t status = status_without_solving(row, piece);
    if (status == ROW_OK) {
        self->piece_of_equation[self->equation_count] = self->piece_count;
        self->equations[self->equation_count++] = (piece_equation){
            row->row, piece, part_of_piece(&row->view, piece), row->y, row->view.pick_point};
    }
    self->pieces[self->piece_count++] = (solved_piece){.piece = piece, .status = status};
    row->piece_count++;
}

/* Queues the candidates nearest to the pick point on each side, and notes where the others begin.
 */
static void queue_candidates(queue *self, solved_row *row)
{
    const function_view *view = &row->view;
    const piece_span span = pieces_in_view(view);
    const int64_t centre =
        view->pick_point == -HUGE_VAL
            ? span.first
            : first_piece_up_to(view->curve, span.first, span.last, view->pick_point);
    int64_t lowest = centre, next = next_piece(row, centre - 1, span.first, -1);
    for (int64_t left = self->candidates_a_side; next >= 0 && left > 0; left--) {
        lowest = next;
        next = next_piece(row, next - 1, span.first, -1);
    }
    row->searched.low = next >= 0 ? part_of_piece(view, next).high : -HUGE_VAL;

    next = next_piece(row, lowest, span.last, 1);
    for (int64_t left = self->candidates_a_side; next >= 0 && left > 0; left -= next > centre) {
        queue_piece(self, row, next);
        next = next_piece(row, next + 1, span.last, 1);
    }
    row->searched.high = next >= 0 ? part_of_piece(view, next).low : HUGE_VAL;
}

/* A row that is invalid, has an unknown key or has no candidate piece is answered at once. */
static void queue_row(queue *self, int64_t index)
{
    const search_plan *plan = self->plan;
    solved_row row = {.rows = self->rows,
                      .row = index,
                      .has_one_root_each = plan->rule.picks && self->is_first_round};
    uint8_t status = read_curve_row(plan->curve, self->rows, index, &row.view, &row.y);
    if (status == ROW_OK && !(plan->skips_lone_pieces && row.view.first == row.view.last))
        queue_candidates(self, &row);
    if (row.piece_count == 0) {
        const crossing_list none = {.status = status == ROW_OK ? ROW_NO_ROOT : status};
        self->is_out_of_memory |= !plan->write(self->rows, index, &none, plan->state);
    } else if (grow_array(&self->queued, &self->row_room, self->row_count + 1)) {
        self->queued[self->row_count++] = row;
    } else {
        self->is_out_of_memory = true;
    }
}

/* ---- Solving ---- */

static void read_roots(const piece_equation *equation, const task *solved, int64_t index,
                       void *state)
{
    queue *self = state;
    const row_place at = {0, index};
    const int32_t count = *(const int32_t *)row_element(solved, ROOT_COUNTS, at, 0);
    if (!grow_array(&self->roots, &self->root_room, self->root_count + count + 1)) {
        self->is_out_of_memory = true;
        return;
    }
    self->pieces[self->piece_of_equation[equation - self->equations]] =
        (solved_piece){equation->piece, *status_at(solved, 0, index), self->root_count, count};
    for (int32_t i = 0; i < count; i++)
        self->roots[self->root_count++] = read_found_root(solved, at, i);
}

static horner_status solve_queued_equations(horner_context *context, queue *self)
{
    const search_plan *plan = self->plan;
    const root_settings settings = {.accuracy = plan->accuracy, .method = plan->method};
    const equation_plan equations = {
        .curve = plan->curve,
        .is_for_roots = true,
        .integers = {[REAL_ONLY] = 1, [PICKS_ONE] = plan->rule.picks && self->is_first_round},
        .run = climb_root_ladder,
        .settings = &settings,
        .read = read_roots,
        .state = self};
    return solve_piece_equations(context, self->rows, self->equations, self->equation_count,
                                 &equations);
}

/* Writes the queued rows' answers. Appends the rows that are not decided to `undecided`. */
static void answer_queued_rows(queue *self, int64_t *undecided, int64_t *undecided_count)
{
    const search_plan *plan = self->plan;
    const solved_piece *pieces = self->pieces;
    for (int64_t i = 0; i < self->row_count && !self->is_out_of_memory; i++) {
        solved_row *row = &self->queued[i];
        row->pieces = pieces;
        row->roots = self->roots;
        int64_t most = 4 * row->piece_count;
        for (; pieces < row->pieces + row->piece_count; pieces++)
            most += pieces->root_count;
        if (!grow_array(&self->crossings, &self->crossing_room, most)) {
            self->is_out_of_memory = true;
            return;
        }
        crossing_list list = {.crossings = self->crossings};
        if (find_crossings(row, plan->rule, &list))
            self->is_out_of_memory = !plan->write(self->rows, row->row, &list, plan->state);
        else
            undecided[(*undecided_count)++] = row->row;
    }
}

/* Leaves in `listed` the rows that need another round. */
static horner_status run_round(horner_context *context, queue *self, int64_t *listed,
                               int64_t *count)
{
    const int64_t total = *count;
    horner_status status = HORNER_OK;
    *count = 0;
    for (int64_t next = 0; status == HORNER_OK && next < total;) {
        self->row_count = self->piece_count = self->equation_count = self->root_count = 0;
        while (next < total && self->piece_count < MOST_QUEUED && !self->is_out_of_memory)
            queue_row(self, listed[next++]);
        if (!self->is_out_of_memory)
            status = solve_queued_equations(context, self);
        if (status == HORNER_OK)
            answer_queued_rows(self, listed, count);
        if (status == HORNER_OK && self->is_out_of_memory)
            status = fail_memory(context);
    }
    return status;
}

horner_status search_pieces(horner_context *context, const task *rows, const search_plan *plan)
{
    int64_t count = rows->inner_count;
    int64_t *listed = scratch_take(context, (size_t)count * sizeof *listed);
    if (listed == NULL)
        return fail_memory(context);
    for (int64_t row = 0; row < count; row++)
        listed[row] = row;
    const int64_t most = plan->most_candidates > 0 ? plan->most_candidates : INT64_MAX;
    queue self = {.rows = rows,
                  .plan = plan,
                  .candidates_a_side = plan->rule.picks ? FIRST_CANDIDATES_A_SIDE : most,
                  .is_first_round = true};
    horner_status status = run_round(context, &self, listed, &count);
    while (status == HORNER_OK && count > 0) {
        self.candidates_a_side *= GROWTH_A_ROUND;
        self.is_first_round = false;
        status = run_round(context, &self, listed, &count);
    }
    void *arrays[] = {self.queued, self.pieces,   self.equations, self.piece_of_equation,
                      self.roots,  self.crossings};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    scratch_return(context, listed);
    return status;
}
