#include "opencl/transfers.h"

#include "common/parallel.h"

#include <string.h>

enum {
    /* So few rows stay in the cache while their columns are picked out. */
    BLOCK_ROWS = 512,
    BYTES_WORTH_A_THREAD = 1 << 18
};

typedef struct repacking {
    const operand *given;
    operand planes;
    int64_t inner_count; /* of distinct rows */
} repacking;

static int64_t distinct(int64_t count, int64_t stride)
{
    return stride == 0 ? 1 : count;
}

placement placement_of_planes(const task *work, int slot, cl_mem buffer, size_t offset)
{
    const operand *array = &work->operands[slot];
    int64_t inner_count = distinct(work->inner_count, array->inner_stride);
    return (placement){.buffer = buffer,
                       .offset = (int64_t)offset,
                       .outer_stride = array->outer_stride == 0 ? 0 : inner_count,
                       .inner_stride = array->inner_stride == 0 ? 0 : 1,
                       .column_stride =
                           distinct(work->outer_count, array->outer_stride) * inner_count};
}

static inline void copy_strided(char *to, int64_t to_stride, const char *from, int64_t from_stride,
                                int64_t count, int64_t size)
{
    for (int64_t i = 0; i < count; i++)
        memcpy(to + i * to_stride * size, from + i * from_stride * size, (size_t)size);
}

/* Constant sizes let the compiler turn each copy into a move. */
static void copy_run(char *to, int64_t to_stride, const char *from, int64_t from_stride,
                     int64_t count, int64_t size)
{
    if (to_stride == 1 && from_stride == 1)
        memcpy(to, from, (size_t)(count * size));
    else if (size == 8)
        copy_strided(to, to_stride, from, from_stride, count, 8);
    else if (size == 4)
        copy_strided(to, to_stride, from, from_stride, count, 4);
    else if (size == 16)
        copy_strided(to, to_stride, from, from_stride, count, 16);
    else
        copy_strided(to, to_stride, from, from_stride, count, size);
}

static void copy_rows(void *shared, int64_t begin, int64_t end)
{
    const repacking *self = shared;
    bool inward = self->given->access == OPERAND_IN;
    const operand *to = inward ? &self->planes : self->given;
    const operand *from = inward ? self->given : &self->planes;
    while (begin < end) {
        int64_t outer = begin / self->inner_count;
        int64_t inner = begin % self->inner_count;
        int64_t count = smaller(smaller(end - begin, self->inner_count - inner), BLOCK_ROWS);
        for (int64_t column = 0; column < to->columns; column++)
            copy_run(operand_at(to, outer, inner, column), to->inner_stride,
                     operand_at(from, outer, inner, column), from->inner_stride, count,
                     to->element_size);
        begin += count;
    }
}

void copy_planes(int threads, const task *work, int slot, void *planes)
{
    const operand *array = &work->operands[slot];
    placement layout = placement_of_planes(work, slot, NULL, 0);
    repacking job = {array, *array, distinct(work->inner_count, array->inner_stride)};
    job.planes.data = planes;
    job.planes.outer_stride = layout.outer_stride;
    job.planes.inner_stride = layout.inner_stride;
    job.planes.column_stride = layout.column_stride;
    /* One row, such as a table, is copied along its columns. */
    if (layout.column_stride == 1 && array->access == OPERAND_IN) {
        copy_run(planes, 1, array->data, array->column_stride, array->columns, array->element_size);
        return;
    }
    int64_t grain = BYTES_WORTH_A_THREAD / (array->columns * array->element_size) + BLOCK_ROWS;
    parallel_for(threads, layout.column_stride, grain, copy_rows, &job);
}

cl_int exchange_planes(session *self, const task *work, int slot, cl_mem buffer)
{
    bool is_input = work->operands[slot].access == OPERAND_IN;
    cl_int code;
    void *planes = cl.EnqueueMapBuffer(self->kernels, buffer, CL_TRUE,
                                       is_input ? CL_MAP_WRITE_INVALIDATE_REGION : CL_MAP_READ, 0,
                                       task_bytes(work, slot), 0, NULL, NULL, &code);
    if (code != CL_SUCCESS)
        return code;
    copy_planes(self->context->threads, work, slot, planes);
    cl_event unmapped = NULL;
    code = cl.EnqueueUnmapMemObject(self->kernels, buffer, planes, 0, NULL, &unmapped);
    return conclude_command(self, code, &unmapped);
}

cl_int make_planes(session *self, const task *work, int slot, cl_mem *buffer)
{
    bool is_input = work->operands[slot].access == OPERAND_IN;
    cl_int code;
    *buffer = cl.CreateBuffer(self->device_context, is_input ? CL_MEM_READ_ONLY : CL_MEM_READ_WRITE,
                              task_bytes(work, slot), NULL, &code);
    if (code == CL_SUCCESS && is_input)
        code = exchange_planes(self, work, slot, *buffer);
    if (code != CL_SUCCESS)
        release_buffer(buffer);
    return code;
}
