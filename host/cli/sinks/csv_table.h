/* A table of results on its way to -o or standard output. Start with all zero, add the columns,
 * open it, and then describe the columns before each write. */
#ifndef HORNER_CLI_CSV_TABLE_H
#define HORNER_CLI_CSV_TABLE_H

#include "cli/frame/command.h"
#include "io/csv_writer.h"

typedef struct csv_table {
    int column_count;
    int label_count; /* the first columns, which are copied from an input */
    io_buffer names; /* each with its terminator */
    io_column *columns;
    io_output *output;
    io_csv_writer *writer;
    const char *status_names[HORNER_ROW_STATUS_SLOTS];
} csv_table;

void add_csv_column(csv_table *table, const char *name);

/* Adds `count` columns, named with their numbers from `first` on: d1, d2, ... */
void add_numbered_csv_columns(csv_table *table, const char *name, int64_t first, int64_t count);

/* To be closed even after a failure. */
exit_status open_csv_table(csv_table *table, const invocation *call);

/* Refuses lines that are too many for a terminal, or that surely cannot fit on the disk: each has
 * its separators, one more character, and `more_bytes`. */
exit_status check_csv_room(const csv_table *table, int64_t line_count, double more_bytes);

io_column status_column(const csv_table *table, const uint8_t *statuses);

exit_status write_csv_lines(const csv_table *table, int64_t count);

/* Commits the output if `status` is EXIT_DONE. Takes a table that was never opened. */
exit_status close_csv_table(csv_table *table, exit_status status);

#endif
