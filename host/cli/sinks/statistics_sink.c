#include "cli/sinks/sink.h"

#include "cli/frame/files.h"
#include "cli/pipeline/team.h"
#include "cli/sinks/csv_table.h"
#include "io/npy_writer.h"

#include <math.h>
#include <stdlib.h>

enum {
    COUNT,
    MINIMUM,
    MAXIMUM,
    MEAN,
    FAILED,
    COLUMN_COUNT
};

/* The leader alone has an output: the array's, or the table. */
typedef struct statistics_sink {
    sink base;
    io_output *output;
    csv_table table;
} statistics_sink;

static exit_status write_row(const csv_table *table, const horner_statistics *statistics,
                             const double values[COLUMN_COUNT])
{
    table->columns[COUNT] = (io_column){IO_CELL_INT64, .data = &statistics->count};
    table->columns[FAILED] = (io_column){IO_CELL_INT64, .data = &statistics->failed};
    for (int i = MINIMUM; i <= MEAN; i++)
        table->columns[i] =
            (io_column){IO_CELL_NUMBER, HORNER_F64, &values[i], .nan_is_empty = true};
    return write_csv_lines(table, 1);
}

static exit_status write_array(io_output *output, const double values[COLUMN_COUNT])
{
    io_array array = {HORNER_F64, 1, {COLUMN_COUNT}};
    io_error error;
    io_npy_writer *writer = io_npy_open(output, &array, &error);
    bool written = writer != NULL && io_npy_write(writer, values, COLUMN_COUNT, &error) &&
                   io_npy_finish(writer, &error);
    io_npy_free(writer);
    return written ? EXIT_DONE : fail_io(&error);
}

static exit_status write_statistics(const statistics_sink *self,
                                    const horner_statistics *statistics)
{
    bool has_values = statistics->count > statistics->failed;
    double values[COLUMN_COUNT] = {[COUNT] = (double)statistics->count,
                                   [MINIMUM] = has_values ? statistics->min : NAN,
                                   [MAXIMUM] = has_values ? statistics->max : NAN,
                                   [MEAN] = horner_statistics_mean(statistics),
                                   [FAILED] = (double)statistics->failed};
    if (self->output != NULL)
        return write_array(self->output, values);
    return self->table.writer != NULL ? write_row(&self->table, statistics, values) : EXIT_DONE;
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    statistics_sink *self = (statistics_sink *)base;
    if (status == EXIT_DONE)
        status = write_statistics(self, &done->statistics);
    status = close_output(self->output, close_csv_table(&self->table, status));
    free(self);
    return status;
}

exit_status open_statistics_sink(inputs *given, sink **opened)
{
    static const char *const names[COLUMN_COUNT] = {"count", "min", "max", "mean", "failed"};
    const invocation *call = given->call;
    statistics_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (statistics_sink){.base.close = close_sink};
    *opened = &self->base;
    if (!is_leader(call->team))
        return EXIT_DONE;
    if (io_has_extension(call->output.path, ".npy"))
        return open_output(call, &self->output);
    for (int i = 0; i < COLUMN_COUNT; i++)
        add_csv_column(&self->table, names[i]);
    return open_csv_table(&self->table, call);
}
