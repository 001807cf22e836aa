#include "cli/sinks/sink.h"

#include "cli/sinks/answer_table.h"
#include "cli/sinks/origin_columns.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_FAILURES_NAMED = 5
};

typedef struct answer_sink {
    sink base;
    bool shows_steps;
    origin_columns origin;
    answer_table table;
    int failures_named;
} answer_sink;

/* A row beyond a limit fails a job that has no other; in a batch it only gets its status. */
static exit_status name_failures(answer_sink *self, const batch *cut, const horner_answers *answers)
{
    if (row_count(cut->given) == 1 && horner_answer_status(answers, 0) == HORNER_ROW_OVERFLOW)
        return fail("%s", horner_answer_message(answers, 0));
    for (int64_t row = 0; row < cut->row_count && self->failures_named < MOST_FAILURES_NAMED;
         row++) {
        const char *message = horner_answer_message(answers, row);
        if (message[0] == '\0')
            continue;
        self->failures_named++;
        const span rows = single_row(cut, row).polynomial_rows;
        if (self->origin.shows_row)
            note("poly %" PRId64 ": %s", io_row_number(rows.block, rows.start), message);
        else
            note("%s", message);
    }
    return EXIT_DONE;
}

static exit_status write_batch(sink *base, const batch *cut, results *found)
{
    answer_sink *self = (answer_sink *)base;
    exit_status status = name_failures(self, cut, found->answers);
    describe_origin_columns(&self->origin, cut, self->table.csv.columns);
    if (status == EXIT_DONE && self->shows_steps)
        status = print_steps(found->answers);
    if (status == EXIT_DONE)
        status = write_answers(&self->table, found->answers);
    base->text_bytes = self->table.answer_bytes / (size_t)cut->row_count;
    return status;
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    answer_sink *self = (answer_sink *)base;
    status = close_table(&self->table, status);
    free(self);
    return status;
}

exit_status open_answer_sink(const operation *task, inputs *given, sink **opened)
{
    answer_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self =
        (answer_sink){.base = {.write = write_batch, .close = close_sink, .is_on_terminal = true},
                      .shows_steps = task->shows_steps};
    *opened = &self->base;
    self->origin = add_origin_columns(given, &self->table.csv);
    exit_status status = open_table(&self->table, given->call, task->answer_columns,
                                    task->lay_out(task, given, 0).shows_status);
    return status == EXIT_DONE ? check_csv_room(&self->table.csv, least_row_count(given), 0)
                               : status;
}
