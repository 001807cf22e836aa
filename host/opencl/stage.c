#include "opencl/stage.h"

#include "opencl/planes.h"

static size_t padded_bytes(const task *slice, int slot)
{
    return (task_bytes(slice, slot) + DEVICE_ALIGNMENT - 1) / DEVICE_ALIGNMENT * DEVICE_ALIGNMENT;
}

size_t stage_bytes(const task *slice, const placement resident[OPERAND_SLOTS])
{
    size_t bytes = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (slice->operands[slot].data != NULL && resident[slot].buffer == NULL)
            bytes += padded_bytes(slice, slot);
    return bytes;
}

static void release_events(stage *carrier)
{
    release_event(&carrier->sent);
    release_event(&carrier->computed);
    release_event(&carrier->recalled);
}

void stage_release(session *self, stage *carrier)
{
    release_events(carrier);
    if (carrier->host != NULL) {
        (void)clEnqueueUnmapMemObject(self->copies, carrier->pinned, carrier->host, 0, NULL, NULL);
        (void)clFinish(self->copies);
    }
    release_buffer(&carrier->pinned);
    release_buffer(&carrier->device);
    carrier->host = NULL;
    carrier->capacity = 0;
}

/* Pinning memory is slow, so a stage grows by doubling and lasts from task to task. */
static cl_int reserve(session *self, stage *carrier, size_t bytes)
{
    if (bytes <= carrier->capacity)
        return CL_SUCCESS;
    stage_release(self, carrier);
    size_t capacity = (size_t)self->stage_limit;
    while (capacity / 2 >= bytes)
        capacity /= 2;
    if (capacity < bytes)
        capacity = bytes;
    cl_int code;
    carrier->device =
        clCreateBuffer(self->device_context, CL_MEM_READ_WRITE, capacity, NULL, &code);
    if (code == CL_SUCCESS)
        carrier->pinned = clCreateBuffer(
            self->device_context, CL_MEM_READ_WRITE | CL_MEM_ALLOC_HOST_PTR, capacity, NULL, &code);
    if (code == CL_SUCCESS)
        carrier->host =
            clEnqueueMapBuffer(self->copies, carrier->pinned, CL_TRUE, CL_MAP_READ | CL_MAP_WRITE,
                               0, capacity, 0, NULL, NULL, &code);
    if (code == CL_SUCCESS)
        carrier->capacity = capacity;
    return code;
}

static void lay_out(stage *carrier, operand_access access)
{
    const task *slice = &carrier->slice;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand *array = &slice->operands[slot];
        if (array->data == NULL || array->access != access || carrier->places[slot].buffer != NULL)
            continue;
        carrier->places[slot] = placement_of_planes(slice, slot, carrier->device, carrier->bytes);
        carrier->bytes += padded_bytes(slice, slot);
    }
}

static void copy_operands(const session *self, const stage *carrier, operand_access access)
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const placement *place = &carrier->places[slot];
        if (place->buffer != NULL && place->buffer == carrier->device &&
            carrier->slice.operands[slot].access == access)
            copy_planes(self->context->threads, &carrier->slice, slot,
                        carrier->host + place->offset);
    }
}

/* A queue must be flushed before another may wait on its events. */
cl_int stage_send(session *self, stage *carrier, const task *slice,
                  const placement resident[OPERAND_SLOTS])
{
    cl_int code = reserve(self, carrier, stage_bytes(slice, resident));
    if (code != CL_SUCCESS)
        return code;
    carrier->slice = *slice;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        carrier->places[slot] = resident[slot];
    carrier->bytes = 0;
    lay_out(carrier, OPERAND_IN);
    carrier->input_bytes = carrier->bytes;
    lay_out(carrier, OPERAND_OUT);
    copy_operands(self, carrier, OPERAND_IN);

    carrier->started = clock_seconds();
    if (carrier->input_bytes > 0)
        code = clEnqueueWriteBuffer(self->copies, carrier->device, CL_FALSE, 0,
                                    carrier->input_bytes, carrier->host, 0, NULL, &carrier->sent);
    if (code == CL_SUCCESS)
        code = clFlush(self->copies);
    if (code == CL_SUCCESS)
        code = enqueue_slice(self, slice, carrier->places, carrier->sent, &carrier->computed);
    return code == CL_SUCCESS ? clFlush(self->kernels) : code;
}

cl_int stage_recall(session *self, stage *carrier)
{
    size_t first = carrier->input_bytes;
    if (carrier->bytes == first)
        return CL_SUCCESS;
    cl_int code =
        clEnqueueReadBuffer(self->copies, carrier->device, CL_FALSE, first, carrier->bytes - first,
                            carrier->host + first, 1, &carrier->computed, &carrier->recalled);
    return code == CL_SUCCESS ? clFlush(self->copies) : code;
}

/* By the device's clock; where that is missing, the host's gives an upper bound. */
static double kernel_seconds(const session *self, const stage *carrier)
{
    cl_ulong start = 0;
    cl_ulong end = 0;
    cl_event event = carrier->computed;
    if (clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_START, sizeof start, &start, NULL) ==
            CL_SUCCESS &&
        clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_END, sizeof end, &end, NULL) ==
            CL_SUCCESS &&
        end > start + 1)
        return 1e-9 * (double)(end - start);
    return clock_seconds() -
           (carrier->started > self->last_finish ? carrier->started : self->last_finish);
}

cl_int stage_finish(session *self, stage *carrier)
{
    const cl_event steps[] = {carrier->sent, carrier->computed, carrier->recalled};
    cl_event events[3];
    cl_uint count = 0;
    for (int i = 0; i < 3; i++)
        if (steps[i] != NULL)
            events[count++] = steps[i];
    cl_int code = wait_for_chain(events, count);
    if (code != CL_SUCCESS)
        return code;
    note_launch(self, &carrier->slice, kernel_seconds(self, carrier));
    self->last_finish = clock_seconds();
    copy_operands(self, carrier, OPERAND_OUT);
    release_events(carrier);
    return CL_SUCCESS;
}
