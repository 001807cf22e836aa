#include "cli/sinks/origin_columns.h"

#include "cli/frame/running.h"
#include "cli/inputs/coordinates.h"

/* Stores the values that the batch's points pass through, from the first on and round the end. */
static exit_status describe_grid_axis(horner_context *context, const horner_coordinates *points,
                                      int variable, int64_t repeat, buffer *memory,
                                      io_column *column)
{
    const horner_axis *axis = &points->axes[variable];
    int64_t steps = (points->first + points->count - 1) / repeat - points->first / repeat + 1;
    int64_t count = steps < axis->count ? steps : axis->count;
    size_t size = horner_type_size(points->type);
    char *values = buffer_fit(memory, (size_t)count * size);
    if (values == NULL)
        return fail_memory();
    *column = (io_column){.type = points->type,
                          .data = values,
                          .phase = points->first % repeat,
                          .repeat = repeat,
                          .period = count};
    horner_points part = horner_linear_grid(points->type, axis->low, axis->high, axis->count);
    exit_status status = EXIT_DONE;
    for (int64_t done = 0; done < count && status == EXIT_DONE; done += part.grid.count) {
        part.grid.first = (points->first / repeat + done) % axis->count;
        int64_t to_end = axis->count - part.grid.first;
        part.grid.count = count - done < to_end ? count - done : to_end;
        status =
            check_call(context, horner_copy_points(context, &part, values + (size_t)done * size));
    }
    return status;
}

exit_status describe_coordinates(horner_context *context, const batch *cut, buffer *axes,
                                 io_column *columns)
{
    horner_coordinates points = coordinates_of_batch(cut);
    exit_status status = EXIT_DONE;
    for (int v = 0; v < variable_count(cut->given) && status == EXIT_DONE; v++) {
        const horner_axis *axis = &points.axes[v];
        if (points.is_grid)
            status = describe_grid_axis(context, &points, v, grid_period(cut->given, v), &axes[v],
                                        &columns[v]);
        else
            columns[v] = by_point(
                cut, (io_column){.type = points.type, .data = axis->data, .stride = axis->stride});
    }
    return status;
}
