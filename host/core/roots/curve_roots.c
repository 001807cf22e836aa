/* horner_curve_roots: each target meets the pieces that may reach it, and their roots are joined.
 */
#include "common/sized_struct.h"
#include "core/roots/curve_answer.h"
#include "core/roots/meetings.h"
#include "core/roots/piece_values.h"
#include "core/roots/roots.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* Meetings are solved together until there are so many, or so many coefficients once all are
     * padded to the highest degree. */
    MOST_MEETINGS = 1 << 14,
    MOST_COEFFICIENTS = 1 << 19
};

typedef struct curve_roots {
    const horner_curve *curve;
    value_tree values;
    findings_plan settings;
    int64_t width;
} curve_roots;

/* The meetings that wait, in the order of their rows and pieces. */
typedef struct meeting_queue {
    horner_context *context;
    const curve_roots *call;
    const task *chunk;
    piece_meeting *meetings;
    int64_t count, degree;
    curve_answer answer;
    int64_t answered_row; /* whose answer is being joined, or -1 */
} meeting_queue;

static void finish_answered_row(meeting_queue *queue)
{
    if (queue->answered_row < 0)
        return;
    const root_row row = root_row_at(queue->chunk, place_of_row(queue->chunk, queue->answered_row));
    write_curve_answer(&queue->answer, &row, queue->call->width);
}

/* Without ranges a row has one piece, and the ladder can pick its root, ties included. */
static horner_status solve_waiting_meetings(meeting_queue *queue)
{
    if (queue->count == 0)
        return HORNER_OK;
    const horner_curve *curve = queue->call->curve;
    const bool picks = queue->chunk->integers[PICKS_ONE] && !curve->has_ranges;
    task solved;
    void *block = NULL;
    horner_status status =
        solve_meetings(queue->context, curve, queue->chunk, queue->meetings, queue->count,
                       queue->degree, picks, &queue->call->settings, &solved, &block);
    for (int64_t i = 0; status == HORNER_OK && i < queue->count; i++) {
        const piece_meeting *meeting = &queue->meetings[i];
        if (meeting->row != queue->answered_row)
            finish_answered_row(queue);
        queue->answered_row = meeting->row;
        if (!add_roots_of_piece(&queue->answer, meeting->piece, &solved, i))
            status = fail_memory(queue->context);
    }
    scratch_return(queue->context, block);
    queue->count = queue->degree = 0;
    return status;
}

static horner_status queue_meeting(meeting_queue *queue, piece_meeting meeting)
{
    horner_status status = HORNER_OK;
    const int64_t own = meeting.piece->degree, degree = own > queue->degree ? own : queue->degree;
    const int64_t padding = llabs(queue->chunk->lowest_power) + 1;
    if (queue->count == MOST_MEETINGS ||
        (queue->count + 1) * (degree + padding) > MOST_COEFFICIENTS)
        status = solve_waiting_meetings(queue);
    queue->degree = own > queue->degree ? own : queue->degree;
    queue->meetings[queue->count++] = meeting;
    return status;
}

/* Sets the row's function, or returns why it has no answer. */
static uint8_t find_function(const horner_curve *curve, const root_row *row, double y,
                             const curve_function **function)
{
    int32_t key = 0;
    if (row->work->operands[KEYS].data != NULL)
        key = *(const int32_t *)row_element(row->work, KEYS, row->at, 0);
    if (key < 0 || key >= curve->summary.function_count)
        return ROW_UNKNOWN_KEY;
    *function = &curve->functions[key];
    return (*function)->is_valid && isfinite(y) && has_valid_settings(row) ? ROW_OK : ROW_INVALID;
}

/* Queues the pieces that may have a root of a valid row. Sets *has_met if there are any. */
static horner_status queue_pieces(meeting_queue *queue, const curve_function *function,
                                  interval asked, piece_meeting meeting, bool *has_met)
{
    const horner_curve *curve = queue->call->curve;
    if (function->piece_count == 0)
        return HORNER_OK;
    /* Neither search passes the outer pieces, which may be extrapolated. */
    int64_t last = function->first_piece + function->piece_count - 1;
    int64_t i = first_piece_up_to(curve, function->first_piece, last, asked.low);
    last = first_piece_up_to(curve, i, last, nextafter(asked.high, HUGE_VAL));
    horner_status status = HORNER_OK;
    for (; status == HORNER_OK &&
           (i = next_reaching_piece(&queue->call->values, i, last, 1, meeting.y)) >= 0;
         i++) {
        meeting.piece = &curve->pieces[i];
        meeting.within = intersection(range_of_piece(curve, function, i), asked);
        if (!holds_a_number(meeting.within) || (meeting.within.low == meeting.within.high &&
                                                is_foreign_end(meeting.piece, meeting.within.low)))
            continue;
        status = queue_meeting(queue, meeting);
        *has_met = true;
    }
    return status;
}

/* A row that meets no piece is answered here. */
static horner_status queue_row(meeting_queue *queue, int64_t index)
{
    const root_row row = root_row_at(queue->chunk, place_of_row(queue->chunk, index));
    const curve_function *function = NULL;
    double y[2];
    task_point(row.work, row.at.outer, row.at.inner, y);
    curve_answer unmet = {.status = find_function(queue->call->curve, &row, y[0], &function)};
    bool has_met = false;
    horner_status status = HORNER_OK;
    if (unmet.status == ROW_OK)
        status = queue_pieces(
            queue, function, (interval){row.low, row.high},
            (piece_meeting){.row = index, .y = y[0], .pick_point = row.pick_point}, &has_met);
    if (!has_met)
        write_curve_answer(&unmet, &row, queue->call->width);
    return status;
}

static horner_status find_curve_roots_of_chunk(horner_context *context, const task *chunk,
                                               const void *settings)
{
    meeting_queue queue = {.context = context,
                           .call = settings,
                           .chunk = chunk,
                           .meetings =
                               scratch_take(context, MOST_MEETINGS * sizeof *queue.meetings),
                           .answered_row = -1};
    if (queue.meetings == NULL)
        return fail_memory(context);
    horner_status status = engine_claim(context, chunk);
    for (int64_t row = 0; status == HORNER_OK && row < task_rows(chunk); row++)
        status = queue_row(&queue, row);
    if (status == HORNER_OK)
        status = solve_waiting_meetings(&queue);
    if (status == HORNER_OK)
        finish_answered_row(&queue);
    free_curve_answer(&queue.answer);
    scratch_return(context, queue.meetings);
    return status;
}

static horner_status find_curve_roots(horner_context *context, const horner_curve *curve,
                                      const horner_points *targets, const int32_t *keys,
                                      horner_roots_options *options, int64_t width,
                                      const horner_root_sets *sets)
{
    if (width < 0 || width > INT32_MAX)
        return fail(context, HORNER_ERROR_ARGUMENT, "a row cannot have %" PRId64 " slots", width);
    job work;
    options->real_only = 1;
    horner_status status = job_begin_curve(&work, context, curve, targets, keys, ACCEPTS_NO_POINTS);
    if (status == HORNER_OK)
        status = ask_for_roots(&work, options);
    if (status != HORNER_OK)
        return status;
    int64_t nearly_real_meetings = 0;
    const root_settings settings = {options->accuracy, options->method};
    curve_roots self = {.curve = curve,
                        .settings = {find_roots_of_chunk, &settings, &nearly_real_meetings},
                        .width = work.task.integers[PICKS_ONE] ? 1 : width};
    add_root_outputs(&work, sets, self.width);
    work.task.row_cost = root_finding_cost(curve->summary.degree);
    job_plan plan = {.run = find_curve_roots_of_chunk,
                     .settings = &self,
                     .revisits_results = true,
                     .first_result = STATUSES};
    status = bound_piece_values(&self.values, curve) ? job_run(&work, &plan) : fail_memory(context);
    free(self.values.nodes);
    const int64_t rows = task_rows(&work.task);
    if (sets->nearly_real_rows != NULL)
        *sets->nearly_real_rows += nearly_real_meetings < rows ? nearly_real_meetings : rows;
    return status;
}

horner_status horner_curve_roots(horner_context *context, const horner_curve *curve,
                                 const horner_points *targets, const int32_t *keys,
                                 const horner_roots_options *options, int64_t width,
                                 const horner_root_sets *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_roots_options own;
    horner_root_sets sets;
    if (read_struct(context, "options", options, &own) != HORNER_OK ||
        read_struct(context, "results", results, &sets) != HORNER_OK)
        return call_end(&started, HORNER_ERROR_ARGUMENT);
    return call_end(&started, find_curve_roots(context, curve, targets, keys, &own, width, &sets));
}
