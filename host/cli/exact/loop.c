#include "cli/exact/loop.h"

#include "cli/exact/texts.h"
#include "cli/frame/running.h"
#include "cli/pipeline/progress.h"
#include "cli/pipeline/summary.h"
#include "cli/sinks/origin_columns.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    BATCH_BYTES = 8 << 20,
    MOST_BATCH_ROWS = 1 << 16,
    MOST_ROWS_WITH_STEPS = 1000,
    MOST_FAILURES_NAMED = 5
};

typedef struct host_run {
    const host_operation *task;
    inputs given;
    horner_context *context;
    origin_columns origin;
    answer_table table;
    progress *meter;
    summary done;
    int failures_named;
    batch_texts texts;
    buffer lists[2], statuses;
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
        return require_answers(answers);
    for (int64_t row = 0; row < cut->row_count; row++) {
        self->done.status_counts[horner_answer_status(answers, row)]++;
        const char *message = horner_answer_message(answers, row);
        if (message[0] != '\0')
            name_failure(self, cut, row, message);
    }
    return EXIT_DONE;
}

static exit_status run_exact_batch(host_run *self, const batch *cut)
{
    const host_operation *task = self->task;
    exact_batch texts;
    horner_answers *answers = NULL;
    exit_status status = describe_exact_batch(&self->texts, &self->given, cut, &texts);
    if (status == EXIT_DONE)
        status = check_options(
            self->context, task->compute_exactly(task->options, self->context, &texts, &answers));
    hide_progress(self->meter);
    if (status == EXIT_DONE)
        status = count_answers(self, cut, answers);
    if (status == EXIT_DONE && task->shows_steps)
        status = print_steps(answers);
    if (status == EXIT_DONE)
        status = write_answers(&self->table, answers);
    horner_free_answers(answers);
    return status;
}

static exit_status run_float_batch(host_run *self, const batch *cut)
{
    const horner_polynomials *polynomials = &cut->polynomials;
    int64_t length = polynomials->degree + 1;
    size_t size = horner_type_size(polynomials->type);
    self->table.answer_bytes = (size_t)(cut->row_count * length) * size;
    uint8_t *statuses = buffer_fit(&self->statuses, (size_t)cut->row_count);
    horner_output lists[2] = {{0}};
    for (int i = 0; i < self->table.answer_count; i++) {
        char *list = lists[i].data = buffer_fit(&self->lists[i], self->table.answer_bytes);
        if (list == NULL || statuses == NULL)
            return fail_memory();
        self->table.columns[self->table.layout.leading_count + i] =
            (io_column){.cell = IO_CELL_NUMBERS,
                        .type = polynomials->type,
                        .data = list + (size_t)(length - 1) * size,
                        .stride = length,
                        .empty = statuses,
                        .list_length = length,
                        .list_stride = -1,
                        .trim_list = true};
    }
    exit_status status = check_call(
        self->context, self->task->compute_floats(self->task->options, self->context, polynomials,
                                                  lists, (horner_output){statuses, 0}));
    hide_progress(self->meter);
    if (status != EXIT_DONE)
        return status;
    for (int64_t row = 0; row < cut->row_count; row++)
        self->done.status_counts[statuses[row]]++;
    return write_lines(&self->table, statuses, cut->row_count);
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
        describe_origin_columns(&self->origin, &cut, self->table.columns);
        status = self->task->compute_floats != NULL ? run_float_batch(self, &cut)
                                                    : run_exact_batch(self, &cut);
        self->done.rows += cut.row_count;
        update_progress(self->meter, self->done.rows, share_before(&self->given, self->done.rows));
        reveal_progress(self->meter);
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
    return EXIT_DONE;
}

static exit_status check_running(const invocation *call, bool is_exact)
{
    if (call->team != NULL)
        return fail_usage("this runs in one process; use horner, not horner-mpi");
    if (call->running.backend == HORNER_BACKEND_OPENCL || call->running.device != NULL)
        return fail_usage("this runs on the host alone, not on an OpenCL device");
    if (is_exact && call->running.precision != PRECISION_F64)
        return refuse_options(call, "precision", "exact arithmetic");
    return EXIT_DONE;
}

static exit_status open_results(host_run *self, const invocation *call)
{
    self->origin = choose_origin_columns(&self->given);
    const char **names = calloc((size_t)self->origin.label_count + 1, sizeof *names);
    if (names == NULL)
        return fail_memory();
    const char **end = name_origin_columns(&self->origin, &self->given, names);
    table_layout layout = {names, (int)(end - names), self->origin.label_count, self->task->columns,
                           self->task->shows_status};
    exit_status status = open_table(&self->table, call, &layout);
    free((void *)names);
    return status;
}

exit_status run_on_host(const invocation *call, const host_operation *task)
{
    double started = seconds_now();
    host_run self = {.task = task};
    input_needs needs = {.point_name = "x",
                         .needs_points = task->takes_points,
                         .own_points = task->takes_points,
                         .allows_complex = task->takes_points,
                         .exact = task->compute_floats == NULL};
    exit_status status = check_running(call, needs.exact);
    if (status == EXIT_DONE)
        status = open_inputs(call, &needs, &self.given);
    if (status == EXIT_DONE && task->shows_steps)
        status = check_steps(&self.given);
    if (status == EXIT_DONE)
        status = open_context(&call->running, &self.context);
    if (status == EXIT_DONE)
        status = open_results(&self, call);
    if (status == EXIT_DONE) {
        self.meter = start_progress(0, 0);
        status = run_batches(&self);
        stop_progress(self.meter);
    }
    status = close_table(&self.table, status);
    if (status == EXIT_DONE) {
        detail("backend: %s on the host; time: %.3f s",
               needs.exact ? "exact arithmetic" : "floating point", seconds_now() - started);
        status = conclude(&self.done, false);
    }
    horner_destroy(self.context);
    close_inputs(&self.given);
    free_batch_texts(&self.texts);
    buffer_free(&self.lists[0]);
    buffer_free(&self.lists[1]);
    buffer_free(&self.statuses);
    return status;
}
