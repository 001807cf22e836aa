/* The methods for rows of a curve that its prepared inverse has left. */
#include "core/solve/solve.h"

#include "common/parallel.h"

enum {
    ROWS_A_THREAD = 1 << 10
};

/* The state of one method. */
typedef struct curve_rows {
    const task *rows;
    const solve_problem *problem;
    horner_accuracy accuracy;  /* of the search */
    piece_equation *equations; /* one for each row, whose piece is -1 if it has none to solve */
} curve_rows;

static void answer_with_crossing(const task *rows, int64_t row, const crossing *found,
                                 horner_accuracy accuracy)
{
    const uint8_t status = proved_status(found->status, accuracy);
    if (is_answer(status) || status == ROW_CLAMPED)
        answer_row(rows, row, found->root.re, found->root.error, status);
    else
        abandon_row(rows, row, status);
}

/* ---- One crossing, by the shared search ---- */

static bool write_picked_crossing(const task *rows, int64_t row, const crossing_list *list,
                                  void *state)
{
    const curve_rows *self = state;
    if (list->count > 0)
        answer_with_crossing(rows, row, list->crossings, self->accuracy);
    else
        abandon_row(rows, row, list->status);
    clear_iterations(rows, row);
    return true;
}

static search_plan plan_pick(curve_rows *self)
{
    return (search_plan){
        .curve = &self->problem->curve->functions,
        .rule = {.picks = true, .resolves_ties = allows_exact_rung(self->accuracy)},
        .accuracy = self->accuracy,
        .write = write_picked_crossing,
        .state = self};
}

horner_status pick_among_pieces(horner_context *context, const task *rows, const void *settings)
{
    const solve_problem *problem = settings;
    curve_rows self = {rows, problem, problem->options.accuracy, NULL};
    const search_plan plan = plan_pick(&self);
    return search_pieces(context, rows, &plan);
}

/* For rows in which no piece has a root on its range. The lowest crossing, if any, is a knot. An
 * outer piece of no width has a knot only if it is extrapolated. */
horner_status take_lowest_knot(horner_context *context, const task *rows, const void *settings)
{
    curve_rows self = {rows, settings, HORNER_ACCURACY_DEFAULT, NULL};
    curve_settings functions = self.problem->curve->functions;
    functions.extrapolates = self.problem->curve->extrapolates_if_rootless;
    search_plan plan = plan_pick(&self);
    plan.curve = &functions;
    plan.skips_lone_pieces = true;
    return search_pieces(context, rows, &plan);
}

/* The root nearest to the ranges is also the nearest to their middle. */
horner_status solve_beyond_ends(horner_context *context, const task *rows, const void *settings)
{
    const solve_problem *problem = settings;
    curve_settings extended = problem->curve->functions;
    task work = *rows;
    operand *middles = &work.operands[NEAREST_POINTS];
    *middles = scratch_operand(context, rows, real_size(rows->precision), 1);
    if (middles->data == NULL)
        return fail_memory(context);
    for (int64_t row = 0; row < rows->inner_count; row++) {
        function_view view;
        double y, middle = 0;
        if (read_curve_row(&extended, rows, row, &view, &y) == ROW_OK && view.first <= view.last)
            middle = 0.5 * range_of_piece(&view, view.first).low +
                     0.5 * range_of_piece(&view, view.last).high;
        task_set_real(&work, NEAREST_POINTS, 0, row, 0, isnan(middle) ? 0 : middle);
    }
    extended.extrapolates = true;
    curve_rows self = {rows, problem, problem->options.accuracy, NULL};
    search_plan plan = plan_pick(&self);
    plan.curve = &extended;
    plan.rule.ignores_knots = true;
    horner_status status = search_pieces(context, &work, &plan);
    scratch_return(context, middles->data);
    return status;
}

/* ---- One piece a row, by the route of a polynomial ---- */

/* A flat piece is answered here. Any other is to be solved on the numbers where it holds. */
static void choose_piece(const curve_rows *self, int64_t row, function_view view, int64_t piece,
                         double y)
{
    const interval numbers = numbers_of_piece(&view, piece);
    if (!holds_a_number(numbers))
        return;
    if (!is_flat_piece(&view, piece, y)) {
        self->equations[row] = (piece_equation){row, piece, numbers, y, NAN};
        return;
    }
    view.extrapolates = self->problem->curve->extrapolates_if_rootless;
    const crossing end = lowest_end_of_flat_stretch(self->rows, &view, piece, y);
    answer_with_crossing(self->rows, row, &end, HORNER_ACCURACY_DEFAULT);
}

static void read_solution(const piece_equation *equation, const task *solved, int64_t index,
                          void *state)
{
    const task *rows = ((const curve_rows *)state)->rows;
    const uint8_t status = *status_at(solved, 0, index);
    if (status == ROW_NO_ROOT)
        return;
    answer_row(rows, equation->row, gathered_real(solved, SOLUTIONS, index, 0),
               gathered_real(solved, ERRORS, index, 0), status);
    if (rows->operands[ITERATIONS].data != NULL && is_answer(status))
        *iterations_at(rows, equation->row) = *iterations_at(solved, index);
}

typedef horner_status piece_chooser(horner_context *context, curve_rows *self);

/* A row whose piece has no root there keeps what `choose` gave it. */
static horner_status solve_in_chosen_pieces(horner_context *context, const task *rows,
                                            const solve_problem *problem, piece_chooser *choose)
{
    curve_rows self = {rows, problem, HORNER_ACCURACY_DEFAULT,
                       scratch_take(context, (size_t)rows->inner_count * sizeof(piece_equation))};
    if (self.equations == NULL)
        return fail_memory(context);
    for (int64_t row = 0; row < rows->inner_count; row++)
        self.equations[row].piece = -1;
    horner_status status = choose(context, &self);
    int64_t count = 0;
    for (int64_t row = 0; row < rows->inner_count; row++)
        if (self.equations[row].piece >= 0)
            self.equations[count++] = self.equations[row];
    const equation_plan plan = {.curve = &problem->curve->functions,
                                .run = follow_route,
                                .settings = problem->route_within_pieces,
                                .read = read_solution,
                                .state = &self};
    if (status == HORNER_OK)
        status = solve_piece_equations(context, rows, self.equations, count, &plan);
    scratch_return(context, self.equations);
    return status;
}

static void choose_some_brackets(void *shared, int64_t begin, int64_t end)
{
    const curve_rows *self = shared;
    for (int64_t row = begin; row < end; row++) {
        function_view view;
        double y;
        const uint8_t status =
            read_curve_row(&self->problem->curve->functions, self->rows, row, &view, &y);
        abandon_row(self->rows, row, status == ROW_OK ? ROW_NO_ROOT : status);
        clear_iterations(self->rows, row);
        const int64_t piece = status == ROW_OK ? bracketing_piece(&view, y) : -1;
        if (piece >= 0)
            choose_piece(self, row, view, piece, y);
    }
}

static horner_status choose_brackets(horner_context *context, curve_rows *self)
{
    parallel_for(context->threads, self->rows->inner_count, ROWS_A_THREAD, choose_some_brackets,
                 self);
    return HORNER_OK;
}

horner_status solve_in_bracketing_piece(horner_context *context, const task *rows,
                                        const void *settings)
{
    return solve_in_chosen_pieces(context, rows, settings, choose_brackets);
}

/* The search says which piece, and the iteration which of its roots. The search's root stays if it
 * lies between an open end and the next floating-point number, where the iteration cannot look. */
static bool write_lowest_piece(const task *rows, int64_t row, const crossing_list *list,
                               void *state)
{
    const curve_rows *self = state;
    function_view view;
    double y;
    if (list->count > 0 &&
        read_curve_row(&self->problem->curve->functions, rows, row, &view, &y) == ROW_OK) {
        answer_with_crossing(rows, row, list->crossings, self->accuracy);
        choose_piece(self, row, view, list->crossings->piece, y);
    }
    return true;
}

static horner_status choose_lowest_pieces(horner_context *context, curve_rows *self)
{
    search_plan plan = plan_pick(self);
    plan.rule.ignores_knots = plan.skips_lone_pieces = true;
    plan.write = write_lowest_piece;
    return search_pieces(context, self->rows, &plan);
}

horner_status solve_in_lowest_piece(horner_context *context, const task *rows, const void *settings)
{
    return solve_in_chosen_pieces(context, rows, settings, choose_lowest_pieces);
}
