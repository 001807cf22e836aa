#include "cli/sinks/csv_table.h"

#include "cli/frame/files.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_LINES_FOR_A_TERMINAL = 100000000
};

void add_csv_column(csv_table *table, const char *name)
{
    io_buffer_append(&table->names, name, strlen(name) + 1);
    table->column_count++;
}

void add_numbered_csv_columns(csv_table *table, const char *name, int64_t first, int64_t count)
{
    for (int64_t number = first; number < first + count; number++) {
        io_buffer_print(&table->names, "%s%" PRId64, name, number);
        add_csv_column(table, "");
    }
}

static exit_status open_writer(csv_table *table, const invocation *call, const char **names)
{
    const char *name = table->names.data;
    for (int i = 0; i < table->column_count; i++, name += strlen(name) + 1)
        names[i] = name;
    io_csv_options options = {names, table->column_count, table->label_count,
                              call->output.raw_labels, (int)call->running.threads};
    io_error error;
    table->writer = io_csv_open(table->output, &options, &error);
    return table->writer != NULL ? EXIT_DONE : fail_io(&error);
}

/* CSV under the name of another format would fail later, in some other program. */
static exit_status check_extension(const char *path)
{
    static const char *const others[] = {".npy", ".npz",  ".png", ".svg", ".jpg",     ".jpeg",
                                         ".pdf", ".xlsx", ".xls", ".h5",  ".parquet", ".json",
                                         ".gz",  ".zip",  ".mat", ".tif", ".tiff",    ".fits"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (io_has_extension(path, others[i]))
            return fail_usage("-o %s: these results cannot be written as %s; name a CSV file, or "
                              "see --help for the other formats",
                              path, others[i]);
    }
    return EXIT_DONE;
}

exit_status open_csv_table(csv_table *table, const invocation *call)
{
    exit_status status = check_extension(call->output.path);
    if (status != EXIT_DONE)
        return status;
    for (int i = 0; i < HORNER_ROW_STATUS_SLOTS; i++)
        table->status_names[i] = horner_row_status_name((horner_row_status)i);
    const char **names = calloc((size_t)table->column_count, sizeof *names);
    table->columns = calloc((size_t)table->column_count, sizeof *table->columns);
    bool allocated = names != NULL && table->columns != NULL && !table->names.failed;
    status = allocated ? open_output(call, &table->output) : fail_memory();
    if (status == EXIT_DONE)
        status = open_writer(table, call, names);
    free((void *)names);
    return status;
}

exit_status check_csv_room(const csv_table *table, int64_t line_count, double more_bytes)
{
    if (line_count > MOST_LINES_FOR_A_TERMINAL && io_output_is_terminal(table->output))
        return fail_usage("this would pour %" PRId64 " lines into the terminal; send them to -o "
                          "FILE or a pipe, or ask for --stats",
                          line_count);
    double bytes = (double)line_count * (table->column_count + 1 + more_bytes);
    io_error error;
    return io_output_expect(table->output, bytes < 0x1p63 ? (int64_t)bytes : INT64_MAX, &error)
               ? EXIT_DONE
               : fail_io(&error);
}

io_column status_column(const csv_table *table, const uint8_t *statuses)
{
    return (io_column){IO_CELL_NAME, .data = statuses, .names = table->status_names};
}

exit_status write_csv_lines(const csv_table *table, int64_t count)
{
    io_error error;
    return io_csv_write(table->writer, table->columns, count, &error) ? EXIT_DONE : fail_io(&error);
}

exit_status close_csv_table(csv_table *table, exit_status status)
{
    io_error error;
    if (status == EXIT_DONE && table->writer != NULL && !io_csv_finish(table->writer, &error))
        status = fail_io(&error);
    io_csv_free(table->writer);
    free(table->columns);
    io_buffer_free(&table->names);
    return close_output(table->output, status);
}
