/* The output of the exact commands: the steps, if any, and then their answers as CSV. */
#ifndef HORNER_CLI_EXACT_TABLE_H
#define HORNER_CLI_EXACT_TABLE_H

#include "cli/frame/command.h"
#include "cli/pipeline/buffer.h"
#include "io/csv_writer.h"

#include <horner/exact.h>

/* Line n of a row shows entry first + n * step of the field's list. The first column's list decides
 * how many lines a row has; one with no answer keeps one line, of empty cells. */
typedef struct answer_column {
    const char *name; /* NULL ends a list of columns */
    horner_field field;
    int64_t first, step;
    bool is_polynomial; /* the whole list in one cell, highest power first */
    /* If set, `count` columns of neighbouring entries, each named with its number. */
    bool is_numbered;
    int64_t count;
} answer_column;

typedef struct table_layout {
    /* Columns that the caller fills, one element a row; labels first. */
    const char *const *leading_names;
    int leading_count, label_count;
    const answer_column *answers;
    bool shows_status;
} table_layout;

typedef struct answer_table {
    table_layout layout;
    int answer_count, column_count;
    io_output *output;
    io_csv_writer *writer;
    /* The leading columns, then those of the answers, then any status. */
    io_column *columns;
    const char *status_names[HORNER_ROW_STATUS_SLOTS];
    size_t answer_bytes; /* in the latest write */
    buffer line_rows, line_statuses, cells;
    io_buffer polynomials;
} answer_table;

/* To be closed even after a failure. */
exit_status open_table(answer_table *table, const invocation *call, const table_layout *layout);

/* Commits the output if `status` is EXIT_DONE. Takes a table of all zeros. */
exit_status close_table(answer_table *table, exit_status status);

/* With the leading columns of table->columns filled in. */
exit_status write_answers(answer_table *table, const horner_answers *answers);

/* With all but the status filled in. */
exit_status write_lines(answer_table *table, const uint8_t *statuses, int64_t count);

/* Writes the rows' steps to standard output, each with a blank line after it. */
exit_status print_steps(const horner_answers *answers);

/* For a call whose arguments all come from the command line: a bad one is bad usage. */
exit_status check_options(const horner_context *context, horner_status status);

/* Fails with the message of the first row that has one. */
exit_status require_answers(const horner_answers *answers);

#endif
