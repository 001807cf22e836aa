#include "common/task.h"

#include "common/storage.h"

#include <math.h>
#include <string.h>

void task_element(const task *work, int slot, int64_t outer, int64_t inner, int64_t column,
                  double parts[2])
{
    const char *at = operand_at(&work->operands[slot], outer, inner, column);
    parts[0] = task_read_real(work, at);
    parts[1] =
        task_is_complex(work, slot) ? task_read_real(work, at + real_size(work->precision)) : 0;
}

/* The smallest normal number over the square of the unit roundoff. */
static double clear_of_underflow(precision of)
{
    return smallest_normal(of) * (of == PRECISION_F64 ? 0x1p106 : 0x1p48);
}

static bool halves_exactly(precision of, double end)
{
    return end == 0 || fabs(end) >= 2 * smallest_normal(of);
}

task_mapping mapping_from(precision of, int mapped, double first, double second)
{
    task_mapping mapping = {.offset = first, .scale = second};
    bool is_fit = isfinite(first) && isfinite(second);
    if (mapped == MAPPED_BY_DOMAIN) {
        mapping.offset = sum_with_tail(of, first / 2, second / 2, &mapping.offset_tail);
        mapping.scale = sum_with_tail(of, second / 2, -first / 2, &mapping.scale_tail);
        is_fit = is_fit && halves_exactly(of, first) && halves_exactly(of, second) &&
                 fabs(mapping.scale) >= clear_of_underflow(of);
    }
    return is_fit && mapping.scale != 0 ? mapping : (task_mapping){.scale = NAN};
}

task_mapping task_row_mapping(const task *work, int64_t outer, int64_t inner)
{
    if (work->operands[MAPPING_FIRSTS].data != NULL)
        return mapping_from(work->precision, work->mapped,
                            task_real(work, MAPPING_FIRSTS, outer, inner, 0),
                            task_real(work, MAPPING_SECONDS, outer, inner, 0));
    if (!work->mapped)
        return (task_mapping){.scale = 1};
    return (task_mapping){work->reals[MAP_OFFSET], work->reals[MAP_SCALE],
                          work->reals[MAP_OFFSET_TAIL], work->reals[MAP_SCALE_TAIL]};
}

int kind_of_mapping(task_mapping mapping)
{
    if (mapping.offset_tail != 0 || mapping.scale_tail != 0)
        return MAPPED_BY_DOMAIN;
    return mapping.offset != 0 || mapping.scale != 1 ? MAPPED_BY_SCALE : NOT_MAPPED;
}

/* As floor_for_scale in kernels/arithmetic/mapping.h. */
double mapping_floor(precision of, double scale)
{
    return rounded_to(of, 64 * clear_of_underflow(of) / fmin(1, fabs(scale)));
}

void task_set_mapping(task *work, task_mapping mapping)
{
    work->mapped = kind_of_mapping(mapping);
    work->reals[MAP_OFFSET] = mapping.offset;
    work->reals[MAP_SCALE] = mapping.scale;
    work->reals[MAP_OFFSET_TAIL] = mapping.offset_tail;
    work->reals[MAP_SCALE_TAIL] = mapping.scale_tail;
    work->reals[MAP_FLOOR] = mapping_floor(work->precision, mapping.scale);
}

void task_fill_row(const task *work, int slot, int64_t outer, int64_t inner, double value)
{
    const operand *array = &work->operands[slot];
    for (int64_t column = 0; array->data != NULL && column < array->columns; column++)
        task_write_real(work, operand_at(array, outer, inner, column), value);
}

/* (base + index * width) / divisor, rounded at the same places as in the kernels. */
static double grid_quotient(precision of, const task_grid *grid, int64_t index)
{
    if (of == PRECISION_F64) {
        double numerator = fma((double)index, grid->width, grid->base);
        double x = numerator * grid->reciprocal;
        return fma(fma(x, -grid->divisor, numerator), grid->reciprocal, x);
    }
    float numerator = fmaf((float)index, (float)grid->width, (float)grid->base);
    float x = numerator * (float)grid->reciprocal;
    return fmaf(fmaf(x, (float)-grid->divisor, numerator), (float)grid->reciprocal, x);
}

static int64_t grid_index_of(const task_grid *grid, int64_t outer, int64_t inner)
{
    return grid->first + outer * grid->outer_step + inner * grid->inner_step;
}

static double grid_point(precision of, const task_grid *grid, int64_t outer, int64_t inner)
{
    int64_t index = grid_index_of(grid, outer, inner);
    if (index == 0)
        return grid->low;
    if (index == grid->total - 1)
        return grid->high;
    double x = grid_quotient(of, grid, index);
    double least = grid->low < grid->high ? grid->low : grid->high;
    double greatest = grid->low > grid->high ? grid->low : grid->high;
    x = x > least ? x : least;
    return x < greatest ? x : greatest;
}

void task_point(const task *work, int64_t outer, int64_t inner, double parts[2])
{
    if (work->grids[0].total == 0) {
        task_element(work, POINTS, outer, inner, 0, parts);
        return;
    }
    if (task_has_storage(work)) {
        const task_grid *grid = &work->grids[0];
        double wide[2] = {0};
        float narrow[2] = {0};
        void *point = work->precision == PRECISION_F64 ? (void *)wide : narrow;
        convert_stored(grid->stored, grid_index_of(grid, outer, inner), 1, 1, point);
        for (int part = 0; part < 2; part++)
            parts[part] = real_in(work->precision, point, part);
        return;
    }
    parts[0] = grid_point(work->precision, &work->grids[0], outer, inner);
    parts[1] =
        work->grids[1].total == 0 ? 0 : grid_point(work->precision, &work->grids[1], outer, inner);
}

byte_span stored_span(const horner_points *points)
{
    int64_t before, after;
    stored_reach(points, &before, &after);
    return (byte_span){(char *)points->data - before, (size_t)(before + after)};
}

void task_convert_points(const task *work, int64_t begin, int64_t end, void *converted)
{
    const task_grid *grid = &work->grids[0];
    const int64_t size = (int64_t)horner_type_size(grid->stored->type), line = work->inner_count;
    const bool lines_adjoin = grid->outer_step == line * grid->inner_step;
    for (int64_t row = begin, count; row < end; row += count) {
        count = lines_adjoin ? end - row : smaller(end - row, line - row % line);
        convert_stored(grid->stored, grid_index_of(grid, row / line, row % line), grid->inner_step,
                       count, (char *)converted + (row - begin) * size);
    }
}

void task_adopt_points(task *work, void *converted)
{
    const int64_t size = (int64_t)horner_type_size(work->grids[0].stored->type);
    work->operands[POINTS] = (operand){converted, OPERAND_IN, size, 1, work->inner_count, 1, 0};
    for (int part = 0; part < 2; part++)
        if (work->grids[part].stored != NULL) /* a surface keeps its x in the second */
            work->grids[part] = (task_grid){0};
}

task task_slice(const task *whole, int64_t outer, int64_t outer_count, int64_t inner,
                int64_t inner_count)
{
    task slice = *whole;
    slice.outer_count = outer_count;
    slice.inner_count = inner_count;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (whole->operands[slot].data != NULL)
            slice.operands[slot].data = operand_at(&whole->operands[slot], outer, inner, 0);
    for (int part = 0; part < 2; part++) {
        task_grid *grid = &slice.grids[part];
        grid->first += outer * grid->outer_step + inner * grid->inner_step;
    }
    return slice;
}

bool task_next(const task *whole, int64_t row_limit, task_cursor *cursor, task *slice)
{
    if (cursor->outer >= whole->outer_count || whole->inner_count == 0)
        return false;
    if (row_limit < 1)
        row_limit = 1;
    int64_t inner_count = smaller(row_limit, whole->inner_count - cursor->inner);
    int64_t outer_count = 1;
    if (inner_count == whole->inner_count)
        outer_count = smaller(row_limit / inner_count, whole->outer_count - cursor->outer);
    *slice = task_slice(whole, cursor->outer, outer_count, cursor->inner, inner_count);
    cursor->inner += inner_count;
    if (cursor->inner == whole->inner_count) {
        cursor->inner = 0;
        cursor->outer += outer_count;
    }
    return true;
}

byte_span task_span(const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    const int64_t reaches[] = {(work->outer_count - 1) * array->outer_stride,
                               (work->inner_count - 1) * array->inner_stride,
                               (array->columns - 1) * array->column_stride};
    int64_t lowest = 0;
    int64_t highest = 0;
    for (int axis = 0; axis < 3; axis++)
        *(reaches[axis] < 0 ? &lowest : &highest) += reaches[axis];
    return (byte_span){(char *)array->data + lowest * array->element_size,
                       (size_t)((highest - lowest + 1) * array->element_size)};
}

size_t task_bytes(const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    return (size_t)(array->outer_stride == 0 ? 1 : work->outer_count) *
           (size_t)(array->inner_stride == 0 ? 1 : work->inner_count) *
           (size_t)(array->columns * array->element_size);
}

bool task_is_dense(const task *work, int slot)
{
    return task_span(work, slot).size == task_bytes(work, slot);
}

static real_bits bits_of(precision of, double value)
{
    if (of == PRECISION_F64) {
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        return bits;
    }
    float narrow = (float)value;
    uint32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    return bits;
}

static kernel_grid grid_arguments(precision of, const task_grid *grid)
{
    return (kernel_grid){.total = grid->total,
                         .first = grid->first,
                         .outer_step = grid->outer_step,
                         .inner_step = grid->inner_step,
                         .base = bits_of(of, grid->base),
                         .width = bits_of(of, grid->width),
                         .divisor = bits_of(of, grid->divisor),
                         .reciprocal = bits_of(of, grid->reciprocal),
                         .low = bits_of(of, grid->low),
                         .high = bits_of(of, grid->high)};
}

kernel_arguments task_arguments(const task *work)
{
    kernel_arguments arguments = {.outer_count = work->outer_count,
                                  .inner_count = work->inner_count,
                                  .degree = work->degree,
                                  .basis = work->basis,
                                  .lowest_power = work->lowest_power,
                                  .mapped = work->mapped,
                                  .streaming = work->streaming};
    memcpy(arguments.integers, work->integers, sizeof arguments.integers);
    for (int slot = 0; slot < REAL_SLOTS; slot++)
        arguments.reals[slot] = bits_of(work->precision, work->reals[slot]);
    for (int part = 0; part < 2; part++)
        arguments.grids[part] = grid_arguments(work->precision, &work->grids[part]);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand *array = &work->operands[slot];
        if (array->data == NULL)
            continue;
        arguments.layouts[slot] =
            (kernel_layout){array->outer_stride, array->inner_stride, array->column_stride};
        arguments.element_sizes[slot] = (uint8_t)array->element_size;
    }
    return arguments;
}
