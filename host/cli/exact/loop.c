#include "cli/exact/loop.h"

#include "cli/exact/texts.h"
#include "cli/frame/running.h"
#include "cli/pipeline/progress.h"
#include "cli/pipeline/verification.h"
#include "cli/sinks/origin_columns.h"

#include <inttypes.h>

enum {
    BATCH_BYTES = 8 << 20,
    MOST_BATCH_ROWS = 1 << 16,
    MOST_ROWS_WITH_STEPS = 1000,
    MOST_FAILURES_NAMED = 5
};

typedef struct host_run {
    const host_operation *task;
    inputs given;
    horner_context *context, *reference;
    sample verified;
    origin_columns origin;
    answer_table table;
    progress *meter;
    summary done;
    int failures_named;
    batch_texts texts;
} host_run;

static void name_failure(host_run *self, const batch *cut, int64_t row, const char *message)
{
    if (self->failures_named++ >= MOST_FAILURES_NAMED)
        return;
    const span rows = single_row(cut, row).polynomial_rows;
    if (self->origin.shows_row)
        note("poly %" PRId64 ": %s", io_row_number(rows.block, rows.start), message);
    else
        note("%s", message);
}

/* A row beyond a limit fails a job that has no other; in a batch it only gets its status. */
static exit_status count_answers(host_run *self, const batch *cut, const horner_answers *answers)
{
    if (row_count(&self->given) == 1 && horner_answer_status(answers, 0) == HORNER_ROW_OVERFLOW)
        return fail("%s", horner_answer_message(answers, 0));
    for (int64_t row = 0; row < cut->row_count; row++) {
        self->done.status_counts[horner_answer_status(answers, row)]++;
        const char *message = horner_answer_message(answers, row);
        if (message[0] != '\0')
            name_failure(self, cut, row, message);
    }
    return EXIT_DONE;
}

static exit_status compute(host_run *self, horner_context *context, const batch *cut,
                           horner_answers **answers)
{
    const host_operation *task = self->task;
    exact_batch texts;
    exit_status status = describe_exact_batch(&self->texts, &self->given, cut, &texts);
    if (status != EXIT_DONE)
        return status;
    return check_call(context, task->compute_exactly(task->options, context, &texts, answers));
}

static bool is_same_answer(const answer_column *columns, const horner_answers *answers, int64_t row,
                           const horner_answers *alone)
{
    bool same = horner_answer_status(answers, row) == horner_answer_status(alone, 0);
    for (const answer_column *column = columns; same && column->name != NULL; column++) {
        int64_t count = horner_answer_count(answers, row, column->field);
        same = count == horner_answer_count(alone, 0, column->field);
        for (int64_t k = 0; same && k < count; k++)
            same = strcmp(horner_answer_text(answers, row, column->field, k),
                          horner_answer_text(alone, 0, column->field, k)) == 0;
    }
    return same;
}

/* Exact arithmetic is the same on every backend. What a second run can show is that a row does not
 * depend on the others of its batch or on the threads, so each is recomputed alone. */
static exit_status verify_answers(host_run *self, const batch *cut, const horner_answers *answers)
{
    exit_status status = EXIT_DONE;
    int64_t row = 0;
    while (status == EXIT_DONE && next_in_sample(&self->verified, &self->given, cut, &row)) {
        batch one = single_row(cut, row);
        horner_answers *alone = NULL;
        status = compute(self, self->reference, &one, &alone);
        if (status == EXIT_DONE && !is_same_answer(self->task->columns, answers, row, alone)) {
            say_error("verification found a mismatch, and the job was stopped: row %" PRId64
                      " has another answer when it is computed alone",
                      one.first_row);
            status = EXIT_MISMATCH;
        }
        horner_free_answers(alone);
        self->done.verified_rows++;
    }
    return status;
}

static exit_status run_batch(host_run *self, const batch *cut)
{
    horner_answers *answers = NULL;
    exit_status status = compute(self, self->context, cut, &answers);
    if (status == EXIT_DONE && self->reference != NULL)
        status = verify_answers(self, cut, answers);
    if (status == EXIT_DONE)
        status = count_answers(self, cut, answers);
    describe_origin_columns(&self->origin, cut, self->table.csv.columns);
    hide_progress(self->meter);
    if (status == EXIT_DONE && self->task->shows_steps)
        status = print_steps(answers);
    if (status == EXIT_DONE)
        status = write_answers(&self->table, answers);
    reveal_progress(self->meter);
    horner_free_answers(answers);
    return status;
}

/* Nothing tells beforehand how long a row's answer is, or how long it takes. So batches start with
 * a row a thread, and grow while they are small and quick. */
static int64_t next_limit(int64_t limit, int64_t least, size_t bytes, double seconds)
{
    if (bytes > BATCH_BYTES)
        return limit / 2 > least ? limit / 2 : least;
    bool may_grow = bytes < BATCH_BYTES / 4 && seconds < 0.25 && limit < MOST_BATCH_ROWS;
    return may_grow ? 4 * limit : limit;
}

static exit_status run_batches(host_run *self)
{
    horner_report report = {.size = sizeof report};
    exit_status status = check_call(self->context, horner_get_report(self->context, &report));
    int64_t least = report.threads > 0 ? report.threads : 1;
    int64_t limit = self->task->shows_steps ? MOST_ROWS_WITH_STEPS : least;
    while (status == EXIT_DONE) {
        batch cut;
        status = cut_batch(&self->given, self->done.rows, limit, &cut);
        if (status != EXIT_DONE || cut.row_count == 0)
            break;
        double started = seconds_now();
        status = run_batch(self, &cut);
        self->done.rows += cut.row_count;
        update_progress(self->meter, self->done.rows, share_before(&self->given, self->done.rows));
        limit = next_limit(limit, least, self->table.answer_bytes, seconds_now() - started);
    }
    return status;
}

/* The steps all come before the table, so their rows must make one batch. */
static exit_status check_steps(inputs *given)
{
    int64_t rows = row_count(given);
    if (rows == UNKNOWN || rows > MOST_ROWS_WITH_STEPS)
        return fail_usage("--steps shows at most %d rows; choose some with --where or -p",
                          MOST_ROWS_WITH_STEPS);
    if (given->is_piecewise && polynomial_count(given) > 1)
        return fail_usage("--steps shows one piecewise function; choose it with --where");
    return EXIT_DONE;
}

static exit_status check_running(const invocation *call)
{
    if (call->team != NULL)
        return fail_usage("exact arithmetic runs in one process; use horner, not horner-mpi");
    if (call->running.precision != PRECISION_F64)
        return refuse_options(call, "precision", "exact arithmetic");
    return refuse_device(&call->running);
}

static exit_status open_results(host_run *self, const invocation *call)
{
    answer_table *table = &self->table;
    self->origin = add_origin_columns(&self->given, &table->csv);
    exit_status status = open_table(table, call, self->task->columns, self->task->shows_status);
    return status == EXIT_DONE ? check_csv_room(&table->csv, least_row_count(&self->given), 0)
                               : status;
}

exit_status run_on_host(const invocation *call, const host_operation *task)
{
    double started = seconds_now();
    host_run self = {.task = task};
    input_needs needs = {.point_name = "x",
                         .needs_points = task->takes_points,
                         .own_points = task->takes_points,
                         .allows_complex = task->takes_points,
                         .exact = true};
    exit_status status = check_running(call);
    if (status == EXIT_DONE)
        status = open_inputs(call, &needs, &self.given);
    if (status == EXIT_DONE && task->shows_steps)
        status = check_steps(&self.given);
    if (status == EXIT_DONE)
        status = open_context(&call->running, &self.context);
    if (status == EXIT_DONE)
        status = open_reference(call, &self.reference);
    if (status == EXIT_DONE)
        status = open_results(&self, call);
    if (status == EXIT_DONE) {
        self.meter = start_progress(0, 0);
        status = run_batches(&self);
        stop_progress(self.meter);
    }
    status = close_table(&self.table, status);
    if (status == EXIT_DONE) {
        detail("backend: exact arithmetic on the host; time: %.3f s", seconds_now() - started);
        status = conclude(&self.done, self.reference != NULL);
    }
    horner_destroy(self.context);
    horner_destroy(self.reference);
    close_inputs(&self.given);
    free_batch_texts(&self.texts);
    return status;
}
