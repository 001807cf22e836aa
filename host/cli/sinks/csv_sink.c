/* Results as CSV: the labels, the polynomial's row, the point, then the operation's fields. */
#include "cli/frame/files.h"
#include "cli/frame/running.h"
#include "cli/pipeline/grid.h"
#include "cli/pipeline/root_sets.h"
#include "cli/sinks/origin_columns.h"
#include "cli/sinks/sink.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_LINES_FOR_A_TERMINAL = 100000000,
    SIZE_SAMPLES = 101,
    NAME_SIZE = 24
};

typedef struct csv_sink {
    sink base;
    const operation *task;
    const inputs *given;
    io_output *output;
    io_csv_writer *writer;
    horner_context *context; /* spells out the points of a grid */
    origin_columns origin;
    int point_columns, column_count;
    const char *status_names[HORNER_ROW_STATUS_SLOTS];
    io_column *columns;
    buffer axes[2];
    root_lines lines;
} csv_sink;

static exit_status spell_out(csv_sink *self, const horner_points *points, int axis,
                             io_column *column)
{
    *column = (io_column){.type = points->type, .data = points->data};
    if (points->grid.total == 0)
        return EXIT_DONE;
    size_t bytes = (size_t)count_points(points) * horner_type_size(points->type);
    void *values = buffer_fit(&self->axes[axis], bytes);
    column->data = values;
    if (values == NULL)
        return fail_memory();
    return check_call(self->context, horner_copy_points(self->context, points, values));
}

static exit_status describe_points(csv_sink *self, const batch *cut, io_column *columns)
{
    exit_status status = EXIT_DONE;
    if (self->point_columns == 1) {
        status = spell_out(self, &cut->points, 0, columns);
        columns[0] = by_point(cut, columns[0]);
    } else if (self->point_columns == 2) {
        for (int axis = 0; axis < 2 && status == EXIT_DONE; axis++) {
            horner_points line = axis_of(&cut->points, axis);
            status = spell_out(self, &line, axis, &columns[axis]);
        }
        columns[0].repeat = columns[1].period = cut->points.imaginary.count;
    }
    return status;
}

static void describe_fields(const results *found, io_column *next)
{
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &found->parts.fields[i];
        size_t size = part->is_integer ? sizeof(int32_t) : horner_type_size(part->type);
        const char *data = part->constant != NULL ? part->constant : found->arrays[i].data;
        for (int64_t k = 0; k < part->width && part->name != NULL; k++)
            *next++ = (io_column){.cell = part->is_integer ? IO_CELL_INT32 : IO_CELL_NUMBER,
                                  .type = part->type,
                                  .data = data + (size_t)k * size,
                                  .stride = part->width,
                                  .period = part->constant != NULL,
                                  .nan_is_empty = true};
    }
}

static exit_status write_batch(sink *base, const batch *cut, results *found)
{
    csv_sink *self = (csv_sink *)base;
    io_column *points = describe_origin_columns(&self->origin, cut, self->columns);
    io_column *fields = points + self->point_columns;
    io_column *last = self->columns + self->column_count - 1;
    exit_status status = describe_points(self, cut, points);
    if (status == EXIT_DONE && self->task->finds_root_sets)
        status = list_root_lines(found, &self->lines);
    if (status != EXIT_DONE)
        return status;

    if (found->parts.shows_status)
        *last =
            (io_column){IO_CELL_NAME, .data = found->statuses.data, .names = self->status_names};
    int64_t line_count = cut->row_count;
    if (self->task->finds_root_sets) {
        line_count = self->lines.count;
        describe_root_columns(found, &self->lines, fields);
        for (io_column *column = self->columns; column < fields; column++)
            column->index = self->lines.rows.data;
        last->index = self->lines.rows.data;
    } else {
        describe_fields(found, fields);
    }
    io_error error;
    return io_csv_write(self->writer, self->columns, line_count, &error) ? EXIT_DONE
                                                                         : fail_io(&error);
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    csv_sink *self = (csv_sink *)base;
    io_error error;
    if (status == EXIT_DONE && !io_csv_finish(self->writer, &error))
        status = fail_io(&error);
    io_csv_free(self->writer);
    status = close_output(self->output, status);
    horner_destroy(self->context);
    buffer_free(&self->axes[0]);
    buffer_free(&self->axes[1]);
    free_root_lines(&self->lines);
    free(self->columns);
    free(self);
    return status;
}

static const char **name_inputs(const csv_sink *self, const char **next)
{
    const inputs *given = self->given;
    next = name_origin_columns(&self->origin, given, next);
    if (self->point_columns > 0)
        *next++ = given->needs.point_name;
    if (self->point_columns > 1)
        *next++ = "y";
    return next;
}

static const char **name_fields(const layout *parts, const char **next, char (*spare)[NAME_SIZE])
{
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &parts->fields[i];
        for (int k = 0; k < part->width && part->name != NULL; k++) {
            (void)snprintf(*spare, NAME_SIZE, "%s%d", part->name, k + 1);
            *next++ = part->is_numbered ? *spare++ : part->name;
        }
    }
    if (parts->shows_status)
        *next++ = "status";
    return next;
}

static exit_status open_writer(csv_sink *self, const char **names, char (*spare)[NAME_SIZE])
{
    const invocation *call = self->given->call;
    const char **end = name_inputs(self, names);
    if (self->task->finds_root_sets) {
        for (int i = 0; i < ROOT_COLUMN_COUNT; i++)
            *end++ = root_column_names[i];
    } else {
        layout parts = self->task->lay_out(self->task, self->given, 0);
        end = name_fields(&parts, end, spare);
    }
    self->column_count = (int)(end - names);
    io_csv_options options = {names, self->column_count, self->origin.label_count,
                              call->output.raw_labels, (int)call->running.threads};
    io_error error;
    self->writer = io_csv_open(self->output, &options, &error);
    return self->writer != NULL ? EXIT_DONE : fail_io(&error);
}

static exit_status lay_out_columns(csv_sink *self)
{
    layout parts = self->task->lay_out(self->task, self->given, 0);
    size_t most = (size_t)(self->origin.label_count + self->point_columns) + 1 + ROOT_COLUMN_COUNT;
    for (int i = 0; i < MAX_FIELDS; i++)
        most += (size_t)parts.fields[i].width;
    const char **names = calloc(most, sizeof *names);
    char(*spare)[NAME_SIZE] = calloc(most, sizeof *spare);
    self->columns = calloc(most, sizeof *self->columns);
    bool allocated = names != NULL && spare != NULL && self->columns != NULL;
    exit_status status = allocated ? open_writer(self, names, spare) : fail_memory();
    free((void *)names);
    free(spare);
    return status;
}

/* A low estimate: the points of a grid as long as a sample of them is, and one character for any
 * other cell. A run that is refused is one that surely cannot fit. */
static double least_line_bytes(const csv_sink *self)
{
    double bytes = self->column_count + 1;
    const horner_points *grid = &self->given->grid;
    if (self->given->origin != POINTS_GRID || self->point_columns != 1)
        return bytes;
    double lengths = 0;
    for (int64_t i = 0; i < SIZE_SAMPLES; i++) {
        double value[2];
        int64_t step = count_points(grid) / SIZE_SAMPLES;
        horner_points one = window_of(grid, i * step + i * i % (step + 1), 1);
        if (horner_copy_points(self->context, &one, value) == HORNER_OK)
            lengths += (double)strlen(io_show(grid->type, value).string);
    }
    return bytes + 0.8 * lengths / SIZE_SAMPLES;
}

static exit_status check_room(const csv_sink *self)
{
    int64_t rows = row_count(self->given);
    if (rows == UNKNOWN && !self->given->paired)
        rows = point_count(self->given);
    if (rows < MOST_LINES_FOR_A_TERMINAL / 1000)
        return EXIT_DONE;
    if (self->base.is_on_terminal && rows > MOST_LINES_FOR_A_TERMINAL)
        return fail_usage("this would pour %" PRId64 " lines into the terminal; use --stats or -o "
                          "FILE.npy, or send the output to a file or a pipe",
                          rows);
    double bytes = (double)rows * least_line_bytes(self);
    io_error error;
    return io_output_expect(self->output, bytes < 0x1p63 ? (int64_t)bytes : INT64_MAX, &error)
               ? EXIT_DONE
               : fail_io(&error);
}

static void choose_columns(csv_sink *self)
{
    const inputs *given = self->given;
    for (int i = 0; i < HORNER_ROW_STATUS_SLOTS; i++)
        self->status_names[i] = horner_row_status_name((horner_row_status)i);
    self->origin = choose_origin_columns(given);
    self->point_columns = given->needs.surface ? 2 : 1;
    if (self->task->finds_root_sets && given->origin == POINTS_ZERO)
        self->point_columns = 0;
}

exit_status open_csv_sink(const operation *task, inputs *given, sink **opened)
{
    csv_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (csv_sink){
        .base = {.write = write_batch, .close = close_sink}, .task = task, .given = given};
    *opened = &self->base;
    choose_columns(self);
    running_settings on_host = {.backend = HORNER_BACKEND_CPU,
                                .threads = given->call->running.threads};
    exit_status status = open_context(&on_host, &self->context);
    if (status == EXIT_DONE)
        status = open_output(given->call, &self->output);
    if (status != EXIT_DONE)
        return status;
    self->base.is_on_terminal = io_output_is_terminal(self->output);
    status = lay_out_columns(self);
    return status == EXIT_DONE ? check_room(self) : status;
}
