#include "core/solve/other_roots.h"

#include "core/roots/roots.h"
#include "core/solve/ladder.h"

enum {
    SAMPLED_ROWS = 64,
    /* Above this degree exact arithmetic could cost a sample more than the whole job. */
    MOST_EXACT_DEGREE = 16
};

/* The search is paid for in arithmetic operations, from an allowance that starts afresh with each
 * report and grows by a share of each job. The share is small because a prepared curve solves a row
 * in a tenth of its nominal cost. */
static const double first_allowance = 0x1p25;
static const double share_of_job = 0x1p-9;
static const double cost_of_a_search = 0x1p17;
static const double cost_of_an_exact_row = 0x1p20;

/* The roots are only shown, so a loose tolerance keeps most rows on the first rung. */
static const double sample_tolerance = 1e-5;

typedef struct sample {
    const horner_solve_options *options;
    row_examiner *examine;
    const void *state;
    horner_report *report;
    int64_t rows[SAMPLED_ROWS];    /* as run_on_rows counts them */
    int64_t numbers[SAMPLED_ROWS]; /* as the caller does */
    int64_t examined;
} sample;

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

/* Whether no root is nearer to the row's guess than the one taken. */
static bool follows_guess(const task *rows, const real_roots *found, int64_t row, int64_t taken)
{
    double guess = own_setting(rows, GUESSES, row, NAN);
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

horner_status record_taken_root(horner_context *context, const task *rows, const real_roots *found,
                                int64_t row, chunk_function *solve, const void *settings,
                                int64_t number, horner_report *report)
{
    double x;
    int32_t iterations;
    uint8_t row_status;
    task one = task_slice(rows, 0, 1, row, 1);
    one.operands[SOLUTIONS] = packed_operand(&one, &x, OPERAND_OUT, real_size(one.precision), 1);
    one.operands[ITERATIONS] = packed_operand(&one, &iterations, OPERAND_OUT, sizeof iterations, 1);
    one.operands[STATUSES] = packed_operand(&one, &row_status, OPERAND_OUT, 1, 1);
    horner_status status = solve(context, &one, settings);
    if (status == HORNER_OK && is_answer(row_status))
        record_choice(rows, found, row,
                      nearest_listed_root(rows, found, row, task_read_real(&one, &x)), number,
                      report);
    return status;
}

static horner_status examine_rows(horner_context *context, const task *rows, const void *settings)
{
    sample *chosen = *(sample *const *)settings;
    task loose = *rows;
    loose.reals[TOLERANCE] = sample_tolerance;
    horner_accuracy accuracy =
        rows->degree <= MOST_EXACT_DEGREE ? HORNER_ACCURACY_DEFAULT : HORNER_ACCURACY_COMPENSATED;
    real_roots found;
    horner_status status = allocate_real_roots(context, rows, most_roots_of(rows), &found);
    if (status == HORNER_OK)
        status = find_real_roots(context, &loose, HORNER_PICK_ALL, accuracy, &found);
    for (int64_t row = 0;
         status == HORNER_OK && row < rows->inner_count && chosen->report->other_root_count == 0;
         row++)
        if (status_of_search(&found, row) == ROW_OK && count_of_roots(&found, row) > 1)
            status = record_taken_root(context, rows, &found, row, solve_rows, chosen->options,
                                       chosen->numbers[chosen->examined + row], chosen->report);
    chosen->examined += rows->inner_count;
    release_real_roots(context, &found);
    return status;
}

static horner_status examine_each_row(horner_context *context, const task *rows,
                                      const void *settings)
{
    sample *chosen = *(sample *const *)settings;
    horner_status status = HORNER_OK;
    for (int64_t row = 0;
         status == HORNER_OK && row < rows->inner_count && chosen->report->other_root_count == 0;
         row++) {
        task one = task_slice(rows, 0, 1, row, 1);
        status = chosen->examine(context, &one, chosen->numbers[chosen->examined++], chosen->report,
                                 chosen->state);
        context->search_debt += cost_of_a_search;
    }
    return status;
}

/* How many rows the allowance pays for. */
static int64_t affordable_rows(horner_context *context, const task *whole)
{
    int64_t total = task_rows(whole);
    int64_t wanted = total < SAMPLED_ROWS ? total : SAMPLED_ROWS;
    double cost = root_finding_cost(most_roots_of(whole));
    context->search_debt -= share_of_job * whole->row_cost * (double)total;
    double affordable = (first_allowance - context->search_debt - cost_of_a_search) / cost;
    if (wanted == 0 || affordable < 1)
        return 0;
    int64_t count = affordable < (double)wanted ? (int64_t)affordable : wanted;
    context->search_debt += cost_of_a_search + cost * (double)count;
    return count;
}

horner_status look_for_other_roots(const job *work, const horner_solve_options *options,
                                   row_examiner *examine, const void *state)
{
    horner_context *context = work->context;
    if (options->pick != HORNER_PICK_ALL || options->ignore_other_roots ||
        context->report.other_root_count > 0 ||
        (examine == NULL && most_roots_of(&work->task) < 2) ||
        most_roots_of(&work->task) > HORNER_ROOTS_MAX_DEGREE)
        return HORNER_OK;
    int64_t count = affordable_rows(context, &work->task);
    if (count == 0)
        return HORNER_OK;
    task inputs = work->task;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (inputs.operands[slot].access == OPERAND_OUT)
            inputs.operands[slot] = (operand){0};
    /* But for the choice, the report is about the job's own rows. */
    horner_report report = context->report;
    sample chosen = {.options = options, .examine = examine, .state = state, .report = &report};
    choose_rows(work, count, &chosen);
    engine_stay_on_host(context, true);
    horner_status status =
        run_on_rows(context, &inputs, chosen.rows, count,
                    examine != NULL ? examine_each_row : examine_rows, &(sample *){&chosen});
    engine_stay_on_host(context, false);
    context->search_debt +=
        cost_of_an_exact_row * (double)(context->report.rung_rows[2] - report.rung_rows[2]);
    context->report = report;
    return status;
}
