/* horner_map_evaluate. */
#include "common/sized_struct.h"
#include "core/chunks.h"
#include "core/multivariate/blocks.h"
#include "core/multivariate/map.h"

enum {
    OPERATIONS_A_ROW = 20, /* beside the polynomials */
    OPERATIONS_A_CAMERA = 60
};

typedef struct application {
    const horner_map *map;
    horner_map_images results;
    bool has_swapped_axes;
} application;

static horner_status apply_to_block(job *block, int64_t first_row, const void *settings)
{
    const application *own = settings;
    const horner_map *map = own->map;
    const horner_map_images *results = &own->results;
    task *work = &block->task;
    work->kernel = KERNEL_apply_map;
    describe_map_to_task(map, work);
    /* The short form rounds otherwise than nested Horner, but not by enough to show in f32. */
    if (map->has_lens_form && results->in_f32 && work->precision == PRECISION_F64)
        work->integers[MAP_FLAGS] |= MAP_USES_LENS_FORM;
    if (own->has_swapped_axes) {
        operand y = work->operands[COORDINATES];
        work->operands[COORDINATES] = work->operands[COORDINATES + 1];
        work->operands[COORDINATES + 1] = y;
    }
    work->row_cost = (double)(map->plan.step_count + map->plan.line_count + OPERATIONS_A_ROW +
                              (map->plain.has_camera ? OPERATIONS_A_CAMERA : 0));
    int64_t size = real_size(results->in_f32 ? PRECISION_F32 : work->precision);
    block_output(block, first_row, MAP_IMAGES, results->values, size, 2, true);
    if (results->part_stride != 0)
        work->operands[MAP_IMAGES].column_stride = results->part_stride;
    block_output(block, first_row, STATUSES, results->statuses, 1, 1, false);
    return job_run(block, &(job_plan){.run = run_first_rung, .first_result = MAP_IMAGES});
}

horner_status horner_map_evaluate(horner_context *context, const horner_map *map,
                                  const horner_coordinates *given_points,
                                  const horner_map_images *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (map == NULL)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "map: NULL"));
    application own = {.map = map};
    horner_coordinates points;
    horner_status status = read_coordinates(context, "points", given_points, 2, &points);
    if (status == HORNER_OK)
        status = read_struct(context, "results", results, &own.results);
    if (status == HORNER_OK && own.results.statuses.data != NULL && !map->has_region)
        status = fail(context, HORNER_ERROR_ARGUMENT,
                      "statuses need the region, and this map was made with forward_only");
    if (status != HORNER_OK)
        return call_end(&started, status);
    if (own.results.part_stride != 0 && own.results.values.stride == 0)
        own.results.values.stride = 1;
    own.has_swapped_axes = points.is_grid && own.results.x_fastest;
    if (own.has_swapped_axes) {
        horner_axis x = points.axes[0];
        points.axes[0] = points.axes[1];
        points.axes[1] = x;
    }
    horner_polynomials table = map_coefficients(map, &map->coefficients);
    return call_end(&started,
                    run_in_blocks(context, &table, &points, 2, HORNER_EVERY, apply_to_block, &own));
}
