/* --stats: one row in place of the values. */
#include "cli/frame/files.h"
#include "cli/pipeline/team.h"
#include "cli/sinks/sink.h"
#include "io/csv_writer.h"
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

typedef struct statistics_sink {
    sink base;
    const invocation *call;
    io_output *output; /* the leader's */
} statistics_sink;

static bool write_row(const statistics_sink *self, const horner_statistics *statistics,
                      const double values[COLUMN_COUNT], io_error *error)
{
    static const char *const names[] = {"count", "min", "max", "mean", "failed"};
    io_column columns[COLUMN_COUNT] = {[COUNT] = {IO_CELL_INT64, .data = &statistics->count},
                                       [FAILED] = {IO_CELL_INT64, .data = &statistics->failed}};
    for (int i = MINIMUM; i <= MEAN; i++)
        columns[i] = (io_column){IO_CELL_NUMBER, HORNER_F64, &values[i], .nan_is_empty = true};
    io_csv_options options = {names, COLUMN_COUNT, .threads = 1};
    io_csv_writer *writer = io_csv_open(self->output, &options, error);
    bool written =
        writer != NULL && io_csv_write(writer, columns, 1, error) && io_csv_finish(writer, error);
    io_csv_free(writer);
    return written;
}

static bool write_array(const statistics_sink *self, const double values[COLUMN_COUNT],
                        io_error *error)
{
    io_array array = {HORNER_F64, 1, {COLUMN_COUNT}};
    io_npy_writer *writer = io_npy_open(self->output, &array, error);
    bool written = writer != NULL && io_npy_write(writer, values, COLUMN_COUNT, error) &&
                   io_npy_finish(writer, error);
    io_npy_free(writer);
    return written;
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
    io_error error;
    bool written = io_has_extension(self->call->output.path, ".npy")
                       ? write_array(self, values, &error)
                       : write_row(self, statistics, values, &error);
    return written ? EXIT_DONE : fail_io(&error);
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    statistics_sink *self = (statistics_sink *)base;
    if (status == EXIT_DONE && self->output != NULL)
        status = write_statistics(self, &done->statistics);
    status = close_output(self->output, status);
    free(self);
    return status;
}

exit_status open_statistics_sink(inputs *given, sink **opened)
{
    statistics_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (statistics_sink){.base.close = close_sink, .call = given->call};
    *opened = &self->base;
    return is_leader(given->call->team) ? open_output(given->call, &self->output) : EXIT_DONE;
}
