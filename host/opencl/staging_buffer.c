#include "opencl/transfers.h"

enum {
    SMALLEST_CAPACITY = 64 << 10
};

static size_t padded_bytes(const task *slice, int slot)
{
    return (task_bytes(slice, slot) + DEVICE_ALIGNMENT - 1) / DEVICE_ALIGNMENT * DEVICE_ALIGNMENT;
}

size_t staged_bytes(const task *slice, const placement resident[OPERAND_SLOTS])
{
    size_t bytes = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (slice->operands[slot].data != NULL && resident[slot].buffer == NULL)
            bytes += padded_bytes(slice, slot);
    return bytes;
}

static void release_events(staging_buffer *buffer)
{
    release_event(&buffer->uploaded);
    release_event(&buffer->computed);
    release_event(&buffer->downloaded);
}

void staging_release(session *self, staging_buffer *buffer)
{
    release_events(buffer);
    if (buffer->host != NULL) {
        (void)cl.EnqueueUnmapMemObject(self->uploads, buffer->pinned, buffer->host, 0, NULL, NULL);
        (void)cl.Finish(self->uploads);
    }
    release_buffer(&buffer->pinned);
    release_buffer(&buffer->device[OPERAND_IN]);
    release_buffer(&buffer->device[OPERAND_OUT]);
    buffer->host = NULL;
    buffer->capacity = 0;
}

/* Pinning memory is slow, so a staging buffer grows by doubling and lasts from task to task. */
static cl_int reserve(session *self, staging_buffer *buffer, size_t bytes)
{
    if (bytes <= buffer->capacity)
        return CL_SUCCESS;
    staging_release(self, buffer);
    size_t capacity = (size_t)self->staging_limit;
    while (capacity / 2 >= bytes && capacity / 2 >= SMALLEST_CAPACITY)
        capacity /= 2;
    if (capacity < bytes)
        capacity = bytes;
    if ((int64_t)capacity > self->staging_asked)
        self->staging_asked = (int64_t)capacity;
    cl_int code;
    buffer->device[OPERAND_IN] =
        cl.CreateBuffer(self->device_context, CL_MEM_READ_ONLY, capacity, NULL, &code);
    if (code == CL_SUCCESS)
        buffer->device[OPERAND_OUT] =
            cl.CreateBuffer(self->device_context, CL_MEM_READ_WRITE, capacity, NULL, &code);
    if (code == CL_SUCCESS)
        buffer->pinned = cl.CreateBuffer(
            self->device_context, CL_MEM_READ_WRITE | CL_MEM_ALLOC_HOST_PTR, capacity, NULL, &code);
    if (code == CL_SUCCESS)
        buffer->host =
            cl.EnqueueMapBuffer(self->uploads, buffer->pinned, CL_TRUE, CL_MAP_READ | CL_MAP_WRITE,
                                0, capacity, 0, NULL, NULL, &code);
    if (code == CL_SUCCESS)
        buffer->capacity = capacity;
    return code;
}

static void lay_out(staging_buffer *buffer, const placement resident[OPERAND_SLOTS])
{
    const task *slice = &buffer->slice;
    buffer->bytes[OPERAND_IN] = buffer->bytes[OPERAND_OUT] = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        buffer->places[slot] = resident[slot];
        if (slice->operands[slot].data == NULL || resident[slot].buffer != NULL)
            continue;
        operand_access access = slice->operands[slot].access;
        buffer->places[slot] =
            placement_of_planes(slice, slot, buffer->device[access], buffer->bytes[access]);
        buffer->bytes[access] += padded_bytes(slice, slot);
    }
}

static char *host_side(const staging_buffer *buffer, operand_access access)
{
    return buffer->host + (access == OPERAND_IN ? 0 : buffer->bytes[OPERAND_IN]);
}

static void copy_operands(const session *self, const staging_buffer *buffer, operand_access access)
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const placement *place = &buffer->places[slot];
        if (place->buffer != NULL && place->buffer == buffer->device[access])
            copy_planes(self->context->threads, &buffer->slice, slot,
                        host_side(buffer, access) + place->offset);
    }
}

/* A queue must be flushed before another may wait on its events. */
cl_int staging_send(session *self, staging_buffer *buffer, const task *slice,
                    const placement resident[OPERAND_SLOTS])
{
    cl_int code = reserve(self, buffer, staged_bytes(slice, resident));
    if (code != CL_SUCCESS)
        return code;
    buffer->slice = *slice;
    lay_out(buffer, resident);
    copy_operands(self, buffer, OPERAND_IN);

    buffer->started = clock_seconds();
    if (buffer->bytes[OPERAND_IN] > 0)
        code = cl.EnqueueWriteBuffer(self->uploads, buffer->device[OPERAND_IN], CL_FALSE, 0,
                                     buffer->bytes[OPERAND_IN], host_side(buffer, OPERAND_IN), 0,
                                     NULL, &buffer->uploaded);
    if (code == CL_SUCCESS)
        code = cl.Flush(self->uploads);
    if (code == CL_SUCCESS)
        code = enqueue_slice(self, slice, buffer->places, buffer->uploaded, &buffer->computed);
    if (code == CL_SUCCESS)
        code = cl.Flush(self->kernels);
    if (code != CL_SUCCESS || buffer->bytes[OPERAND_OUT] == 0)
        return code;
    code = cl.EnqueueReadBuffer(self->downloads, buffer->device[OPERAND_OUT], CL_FALSE, 0,
                                buffer->bytes[OPERAND_OUT], host_side(buffer, OPERAND_OUT), 1,
                                &buffer->computed, &buffer->downloaded);
    return code == CL_SUCCESS ? cl.Flush(self->downloads) : code;
}

/* By the device's clock; where that is missing, the host's gives an upper bound. */
static double kernel_seconds(const session *self, const staging_buffer *buffer)
{
    cl_ulong start = 0;
    cl_ulong end = 0;
    cl_event event = buffer->computed;
    if (cl.GetEventProfilingInfo(event, CL_PROFILING_COMMAND_START, sizeof start, &start, NULL) ==
            CL_SUCCESS &&
        cl.GetEventProfilingInfo(event, CL_PROFILING_COMMAND_END, sizeof end, &end, NULL) ==
            CL_SUCCESS &&
        end > start + 1)
        return 1e-9 * (double)(end - start);
    return clock_seconds() -
           (buffer->started > self->last_finish ? buffer->started : self->last_finish);
}

cl_int staging_finish(session *self, staging_buffer *buffer)
{
    if (buffer->computed == NULL)
        return CL_SUCCESS;
    const cl_event steps[] = {buffer->uploaded, buffer->computed, buffer->downloaded};
    cl_event events[3];
    cl_uint count = 0;
    for (int i = 0; i < 3; i++)
        if (steps[i] != NULL)
            events[count++] = steps[i];
    cl_int code = wait_for_chain(events, count);
    if (code != CL_SUCCESS)
        return code;
    note_launch(self, &buffer->slice, kernel_seconds(self, buffer));
    self->last_finish = clock_seconds();
    copy_operands(self, buffer, OPERAND_OUT);
    release_events(buffer);
    return CL_SUCCESS;
}
