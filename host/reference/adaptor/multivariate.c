/* The counterpart of kernels/multivariate/. */
#include "reference/adaptor/row.h"
#include "reference/multivariate/inverse.h"
#include "reference/multivariate/nested.h"

static mapping mapping_at_level(task_row row, int level)
{
    const real *own = element(row, NESTING_SETTINGS, (int64_t)level * VARIABLE_SETTINGS);
    return (mapping){.is_used = row.task->mapped != NOT_MAPPED,
                     .offset = own[VARIABLE_OFFSET],
                     .scale = own[VARIABLE_SCALE],
                     .least_radius = own[VARIABLE_FLOOR]};
}

void REFERENCE(multivariate)(task_row row)
{
    int variables = (int)row.task->integers[VARIABLE_COUNT];
    int64_t columns = row.task->degree + 1;
    plan_reader plan = {.line = element(row, NESTING_PLAN, 0),
                        .lines_left = row.task->integers[LINE_COUNT],
                        .coefficients = packed_input(row, COEFFICIENTS, columns, row.workspace)};
    argument t[MOST_VARIABLES] = {{0}};
    bool is_valid = true;
    for (int level = 0; level < variables; level++) {
        real x = input(row, COORDINATES + level, 0);
        t[level] = mapped_argument(mapping_at_level(row, level), x);
        is_valid = is_valid && isfinite(x);
    }
    nested_sum sum = nested_horner(&plan, variables - 1, t);
    output(row, NESTED_VALUES, 0, sum.value);
    output(row, NESTED_BOUNDS, 0,
           bound_or_infinity(sum.value, bound_from_sizes(sum.sizes, 1 + t[0].roundings)));
    bool is_ok = isfinite(sum.value);
    for (int level = 0; level < variables && has(row, NESTED_GRADIENTS); level++) {
        real slope = derivative_in_x(mapping_at_level(row, level), sum.gradient[level], 1);
        output(row, NESTED_GRADIENTS, variables - 1 - level, slope);
        is_ok = is_ok && isfinite(slope);
    }
    for (int64_t column = 0; column < columns && !is_ok; column++)
        is_valid = is_valid && isfinite(plan.coefficients[column]);
    integer_output(row, STATUSES, 0, is_ok ? ROW_OK : is_valid ? ROW_OVERFLOW : ROW_INVALID);
}

static plane_map map_of(task_row row)
{
    const int64_t *integers = row.task->integers;
    const int64_t *lines = integers + MAP_LINE_COUNTS;
    return (plane_map){.lines = element(row, NESTING_PLAN, 0),
                       .line_counts = {lines[0], lines[1], lines[2]},
                       .degree = row.task->degree,
                       .side_count = integers[MAP_SIDE_COUNT],
                       .coefficients = element(row, COEFFICIENTS, 0),
                       .settings = element(row, NESTING_SETTINGS, 0),
                       .iteration_limit = integers[MAP_ITERATION_LIMIT],
                       .flags = integers[MAP_FLAGS],
                       .tolerance = setting(row, MAP_TOLERANCE)};
}

void REFERENCE(apply_map)(task_row row)
{
    plane_map map = map_of(row);
    pair x = {input(row, COORDINATES, 0), input(row, COORDINATES + 1, 0)};
    pair t = point_in_t(&map, x);
    pair image = image_of(&map, t);
    for (int part = 0; part < 2; part++) {
        real value = part == 0 ? image.x : image.y;
        if (row.task->operands[MAP_IMAGES].element_size == sizeof(float))
            *(float *)element(row, MAP_IMAGES, part) = isnan(value) ? NAN : (float)value;
        else
            output(row, MAP_IMAGES, part, value);
    }
    integer_output(row, STATUSES, 0,
                   !isfinite(x.x) || !isfinite(x.y)           ? ROW_INVALID
                   : isnan(t.x)                               ? ROW_OUT_OF_RANGE
                   : !is_in_region(&map, t, 0)                ? ROW_BEYOND_FOLD
                   : !isfinite(image.x) || !isfinite(image.y) ? ROW_OVERFLOW
                                                              : ROW_OK);
}

void REFERENCE(invert_map)(task_row row)
{
    plane_map map = map_of(row);
    pair target = {input(row, MAP_TARGETS, 0), input(row, MAP_TARGETS + 1, 0)};
    pair guess = {input_or(row, MAP_GUESSES, 0), input_or(row, MAP_GUESSES + 1, 0)};
    inverse_point found = invert_point(&map, target, has(row, MAP_GUESSES) ? &guess : NULL);
    output(row, MAP_SOLUTIONS, 0, found.x.x);
    output(row, MAP_SOLUTIONS, 1, found.x.y);
    output(row, MAP_ERRORS, 0, found.error);
    integer_output(row, MAP_ITERATIONS, 0, found.iterations);
    integer_output(row, STATUSES, 0, found.status);
}
