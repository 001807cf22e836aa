#include "cli/exact/table.h"

#include "cli/frame/files.h"
#include "cli/frame/running.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NAME_SIZE = 32
};

static int64_t width_of(const answer_column *column)
{
    return column->is_numbered ? column->count : 1;
}

static void name_columns(const table_layout *layout, const char **next, char (*spare)[NAME_SIZE])
{
    for (int i = 0; i < layout->leading_count; i++)
        *next++ = layout->leading_names[i];
    for (const answer_column *column = layout->answers; column->name != NULL; column++) {
        for (int64_t k = 0; k < width_of(column); k++) {
            (void)snprintf(*spare, NAME_SIZE, "%s%" PRId64, column->name, column->first + k);
            *next++ = column->is_numbered ? *spare++ : column->name;
        }
    }
    *next = "status";
}

static exit_status open_writer(answer_table *table, const invocation *call)
{
    size_t count = (size_t)table->column_count + 1;
    const char **names = calloc(count, sizeof *names);
    char(*spare)[NAME_SIZE] = calloc(count, sizeof *spare);
    table->columns = calloc(count, sizeof *table->columns);
    io_error error;
    if (names != NULL && spare != NULL && table->columns != NULL) {
        name_columns(&table->layout, names, spare);
        io_csv_options options = {names, table->column_count, table->layout.label_count,
                                  call->output.raw_labels, (int)call->running.threads};
        table->writer = io_csv_open(table->output, &options, &error);
    } else {
        io_fail_memory(&error);
    }
    free((void *)names);
    free(spare);
    return table->writer != NULL ? EXIT_DONE : fail_io(&error);
}

exit_status open_table(answer_table *table, const invocation *call, const table_layout *layout)
{
    *table = (answer_table){.layout = *layout};
    if (io_has_extension(call->output.path, ".npy") || io_has_extension(call->output.path, ".png"))
        return fail_usage("these results are text, so -o must name a CSV file, not '%s'",
                          call->output.path);
    for (const answer_column *column = layout->answers; column->name != NULL; column++)
        table->answer_count += (int)width_of(column);
    table->column_count = layout->leading_count + table->answer_count + layout->shows_status;
    for (int i = 0; i < HORNER_ROW_STATUS_SLOTS; i++)
        table->status_names[i] = horner_row_status_name((horner_row_status)i);
    exit_status status = open_output(call, &table->output);
    return status == EXIT_DONE ? open_writer(table, call) : status;
}

exit_status close_table(answer_table *table, exit_status status)
{
    io_error error;
    if (status == EXIT_DONE && table->writer != NULL && !io_csv_finish(table->writer, &error))
        status = fail_io(&error);
    io_csv_free(table->writer);
    free(table->columns);
    buffer_free(&table->line_rows);
    buffer_free(&table->line_statuses);
    buffer_free(&table->cells);
    io_buffer_free(&table->polynomials);
    return close_output(table->output, status);
}

exit_status write_lines(answer_table *table, const uint8_t *statuses, int64_t count)
{
    if (table->layout.shows_status)
        table->columns[table->column_count - 1] =
            (io_column){.cell = IO_CELL_NAME, .data = statuses, .names = table->status_names};
    io_error error;
    return io_csv_write(table->writer, table->columns, count, &error) ? EXIT_DONE : fail_io(&error);
}

static int64_t lines_of_row(const answer_table *table, const horner_answers *answers, int64_t row)
{
    const answer_column *first = table->layout.answers;
    int64_t entries = horner_answer_count(answers, row, first->field);
    return first->step == 0 || entries == 0 ? 1 : entries / first->step;
}

/* Joins the cells of all polynomial columns, row by row, each with its terminator. */
static void join_polynomials(answer_table *table, const horner_answers *answers)
{
    io_buffer *joined = &table->polynomials;
    joined->length = 0;
    for (int64_t row = 0; row < horner_answer_rows(answers); row++) {
        for (const answer_column *column = table->layout.answers; column->name != NULL; column++) {
            if (!column->is_polynomial)
                continue;
            for (int64_t k = horner_answer_count(answers, row, column->field) - 1; k >= 0; k--) {
                const char *text = horner_answer_text(answers, row, column->field, k);
                io_buffer_append(joined, text, strlen(text));
                io_buffer_append(joined, " ", k > 0);
            }
            io_buffer_append(joined, "", 1);
        }
    }
}

/* Fills one line's cells, taking those of polynomials from *joined on. */
static void fill_line(answer_table *table, const horner_answers *answers, int64_t row, int64_t line,
                      const char **cells, const char **joined)
{
    for (const answer_column *column = table->layout.answers; column->name != NULL; column++) {
        for (int64_t k = 0; k < width_of(column); k++) {
            int64_t entry = column->first + line * column->step + k;
            const char *text = column->is_polynomial
                                   ? *joined
                                   : horner_answer_text(answers, row, column->field, entry);
            size_t bytes = text != NULL ? strlen(text) + 1 : 1;
            if (column->is_polynomial)
                *joined += bytes;
            table->answer_bytes += bytes + sizeof *cells;
            *cells++ = text;
        }
    }
}

exit_status write_answers(answer_table *table, const horner_answers *answers)
{
    size_t count = 0, width = (size_t)table->answer_count;
    for (int64_t row = 0; row < horner_answer_rows(answers); row++)
        count += (size_t)lines_of_row(table, answers, row);
    int64_t *rows = buffer_fit(&table->line_rows, count * sizeof *rows);
    uint8_t *statuses = buffer_fit(&table->line_statuses, count);
    const char **cells = buffer_fit(&table->cells, count * width * sizeof *cells);
    join_polynomials(table, answers);
    if (rows == NULL || statuses == NULL || cells == NULL || table->polynomials.failed)
        return fail_memory();

    const char *joined = io_buffer_string(&table->polynomials);
    table->answer_bytes = 0;
    size_t next = 0;
    for (int64_t row = 0; row < horner_answer_rows(answers); row++) {
        for (int64_t line = 0; line < lines_of_row(table, answers, row); line++, next++) {
            rows[next] = row;
            statuses[next] = (uint8_t)horner_answer_status(answers, row);
            fill_line(table, answers, row, line, cells + next * width, &joined);
        }
    }
    io_column *column = table->columns;
    for (int i = 0; i < table->layout.leading_count; i++)
        (column++)->index = rows;
    for (size_t i = 0; i < width; i++)
        *column++ =
            (io_column){.cell = IO_CELL_STRING, .data = cells + i, .stride = (int64_t)width};
    return write_lines(table, statuses, (int64_t)count);
}

exit_status print_steps(const horner_answers *answers)
{
    io_error error;
    io_output *output = io_output_open(NULL, NULL, 0, &error);
    bool done = output != NULL;
    for (int64_t row = 0; done && row < horner_answer_rows(answers); row++) {
        const char *steps = horner_answer_text(answers, row, HORNER_FIELD_STEPS, 0);
        done = steps == NULL || (io_output_write(output, steps, strlen(steps), &error) &&
                                 io_output_write(output, "\n", 1, &error));
    }
    return close_output(output, done ? EXIT_DONE : fail_io(&error));
}

exit_status check_options(const horner_context *context, horner_status status)
{
    if (status == HORNER_ERROR_ARGUMENT)
        return fail_usage("%s", horner_message(context));
    return check_call(context, status);
}

exit_status require_answers(const horner_answers *answers)
{
    for (int64_t row = 0; row < horner_answer_rows(answers); row++) {
        const char *message = horner_answer_message(answers, row);
        if (message[0] != '\0')
            return fail("%s", message);
    }
    return EXIT_DONE;
}
