/* Results as CSV: the labels, the polynomial's row, the point, then the operation's fields. */
#include "cli/sinks/sink.h"

#include "cli/frame/running.h"
#include "cli/inputs/coordinates.h"
#include "cli/inputs/grid.h"
#include "cli/pipeline/root_sets.h"
#include "cli/sinks/origin_columns.h"

#include <stdlib.h>

enum {
    SIZE_SAMPLES = 101
};

typedef struct csv_sink {
    sink base;
    const operation *task;
    const inputs *given;
    csv_table table;
    horner_context *context; /* spells out the points of a grid */
    origin_columns origin;
    int point_columns;
    buffer axes[HORNER_MAX_VARIABLES];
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
    const span *rows = &cut->point_rows;
    if (variable_count(self->given) > 0) {
        status = describe_coordinates(self->context, cut, self->axes, columns);
    } else if (self->given->needs.exact && self->given->origin == POINTS_READ) {
        columns[0] = by_point(
            cut, (io_column){.cell = IO_CELL_STRING, .data = rows->block->texts + rows->start});
    } else if (self->point_columns == 1) {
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

static io_column polynomial_column(const results *found, int index)
{
    const field *part = &found->parts.fields[index];
    const char *constant = found->arrays[index].data;
    return (io_column){.cell = IO_CELL_NUMBERS,
                       .type = part->type,
                       .data = constant + (size_t)(part->width - 1) * horner_type_size(part->type),
                       .stride = part->width,
                       .empty = found->statuses.data,
                       .list_length = part->width,
                       .list_stride = -1,
                       .trim_list = true};
}

static void describe_fields(const results *found, io_column *next)
{
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &found->parts.fields[i];
        if (part->is_polynomial) {
            *next++ = polynomial_column(found, i);
            continue;
        }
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
    io_column *points = describe_origin_columns(&self->origin, cut, self->table.columns);
    io_column *fields = points + self->point_columns;
    io_column *last = self->table.columns + self->table.column_count - 1;
    exit_status status = describe_points(self, cut, points);
    if (status == EXIT_DONE && self->task->finds_root_sets)
        status = list_root_lines(found, &self->lines);
    if (status != EXIT_DONE)
        return status;

    if (found->parts.shows_status)
        *last = status_column(&self->table, found->statuses.data);
    int64_t line_count = cut->row_count;
    if (self->task->finds_root_sets) {
        line_count = self->lines.count;
        describe_root_columns(found, &self->lines, fields);
        for (io_column *column = self->table.columns; column < fields; column++)
            column->index = self->lines.rows.data;
        last->index = self->lines.rows.data;
    } else {
        describe_fields(found, fields);
    }
    return write_csv_lines(&self->table, line_count);
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    csv_sink *self = (csv_sink *)base;
    status = close_csv_table(&self->table, status);
    horner_destroy(self->context);
    for (int v = 0; v < HORNER_MAX_VARIABLES; v++)
        buffer_free(&self->axes[v]);
    free_root_lines(&self->lines);
    free(self);
    return status;
}

static void add_point_columns(csv_sink *self)
{
    const inputs *given = self->given;
    for (; self->point_columns < variable_count(given); self->point_columns++)
        add_csv_column(&self->table, coordinate_name(given, self->point_columns));
    if (variable_count(given) > 0 || given->needs.point_name == NULL ||
        (self->task->finds_root_sets && given->origin == POINTS_ZERO))
        return;
    self->point_columns = given->needs.surface ? 2 : 1;
    add_csv_column(&self->table, given->needs.point_name);
    if (given->needs.surface)
        add_csv_column(&self->table, "y");
}

static void add_variable_columns(csv_sink *self, const field *part)
{
    for (int v = 0; v < part->width; v++) {
        io_buffer_print(&self->table.names, "%s", part->name);
        add_csv_column(&self->table, self->given->variables.named.names[v]);
    }
}

static void add_result_columns(csv_sink *self)
{
    layout parts = self->task->lay_out(self->task, self->given, 0);
    if (self->task->finds_root_sets) {
        for (int i = 0; i < ROOT_COLUMN_COUNT; i++)
            add_csv_column(&self->table, root_column_names[i]);
        if (parts.fields[ROOT_CONDITIONS].name != NULL)
            add_csv_column(&self->table, parts.fields[ROOT_CONDITIONS].name);
        add_csv_column(&self->table, "status");
        return;
    }
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &parts.fields[i];
        if (part->is_by_variable)
            add_variable_columns(self, part);
        else if (part->is_numbered)
            add_numbered_csv_columns(&self->table, part->name, 1, part->width);
        else if (part->name != NULL && part->width > 0)
            add_csv_column(&self->table, part->name);
    }
    if (parts.shows_status)
        add_csv_column(&self->table, "status");
}

/* A low estimate of the text of a grid's point, from a sample of them. */
static double least_point_bytes(const csv_sink *self)
{
    const horner_points *grid = &self->given->grid;
    int64_t step = count_points(grid) / SIZE_SAMPLES;
    if (self->given->origin != POINTS_GRID || self->point_columns != 1 || step < SIZE_SAMPLES)
        return 0;
    double lengths = 0;
    for (int64_t i = 0; i < SIZE_SAMPLES; i++) {
        double value[2];
        horner_points one = window_of(grid, i * step + i * i % (step + 1), 1);
        if (horner_copy_points(self->context, &one, value) == HORNER_OK)
            lengths += (double)strlen(io_show(grid->type, value).string);
    }
    return 0.8 * lengths / SIZE_SAMPLES;
}

exit_status open_csv_sink(const operation *task, inputs *given, sink **opened)
{
    csv_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (csv_sink){
        .base = {.write = write_batch, .close = close_sink}, .task = task, .given = given};
    *opened = &self->base;
    self->origin = add_origin_columns(given, &self->table);
    add_point_columns(self);
    add_result_columns(self);
    running_settings on_host = {.backend = HORNER_BACKEND_CPU,
                                .threads = given->call->running.threads};
    exit_status status = open_context(&on_host, &self->context);
    if (status == EXIT_DONE)
        status = open_csv_table(&self->table, given->call);
    if (status != EXIT_DONE)
        return status;
    self->base.is_on_terminal = io_output_is_terminal(self->table.output);
    return check_csv_room(&self->table, least_row_count(given), least_point_bytes(self));
}
