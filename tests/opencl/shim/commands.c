/* Queues, buffers, commands and their events. */
#include "kernels/interface.h"
#include "opencl/shim/wrapping.h"

#include <stdlib.h>

enum {
    MOST_QUEUES = 16,
    MOST_LAUNCHES = 8
};

typedef struct launch {
    cl_event event; /* NULL for a free entry */
    double seconds; /* on the simulated clock */
    bool is_awaited;
} launch;

/* A queue has an entry for each reference. */
static struct queue_entry {
    cl_command_queue queue;
    const shim_device *device;
} queues[MOST_QUEUES];
static cl_command_queue kernel_queue, upload_queue;
static launch launches[MOST_LAUNCHES];
static int64_t next_rows;
static cl_event failed_event;

static struct queue_entry *find_queue(cl_command_queue queue)
{
    for (int i = 0; i < MOST_QUEUES; i++)
        if (queues[i].queue == queue)
            return &queues[i];
    abort();
}

static launch *find_launch(cl_event event)
{
    for (int i = 0; i < MOST_LAUNCHES; i++)
        if (launches[i].event == event)
            return &launches[i];
    return NULL;
}

static void raise_to(int64_t *most, int64_t value)
{
    *most = value > *most ? value : *most;
}

static bool has_failed_event(cl_uint count, const cl_event *events)
{
    for (cl_uint i = 0; i < count; i++)
        if (events[i] == failed_event)
            return true;
    return false;
}

/* Whether the driver is to run a command; if not, *code is the answer. Allocation is lazy, so this
 * is where memory runs out. A command that waits for a failed one runs, as OpenCL allows. */
static bool admit(const char *call, cl_command_queue queue, cl_event *event, cl_int *code)
{
    *code = next_fault(call);
    if (*code != CL_SUCCESS && shim_order.fault == LATE_FAULT && event != NULL) {
        *code = DRIVER(clEnqueueMarkerWithWaitList)(queue, 0, NULL, event);
        failed_event = note_made(*event);
        return false;
    }
    if (shim_order.memory_bytes != 0 && shim_seen.live_bytes > shim_order.memory_bytes)
        *code = CL_MEM_OBJECT_ALLOCATION_FAILURE;
    return *code == CL_SUCCESS;
}

static cl_int enqueued(cl_int code, cl_event *event)
{
    if (code == CL_SUCCESS && event != NULL)
        note_made(*event);
    return code;
}

WRAP(cl_command_queue, clCreateCommandQueue, cl_context context, cl_device_id device,
     cl_command_queue_properties properties, cl_int *code)
{
    *code = next_fault("clCreateCommandQueue");
    if (*code != CL_SUCCESS)
        return NULL;
    cl_command_queue made =
        DRIVER(clCreateCommandQueue)(context, driver_device(), properties, code);
    if (properties & CL_QUEUE_PROFILING_ENABLE)
        kernel_queue = made;
    *find_queue(NULL) = (struct queue_entry){made, (const shim_device *)device};
    return note_made(made);
}

WRAP(cl_int, clGetCommandQueueInfo, cl_command_queue queue, cl_command_queue_info question,
     size_t room, void *answer, size_t *size)
{
    cl_int code = next_fault("clGetCommandQueueInfo");
    if (code == CL_SUCCESS)
        code = DRIVER(clGetCommandQueueInfo)(queue, question, room, answer, size);
    if (question == CL_QUEUE_DEVICE)
        *(cl_device_id *)answer = (cl_device_id)find_queue(queue)->device;
    return code;
}

WRAP(cl_int, clRetainCommandQueue, cl_command_queue queue)
{
    cl_int code = next_fault("clRetainCommandQueue");
    if (code != CL_SUCCESS)
        return code;
    *find_queue(NULL) = *find_queue(note_made(queue));
    return DRIVER(clRetainCommandQueue)(queue);
}

WRAP(cl_int, clReleaseCommandQueue, cl_command_queue queue)
{
    shim_seen.live_objects--;
    find_queue(queue)->queue = NULL;
    return DRIVER(clReleaseCommandQueue)(queue);
}

WRAP(cl_int, clFlush, cl_command_queue queue)
{
    cl_int code = next_fault("clFlush");
    return code != CL_SUCCESS ? code : DRIVER(clFlush)(queue);
}

WRAP(cl_int, clFinish, cl_command_queue queue)
{
    cl_int code = next_fault("clFinish");
    return code != CL_SUCCESS ? code : DRIVER(clFinish)(queue);
}

void finish_queues(void)
{
    for (int i = 0; i < MOST_QUEUES; i++)
        if (queues[i].queue != NULL)
            (void)DRIVER(clFinish)(queues[i].queue);
}

static bool refuses_memory(cl_mem_flags flags, size_t size, const void *host)
{
    bool is_read_only = (uintptr_t)shim_order.read_only_memory - (uintptr_t)host < size;
    bool promises = (flags & CL_MEM_READ_ONLY) != 0 &&
                    (flags & (CL_MEM_HOST_NO_ACCESS | CL_MEM_HOST_READ_ONLY)) != 0;
    return host != NULL && (shim_order.refuses_host_memory || (is_read_only && !promises));
}

WRAP(cl_mem, clCreateBuffer, cl_context context, cl_mem_flags flags, size_t size, void *host,
     cl_int *code)
{
    *code =
        refuses_memory(flags, size, host) ? CL_OUT_OF_HOST_MEMORY : next_fault("clCreateBuffer");
    if (*code != CL_SUCCESS)
        return NULL;
    cl_mem buffer = DRIVER(clCreateBuffer)(context, flags, size, host, code);
    shim_seen.live_bytes += buffer == NULL ? 0 : (int64_t)size;
    raise_to(&shim_seen.most_live_bytes, shim_seen.live_bytes);
    return note_made(buffer);
}

WRAP(cl_int, clGetMemObjectInfo, cl_mem buffer, cl_mem_info question, size_t room, void *answer,
     size_t *size)
{
    cl_int code = next_fault("clGetMemObjectInfo");
    return code != CL_SUCCESS ? code
                              : DRIVER(clGetMemObjectInfo)(buffer, question, room, answer, size);
}

static int64_t size_of(cl_mem buffer)
{
    size_t size = 0;
    (void)DRIVER(clGetMemObjectInfo)(buffer, CL_MEM_SIZE, sizeof size, &size, NULL);
    return (int64_t)size;
}

WRAP(cl_int, clRetainMemObject, cl_mem buffer)
{
    cl_int code = next_fault("clRetainMemObject");
    if (code != CL_SUCCESS)
        return code;
    shim_seen.live_bytes += size_of(note_made(buffer));
    return DRIVER(clRetainMemObject)(buffer);
}

WRAP(cl_int, clReleaseMemObject, cl_mem buffer)
{
    shim_seen.live_bytes -= size_of(buffer);
    shim_seen.live_objects--;
    return DRIVER(clReleaseMemObject)(buffer);
}

WRAP(cl_int, clEnqueueWriteBuffer, cl_command_queue queue, cl_mem buffer, cl_bool blocks,
     size_t offset, size_t size, const void *from, cl_uint count, const cl_event *after,
     cl_event *event)
{
    cl_int code;
    if (!admit("clEnqueueWriteBuffer", queue, event, &code))
        return code;
    shim_seen.bytes_sent += (int64_t)size;
    shim_seen.seconds += shim_order.byte_seconds * (double)size;
    upload_queue = queue;
    shim_seen.copies_beside_kernels += !blocks && queue != kernel_queue;
    return enqueued(DRIVER(clEnqueueWriteBuffer)(queue, buffer, blocks, offset, size, from, count,
                                                 after, event),
                    event);
}

WRAP(cl_int, clEnqueueReadBuffer, cl_command_queue queue, cl_mem buffer, cl_bool blocks,
     size_t offset, size_t size, void *to, cl_uint count, const cl_event *after, cl_event *event)
{
    cl_int code;
    if (!admit("clEnqueueReadBuffer", queue, event, &code))
        return code;
    if (blocks && has_failed_event(count, after))
        return CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST;
    shim_seen.bytes_fetched += (int64_t)size;
    shim_seen.seconds += shim_order.byte_seconds * (double)size;
    shim_seen.copies_beside_kernels += !blocks && queue != kernel_queue && queue != upload_queue;
    return enqueued(
        DRIVER(clEnqueueReadBuffer)(queue, buffer, blocks, offset, size, to, count, after, event),
        event);
}

WRAP(void *, clEnqueueMapBuffer, cl_command_queue queue, cl_mem buffer, cl_bool blocks,
     cl_map_flags flags, size_t offset, size_t size, cl_uint count, const cl_event *after,
     cl_event *event, cl_int *code)
{
    if (!admit("clEnqueueMapBuffer", queue, event, code))
        return NULL;
    shim_seen.bytes_sent += flags == CL_MAP_WRITE_INVALIDATE_REGION ? (int64_t)size : 0;
    shim_seen.bytes_fetched += flags == CL_MAP_READ && blocks ? (int64_t)size : 0;
    void *mapped = DRIVER(clEnqueueMapBuffer)(queue, buffer, blocks, flags, offset, size, count,
                                              after, event, code);
    enqueued(*code, event);
    return mapped;
}

WRAP(cl_int, clEnqueueUnmapMemObject, cl_command_queue queue, cl_mem buffer, void *mapped,
     cl_uint count, const cl_event *after, cl_event *event)
{
    cl_int code;
    if (!admit("clEnqueueUnmapMemObject", queue, event, &code))
        return code;
    return enqueued(DRIVER(clEnqueueUnmapMemObject)(queue, buffer, mapped, count, after, event),
                    event);
}

WRAP(cl_int, clSetKernelArg, cl_kernel kernel, cl_uint index, size_t size, const void *value)
{
    cl_int code = next_fault("clSetKernelArg");
    if (code != CL_SUCCESS || index != 0)
        return code != CL_SUCCESS ? code : DRIVER(clSetKernelArg)(kernel, index, size, value);
    kernel_arguments arguments = *(const kernel_arguments *)value;
    next_rows = arguments.outer_count * arguments.inner_count;
    for (int slot = 0; arguments.inner_count > 1 && slot < OPERAND_SLOTS; slot++)
        raise_to(&shim_seen.widest_stride, llabs(arguments.layouts[slot].inner_stride));
    arguments.degree -= shim_order.drops_leading_term && arguments.degree > 1;
    return DRIVER(clSetKernelArg)(kernel, index, size, &arguments);
}

WRAP(cl_int, clEnqueueNDRangeKernel, cl_command_queue queue, cl_kernel kernel, cl_uint dimensions,
     const size_t *offset, const size_t *global, const size_t *local, cl_uint count,
     const cl_event *after, cl_event *event)
{
    cl_int code;
    if (!admit("clEnqueueNDRangeKernel", queue, event, &code))
        return code;
    code = shim_order.skips_kernels && next_rows > 0
               ? DRIVER(clEnqueueMarkerWithWaitList)(queue, count, after, event)
               : DRIVER(clEnqueueNDRangeKernel)(queue, kernel, dimensions, offset, global, local,
                                                count, after, event);
    int64_t groups = (int64_t)(*global / *local);
    if (next_rows > 0 && (shim_seen.fewest_groups == 0 || groups < shim_seen.fewest_groups))
        shim_seen.fewest_groups = groups;
    double own_pace = find_queue(queue)->device->row_seconds;
    double seconds = (own_pace > 0 ? own_pace : shim_order.row_seconds) * (double)next_rows;
    shim_seen.seconds += seconds;
    launch *entry = find_launch(NULL);
    if (code != CL_SUCCESS || entry == NULL)
        abort();
    *entry = (launch){*event, seconds, false};
    int64_t in_flight = 0;
    for (int i = 0; i < MOST_LAUNCHES; i++)
        in_flight += launches[i].event != NULL && !launches[i].is_awaited;
    raise_to(&shim_seen.most_launches_in_flight, in_flight);
    raise_to(&shim_seen.most_launch_rows, next_rows);
    shim_seen.launches++;
    kernel_queue = queue;
    return enqueued(code, event);
}

WRAP(cl_int, clWaitForEvents, cl_uint count, const cl_event *events)
{
    cl_int code = next_fault("clWaitForEvents");
    if (code == CL_SUCCESS)
        code = DRIVER(clWaitForEvents)(count, events);
    for (cl_uint i = 0; i < count; i++) {
        launch *entry = find_launch(events[i]);
        if (entry != NULL)
            entry->is_awaited = true;
    }
    return has_failed_event(count, events) ? CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST : code;
}

WRAP(cl_int, clGetEventProfilingInfo, cl_event event, cl_profiling_info question, size_t room,
     void *answer, size_t *size)
{
    cl_int code = next_fault("clGetEventProfilingInfo");
    if (code == CL_SUCCESS)
        code = DRIVER(clGetEventProfilingInfo)(event, question, room, answer, size);
    const launch *entry = find_launch(event);
    if (entry != NULL && entry->seconds > 0)
        *(cl_ulong *)answer =
            question == CL_PROFILING_COMMAND_END ? (cl_ulong)(1e9 * entry->seconds) : 0;
    return code;
}

WRAP(cl_int, clReleaseEvent, cl_event event)
{
    launch *entry = find_launch(event);
    if (entry != NULL)
        entry->event = NULL;
    if (event == failed_event)
        failed_event = NULL;
    shim_seen.live_objects--;
    return DRIVER(clReleaseEvent)(event);
}
