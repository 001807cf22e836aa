#include "cli/sinks/sink.h"

#include "cli/frame/files.h"
#include "io/pictures/heat_chart.h"

#include <stdlib.h>

typedef struct picture_sink {
    sink base;
    const inputs *given;
    io_output *output;
    io_heat_map *map;
} picture_sink;

static exit_status write_batch(sink *base, const batch *cut, results *found)
{
    io_error error;
    const void *values = found->arrays[found->parts.answer].data;
    return io_heat_map_add(((picture_sink *)base)->map, values, cut->row_count, &error)
               ? EXIT_DONE
               : fail_io(&error);
}

static bool is_chart(const inputs *given)
{
    return io_has_extension(given->call->output.path, ".svg");
}

static bool shows_surface(const inputs *given)
{
    return given->needs.surface || variable_count(given) > 0;
}

static bool write_chart(const picture_sink *self, io_heat_map_summary *drawn, io_error *error)
{
    const inputs *given = self->given;
    const polynomial_settings *typed = &given->call->polynomials;
    bool is_surface = shows_surface(given);
    const char *const *names =
        variable_count(given) > 0 ? given->variables.named.names : (const char *const[]){"x", "y"};
    io_heat_chart chart = {.title = typed->path != NULL ? source_info(&given->polynomials)->name
                                                        : typed->texts.items[0],
                           .x_title = is_surface ? names[0] : "real part",
                           .y_title = is_surface ? names[1] : "imaginary part",
                           .value_title = variable_count(given) > 0 ? "value"
                                          : is_surface              ? "p(x, y)"
                                                                    : "|p(z)|",
                           .x = given->grid.grid,
                           .y = given->grid.imaginary};
    bool done = io_heat_map_finish(self->map, &chart.summary, &chart.raster, error) &&
                io_write_heat_chart(self->output, &chart, error);
    *drawn = chart.summary;
    return done;
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    picture_sink *self = (picture_sink *)base;
    io_heat_map_summary drawn = {0};
    io_error error;
    if (status == EXIT_DONE &&
        !(is_chart(self->given) ? write_chart(self, &drawn, &error)
                                : io_heat_map_write(self->map, self->output, &drawn, &error)))
        status = fail_io(&error);
    io_heat_map_free(self->map);
    status = close_output(self->output, status);
    if (status == EXIT_DONE)
        note("%s: %s", self->given->call->output.path, drawn.text);
    free(self);
    return status;
}

exit_status open_picture_sink(const operation *task, inputs *given, sink **opened)
{
    const output_settings *settings = &given->call->output;
    if (polynomial_count(given) != 1)
        return fail_usage("a heat map shows one polynomial: choose it with --where, or give "
                          "--surface if the rows are a matrix");
    picture_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (picture_sink){.base = {.write = write_batch, .close = close_sink}, .given = given};
    *opened = &self->base;
    exit_status status = open_output(given->call, &self->output);
    if (status != EXIT_DONE)
        return status;

    layout parts = task->lay_out(task, given, 0);
    io_heat_map_options options = {.x = given->grid.grid,
                                   .y = given->grid.imaginary,
                                   .side = is_chart(given) ? IO_HEAT_CHART_SIDE : 0,
                                   .type = parts.fields[parts.answer].type,
                                   .logarithmic = settings->colours == COLOURS_UNSTATED
                                                      ? !shows_surface(given)
                                                      : settings->colours == COLOURS_LOGARITHMIC};
    io_error error;
    self->map = io_heat_map_open(&options, &error);
    return self->map != NULL ? EXIT_DONE : fail_io(&error);
}
