#include "common/task.h"

#include <string.h>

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

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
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
                                  .mapped = work->mapped,
                                  .streaming = work->streaming};
    memcpy(arguments.integers, work->integers, sizeof arguments.integers);
    for (int slot = 0; slot < REAL_SLOTS; slot++)
        arguments.reals[slot] = bits_of(work->precision, work->reals[slot]);
    for (int part = 0; part < 2; part++)
        arguments.grids[part] = grid_arguments(work->precision, &work->grids[part]);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand *array = &work->operands[slot];
        if (array->data != NULL)
            arguments.layouts[slot] = (kernel_layout){0, array->outer_stride, array->inner_stride,
                                                      array->column_stride, array->element_size};
    }
    return arguments;
}
