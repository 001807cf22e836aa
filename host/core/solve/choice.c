#include "core/solve/solve.h"

#include <stdlib.h>

enum {
    SAMPLED_ROWS = 64,
    /* Above this degree exact arithmetic could cost a sample more than the whole job. */
    MOST_EXACT_DEGREE = 16,
    /* The search of one row of a curve stops after so many pieces. */
    MOST_SEARCHED_PIECES = 1024
};

/* The search is paid for in arithmetic operations, from a budget that starts afresh with each
 * report and grows by a share of each job. The share is small because a prepared curve solves a row
 * in a tenth of its nominal cost. */
static const double first_budget = 0x1p25;
static const double share_of_job = 0x1p-9;
static const double cost_of_a_search = 0x1p17;
static const double cost_of_an_exact_row = 0x1p20;

/* The roots are only shown, so a loose tolerance keeps most rows on the first rung. */
static const double sample_tolerance = 1e-5;

typedef struct sample {
    route way;                     /* as the job's, but with no inverse */
    int64_t rows[SAMPLED_ROWS];    /* as run_on_rows counts them */
    int64_t numbers[SAMPLED_ROWS]; /* as the caller does */
    uint8_t findings[SAMPLED_ROWS];
    int64_t examined;
} sample;

/* ---- The report ---- */

/* Whether no root is nearer to the row's guess than the one taken. */
static bool follows_guess(const task *rows, const real_roots *found, int64_t row, int64_t taken)
{
    double guess = row_setting_or(rows, GUESSES, row, NAN);
    if (!isfinite(guess))
        return false;
    double nearest = listed_root(rows, found, row, nearest_listed_root(rows, found, row, guess));
    return fabs(listed_root(rows, found, row, taken) - guess) <= fabs(nearest - guess);
}

/* The roots that are shown are the neighbours of the one taken. */
void record_choice(const task *rows, const real_roots *found, int64_t row, int64_t taken,
                   int64_t number, horner_report *report)
{
    int64_t others = count_of_roots(found, row) - 1;
    if (others < 1 || report->other_root_count > 0 || follows_guess(rows, found, row, taken))
        return;
    int64_t shown = others < HORNER_OTHER_ROOTS ? others : HORNER_OTHER_ROOTS;
    int64_t first = taken < shown / 2 ? 0 : taken - shown / 2;
    first = first > others - shown ? others - shown : first;
    report->choice_row = number;
    report->choice_target = gathered_real(rows, POINTS, row, 0);
    report->choice_x = listed_root(rows, found, row, taken) + 0.0;
    report->other_root_count = others;
    for (int64_t i = first; i < first + shown; i++)
        report->other_roots[i - first] = listed_root(rows, found, row, i < taken ? i : i + 1) + 0.0;
}

/* Solves one gathered row as the job will. Sets *x to NaN unless it gets a root. */
static horner_status solve_one_row(horner_context *context, const route *way, task one, double *x)
{
    double solution;
    int32_t iterations;
    uint8_t row_status;
    one.operands[SOLUTIONS] =
        packed_operand(&one, &solution, OPERAND_OUT, real_size(one.precision), 1);
    one.operands[ITERATIONS] = packed_operand(&one, &iterations, OPERAND_OUT, sizeof iterations, 1);
    one.operands[STATUSES] = packed_operand(&one, &row_status, OPERAND_OUT, 1, 1);
    horner_status status = follow_route(context, &one, way);
    *x = status == HORNER_OK && is_answer(row_status) ? task_read_real(&one, &solution) : NAN;
    return status;
}

/* ---- Polynomials ---- */

static horner_status examine_polynomials(horner_context *context, const task *rows,
                                         const sample *chosen)
{
    task loose = *rows;
    loose.reals[TOLERANCE] = sample_tolerance;
    horner_accuracy accuracy =
        rows->degree <= MOST_EXACT_DEGREE ? HORNER_ACCURACY_DEFAULT : HORNER_ACCURACY_COMPENSATED;
    real_roots found;
    horner_status status = allocate_real_roots(context, rows, most_roots_of(rows), &found);
    if (status == HORNER_OK)
        status = find_real_roots(context, &loose, accuracy, &found);
    for (int64_t row = 0;
         status == HORNER_OK && row < rows->inner_count && context->report.other_root_count == 0;
         row++) {
        double x = NAN;
        if (status_of_search(&found, row) == ROW_OK && count_of_roots(&found, row) > 1)
            status = solve_one_row(context, &chosen->way, task_slice(rows, 0, 1, row, 1), &x);
        if (!isnan(x))
            record_choice(rows, &found, row, nearest_listed_root(rows, &found, row, x),
                          chosen->numbers[chosen->examined + row], &context->report);
    }
    release_real_roots(context, &found);
    return status;
}

/* ---- Curves ---- */

/* One row's crossings, in the task's precision, with room for one more. */
typedef struct curve_choices {
    const horner_curve *curve;
    real_roots found;
    int32_t count;
    bool is_partial;
    bool has_knot;   /* whether one is at an end of its piece */
    interval pieces; /* the range of x in which a root would have been listed */
} curve_choices;

static void set_choice(const task *rows, const curve_choices *self, int64_t index, double x)
{
    task_write_real(rows, operand_at(&self->found.roots, 0, 0, index), x);
}

/* A root that only the slight overlap of two pieces repeats is no choice. */
static bool list_choices(const task *rows, int64_t row, const crossing_list *list, void *state)
{
    (void)row;
    curve_choices *self = state;
    void *roots = malloc((size_t)(list->count + 1) * sizeof(double));
    self->found.roots = packed_operand(rows, roots, OPERAND_OUT, real_size(rows->precision), 1);
    self->found.counts = table_operand(&self->count, sizeof self->count, 1);
    self->is_partial = list->is_partial;
    const crossing *previous = NULL;
    for (int64_t i = 0; roots != NULL && i < list->count; i++) {
        const crossing *each = &list->crossings[i];
        const curve_piece *piece = &self->curve->pieces[each->piece];
        const double width = isfinite(piece->high - piece->low) ? piece->high - piece->low : 0;
        if (each->status != ROW_OK && each->status != ROW_CLAMPED &&
            each->root.error > SLIGHT_OVERLAP * width)
            continue;
        if (each->kind == CROSSING_FAILURE ||
            (previous != NULL && previous->piece != each->piece &&
             each->root.re - previous->root.re <= SLIGHT_OVERLAP * width))
            continue;
        self->has_knot |= each->root.re == piece->low || each->root.re == piece->high;
        if (list->is_partial)
            self->pieces.high = piece->high;
        set_choice(rows, self, self->count++, each->root.re);
        previous = each;
    }
    return roots != NULL;
}

/* The index of x among the choices. It is added if the search did not come to it. */
static int64_t place_of_solution(const task *one, curve_choices *self, double x)
{
    if (interval_holds(self->pieces, x))
        return nearest_listed_root(one, &self->found, 0, x);
    int64_t place = self->count++;
    for (; place > 0 && listed_root(one, &self->found, 0, place - 1) > x; place--)
        set_choice(one, self, place, listed_root(one, &self->found, 0, place - 1));
    set_choice(one, self, place, x);
    return place;
}

/* With extrapolation, solve prefers a root beyond the curve's ends to a knot. So a row whose only
 * crossing is a knot may still have had a choice, and is solved to find out. */
static horner_status examine_curve_row(horner_context *context, const task *one,
                                       const sample *chosen, int64_t number)
{
    const inverse_settings *settings = chosen->way.problem.curve;
    curve_choices choices = {.curve = settings->functions.curve};
    function_view view;
    double y, x = NAN;
    if (read_curve_row(&settings->functions, one, 0, &view, &y) != ROW_OK || view.first > view.last)
        return HORNER_OK;
    choices.pieces = hull(range_of_piece(&view, view.first), range_of_piece(&view, view.last));
    task loose = *one;
    loose.reals[TOLERANCE] = sample_tolerance;
    const bool is_low = choices.curve->summary.degree <= MOST_EXACT_DEGREE;
    const search_plan plan = {.curve = &settings->functions,
                              .accuracy =
                                  is_low ? HORNER_ACCURACY_DEFAULT : HORNER_ACCURACY_COMPENSATED,
                              .most_candidates = MOST_SEARCHED_PIECES,
                              .write = list_choices,
                              .state = &choices};
    horner_status status = search_pieces(context, &loose, &plan);
    if (status == HORNER_OK &&
        (choices.count > 1 || (choices.has_knot && settings->extrapolates_if_rootless)))
        status = solve_one_row(context, &chosen->way, *one, &x);
    if (!isnan(x)) {
        const int64_t taken = place_of_solution(one, &choices, x);
        record_choice(one, &choices.found, 0, taken, number, &context->report);
        context->report.other_root_count_is_partial =
            choices.is_partial && context->report.other_root_count > 0;
    }
    free(choices.found.roots.data);
    return status;
}

/* ---- The sample ---- */

/* The sample's findings are not reported. They only show which rows took the costly exact rung. */
static horner_status examine_rows(horner_context *context, const task *gathered,
                                  const void *settings)
{
    sample *chosen = *(sample *const *)settings;
    task rows = *gathered;
    rows.operands[FINDINGS] =
        packed_operand(&rows, chosen->findings + chosen->examined, OPERAND_OUT, 1, 1);
    const bool has_pieces = chosen->way.problem.route_within_pieces != NULL;
    horner_status status = has_pieces ? HORNER_OK : examine_polynomials(context, &rows, chosen);
    for (int64_t row = 0; status == HORNER_OK && row < rows.inner_count; row++) {
        if (has_pieces && context->report.other_root_count == 0 &&
            (row == 0 || context->search_debt < first_budget)) {
            const task one = task_slice(&rows, 0, 1, row, 1);
            status =
                examine_curve_row(context, &one, chosen, chosen->numbers[chosen->examined + row]);
            context->search_debt += cost_of_a_search;
        }
        if ((*findings_at(&rows, 0, row) & REACHED_EXACT) != 0)
            context->search_debt += cost_of_an_exact_row;
    }
    chosen->examined += rows.inner_count;
    return status;
}

/* The first and last rows, and between them multiples of the golden ratio, which fall in step with
 * no period of the job. */
static void choose_rows(const job *work, int64_t count, sample *chosen)
{
    const double golden_ratio = 0.6180339887498949;
    int64_t total = task_rows(&work->task);
    for (int64_t i = 0; i < count; i++) {
        int64_t row = count == total ? i
                      : i == 1       ? total - 1
                                     : (int64_t)(fmod((double)i * golden_ratio, 1) * (double)total);
        chosen->rows[i] = row;
        chosen->numbers[i] = row / work->task.inner_count * work->row_steps.outer +
                             row % work->task.inner_count * work->row_steps.inner;
    }
}

/* How many rows the budget pays for. */
static int64_t affordable_rows(horner_context *context, const task *whole)
{
    int64_t total = task_rows(whole);
    int64_t wanted = total < SAMPLED_ROWS ? total : SAMPLED_ROWS;
    double cost = root_finding_cost(most_roots_of(whole));
    context->search_debt -= share_of_job * whole->row_cost * (double)total;
    double affordable = (first_budget - context->search_debt - cost_of_a_search) / cost;
    if (wanted == 0 || affordable < 1)
        return 0;
    int64_t count = affordable < (double)wanted ? (int64_t)affordable : wanted;
    context->search_debt += cost_of_a_search + cost * (double)count;
    return count;
}

static bool may_have_choice(const task *whole, const solve_problem *problem)
{
    const bool has_pieces = problem->route_within_pieces != NULL;
    if (problem->inverse != NULL && problem->inverse->table.is_one_to_one &&
        !problem->curve->extrapolates_if_rootless)
        return false;
    return problem->options.pick == HORNER_PICK_ALL && (has_pieces || most_roots_of(whole) >= 2);
}

horner_status look_for_other_roots(const job *work, solve_problem problem)
{
    horner_context *context = work->context;
    if (problem.options.ignore_other_roots || context->report.other_root_count > 0 ||
        !may_have_choice(&work->task, &problem) ||
        most_roots_of(&work->task) > HORNER_ROOTS_MAX_DEGREE)
        return HORNER_OK;
    int64_t count = affordable_rows(context, &work->task);
    if (count == 0)
        return HORNER_OK;
    task inputs = work->task;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (inputs.operands[slot].access == OPERAND_OUT)
            inputs.operands[slot] = (operand){0};
    problem.inverse = NULL;
    sample chosen = {.way = plan_route(problem, &inputs)};
    choose_rows(work, count, &chosen);
    engine_stay_on_host(context, true);
    horner_status status =
        run_on_rows(context, &inputs, chosen.rows, count, examine_rows, &(sample *){&chosen});
    engine_stay_on_host(context, false);
    return status;
}
