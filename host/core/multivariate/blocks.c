#include "core/multivariate/blocks.h"

#include "common/sized_struct.h"
#include "core/grid.h"
#include "kernels/multivariate/interface.h"

#include <inttypes.h>

enum {
    MOST_AXIS_VALUES = 1 << 16, /* that a block stores for one variable */
    SHORT_LINE = 32             /* would leave most of a tile idle */
};

horner_points axis_array(horner_type type, const horner_axis *axis)
{
    horner_points array = horner_array(type, axis->data, axis->count);
    array.stride = axis->stride;
    return array;
}

static horner_status check_axis(horner_context *context, const char *what,
                                const horner_coordinates *points, const horner_axis *axis)
{
    if (points->is_grid && axis->data == NULL && axis->count > 0) {
        horner_points even = horner_linear_grid(points->type, axis->low, axis->high, axis->count);
        task_grid unused;
        return plan_grid(context, precision_of(points->type), &even.grid, &unused);
    }
    horner_points array = axis_array(points->type, axis);
    horner_points checked;
    int64_t count = 0;
    return read_points(context, what, &array, &checked, &count);
}

static bool is_unset(const horner_axis *axis)
{
    return axis->data == NULL && axis->count == 0;
}

static horner_status count_grid(horner_context *context, const char *what, int variables,
                                horner_coordinates *own)
{
    int64_t total = 1;
    for (int v = 0; v < variables; v++) {
        if ((double)total * (double)own->axes[v].count >= 0x1p62)
            return fail(context, HORNER_ERROR_LIMIT, "%s: the grid has 2^62 points or more", what);
        total *= own->axes[v].count;
    }
    if (own->first < 0 || own->first > total || own->count < 0 || own->count > total - own->first)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: `first` and `count` reach outside the grid's %" PRId64 " points", what,
                    total);
    own->count = own->count != 0 ? own->count : total - own->first;
    return HORNER_OK;
}

horner_status read_coordinates(horner_context *context, const char *what,
                               const horner_coordinates *given, int variables,
                               horner_coordinates *own)
{
    if (given == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: NULL", what);
    horner_status status = read_struct(context, what, given, own);
    if (status == HORNER_OK && own->type != HORNER_F64 && own->type != HORNER_F32)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the type must be real", what);
    for (int v = 0; v < HORNER_MAX_VARIABLES && status == HORNER_OK; v++) {
        if (v >= variables && own->axes[v].count != 0)
            return fail(context, HORNER_ERROR_ARGUMENT, "%s: more axes than the %d variables", what,
                        variables);
        if (v < variables && is_unset(&own->axes[v]) != is_unset(&own->axes[0]))
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "%s: each of the %d variables needs an axis", what, variables);
        status = check_axis(context, what, own, &own->axes[v]);
    }
    if (status != HORNER_OK || own->is_grid)
        return status == HORNER_OK ? count_grid(context, what, variables, own) : status;
    if (own->first != 0 || own->count != 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: `first` and `count` are for a grid", what);
    own->count = 1;
    for (int v = 0; v < variables; v++) {
        int64_t count = own->axes[v].count;
        if (count != 1 && own->count != 1 && count != own->count)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "%s: one axis has %" PRId64 " values, and another %" PRId64, what,
                        own->count, count);
        own->count = count != 1 ? count : own->count;
    }
    return HORNER_OK;
}

void block_output(job *block, int64_t first_row, int slot, horner_output output,
                  int64_t element_size, int64_t columns, bool needed)
{
    job_output(block, slot, output_after(output, first_row, element_size, columns), element_size,
               columns, needed);
}

typedef struct block_walk {
    horner_context *context;
    const horner_polynomials *coefficients;
    const horner_coordinates *points;
    int variables;
    horner_pairing pairing;
    block_function *run;
    const void *settings;
    char *values; /* MOST_AXIS_VALUES reals for each variable */
} block_walk;

static horner_status run_scattered(const block_walk *walk)
{
    const horner_coordinates *points = walk->points;
    int longest = 0;
    while (points->axes[longest].count != points->count)
        longest++;
    horner_points array = axis_array(points->type, &points->axes[longest]);
    job block;
    horner_status status =
        job_begin(&block, walk->context, walk->coefficients, &array, walk->pairing, 0);
    block.task.operands[POINTS] = (operand){0};
    for (int v = 0; v < walk->variables && status == HORNER_OK; v++) {
        array = axis_array(points->type, &points->axes[v]);
        status =
            job_input(&block, COORDINATES + v, "points", &array, points->count, block.point_steps);
    }
    return status == HORNER_OK ? walk->run(&block, 0, walk->settings) : status;
}

/* Stores the values of one variable at the indices (first + i) / period mod the axis's count. */
static horner_status store_axis(const block_walk *walk, int variable, int64_t first, int64_t count,
                                int64_t period, horner_points *stored)
{
    const horner_axis *axis = &walk->points->axes[variable];
    horner_type type = walk->points->type;
    task source = {.precision = precision_of(type), .outer_count = 1, .inner_count = axis->count};
    int64_t size = real_size(source.precision);
    horner_points given = axis->data != NULL
                              ? axis_array(type, axis)
                              : horner_linear_grid(type, axis->low, axis->high, axis->count);
    horner_status status = place_points(walk->context, &given, (axis_steps){0, 1},
                                        &source.operands[POINTS], source.grids);
    if (status == HORNER_OK && axis->data != NULL)
        status = engine_read(walk->context, &source, POINTS);
    char *values = walk->values + size * MOST_AXIS_VALUES * variable;
    for (int64_t i = 0; i < count && status == HORNER_OK; i++) {
        double parts[2];
        task_point(&source, 0, (first + i) / period % axis->count, parts);
        task_write_real(&source, values + i * size, parts[0]);
    }
    *stored = horner_array(type, values, count);
    return status;
}

/* `lines` lines of `length` points, from the grid's point `first` on. */
typedef struct grid_block {
    int64_t first, lines, length;
    int64_t first_row, first_polynomial;
    bool has_own_polynomials; /* one for each point */
} grid_block;

static horner_status run_grid_block(const block_walk *walk, grid_block part)
{
    const horner_axis *axes = walk->points->axes;
    int last = walk->variables - 1;
    horner_polynomials one = *walk->coefficients;
    one.count = 1;
    one.coefficients = (const char *)one.coefficients +
                       part.first_polynomial * one.stride * (int64_t)horner_type_size(one.type);
    horner_points values;
    job block;
    horner_status status = store_axis(walk, last, part.first, part.length, 1, &values);
    if (status == HORNER_OK)
        status = job_begin(&block, walk->context, &one, &values, HORNER_EVERY, 0);
    if (status != HORNER_OK)
        return status;
    bool swaps = part.length < SHORT_LINE && part.lines > part.length;
    axis_steps along = {swaps, !swaps};
    axis_steps across = {!swaps, swaps};
    block.task.outer_count = swaps ? part.length : part.lines;
    block.task.inner_count = swaps ? part.lines : part.length;
    block.row_steps = swaps ? (axis_steps){1, part.length} : (axis_steps){part.length, 1};
    block.task.operands[POINTS] = (operand){0};
    if (part.has_own_polynomials) {
        block.task.operands[COEFFICIENTS].outer_stride = block.row_steps.outer * one.stride;
        block.task.operands[COEFFICIENTS].inner_stride = block.row_steps.inner * one.stride;
    }
    status = job_input(&block, COORDINATES + last, "points", &values, part.length, along);
    int64_t period = 1;
    for (int v = last - 1; v >= 0 && status == HORNER_OK; period *= axes[v--].count) {
        status = store_axis(walk, v, part.first / axes[last].count, part.lines, period, &values);
        if (status == HORNER_OK)
            status = job_input(&block, COORDINATES + v, "points", &values, part.lines, across);
    }
    return status == HORNER_OK ? walk->run(&block, part.first_row, walk->settings) : status;
}

/* Covers `count` points from part.first on. */
static horner_status run_grid_range(const block_walk *walk, grid_block part, int64_t count)
{
    int64_t width = walk->points->axes[walk->variables - 1].count;
    horner_status status = HORNER_OK;
    while (count > 0 && status == HORNER_OK) {
        part.length = smaller(smaller(count, width - part.first % width), MOST_AXIS_VALUES);
        part.lines = part.length == width ? smaller(count / width, MOST_AXIS_VALUES) : 1;
        status = run_grid_block(walk, part);
        int64_t done = part.lines * part.length;
        part.first += done;
        part.first_row += done;
        part.first_polynomial += part.has_own_polynomials ? done : 0;
        count -= done;
        if (status == HORNER_OK && count > 0 && is_interrupted(walk->context))
            status = fail_interrupted(walk->context);
    }
    return status;
}

static horner_status run_grid(const block_walk *walk)
{
    int64_t polynomials = walk->coefficients->count;
    int64_t points = walk->points->count;
    bool is_paired = walk->pairing == HORNER_PAIR && polynomials != 1;
    int64_t rows = is_paired ? points : polynomials * points;
    int64_t run = is_paired ? polynomials : points;
    horner_status status = HORNER_OK;
    for (int64_t row = 0; row < rows && status == HORNER_OK; row += run) {
        grid_block start = {.first = walk->points->first + (is_paired ? row : 0),
                            .first_row = row,
                            .first_polynomial = is_paired ? 0 : row / run,
                            .has_own_polynomials = is_paired};
        status = run_grid_range(walk, start, run);
    }
    return status;
}

horner_status run_in_blocks(horner_context *context, const horner_polynomials *coefficients,
                            const horner_coordinates *points, int variables, horner_pairing pairing,
                            block_function *run, const void *settings)
{
    block_walk walk = {context, coefficients, points, variables, pairing, run, settings, NULL};
    if (pairing == HORNER_PAIR_RUNS)
        return fail(context, HORNER_ERROR_ARGUMENT, "several variables take no HORNER_PAIR_RUNS");
    if (!points->is_grid)
        return run_scattered(&walk);
    horner_status status =
        check_paired_counts(context, pairing, coefficients->count, points->count);
    if (status != HORNER_OK)
        return status;
    walk.values = scratch_take(context, sizeof(double) * MOST_AXIS_VALUES * (size_t)variables);
    if (walk.values == NULL)
        return fail_memory(context);
    status = run_grid(&walk);
    scratch_return(context, walk.values);
    return status;
}
