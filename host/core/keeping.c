/* The entry points by which arrays stay on the device: horner_keep and its companions, and those of
 * <horner/opencl.h>. */
#include "common/sized_struct.h"
#include "core/job.h"

#include <horner/opencl.h>

horner_status horner_keep(horner_context *context, const void *data, size_t bytes)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (data == NULL || bytes == 0)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "the range is empty"));
    return call_end(&started, engine_keep(context, (byte_span){(char *)data, bytes}));
}

horner_status horner_fetch(horner_context *context, void *data, size_t bytes)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_status status = check_host_memory(context, data);
    if (status == HORNER_OK)
        status = engine_fetch(context, (byte_span){data, bytes});
    return call_end(&started, status);
}

horner_status horner_changed(horner_context *context, const void *data, size_t bytes)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    byte_span range = {(char *)data, bytes};
    horner_status status = check_host_memory(context, data);
    if (status == HORNER_OK)
        status = check_buffer_use(context, engine_lazy_device(context), range, OPERAND_IN);
    if (status == HORNER_OK)
        engine_changed(context, range);
    return call_end(&started, status);
}

static horner_status release_range(horner_context *context, const void *data)
{
    const kept_range *kept = range_at_address(engine_lazy_device(context), data);
    if (check_host_memory(context, data) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    if (kept == NULL || kept->range.begin != data)
        return fail(context, HORNER_ERROR_ARGUMENT, "no kept range starts at that address");
    horner_status status = engine_fetch(context, kept->range);
    engine_release(context, data);
    return status;
}

horner_status horner_release(horner_context *context, const void *data)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, release_range(context, data));
}

static horner_status use_queue(horner_context *context, const horner_context_options *given,
                               void *queue)
{
    horner_context_options options;
    if (read_struct(context, "context options", given, &options) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    if (options.backend > HORNER_BACKEND_OPENCL || options.device != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the queue chooses the device, so the options may name no other backend and no "
                    "device");
    if (queue == NULL && opencl_backend.adopt != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "queue: NULL");
    return engine_use_queue(context, queue);
}

horner_status horner_create_on_queue(const horner_context_options *options,
                                     struct _cl_command_queue *queue, horner_context **context)
{
    horner_status status = horner_create(options, context);
    if (status != HORNER_OK)
        return status;
    status = use_queue(*context, options, queue);
    if (status != HORNER_OK)
        engine_close(*context);
    return status;
}

static horner_status find_address(horner_context *context, void *buffer, size_t offset,
                                  void **address)
{
    if (address == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "address: NULL");
    *address = NULL;
    if (context->queue == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "only a context from horner_create_on_queue takes OpenCL buffers");
    if (buffer == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "buffer: NULL");
    byte_span range;
    horner_status status = device_adopt(context, engine_lazy_device(context), buffer, &range);
    if (status != HORNER_OK)
        return status;
    if (offset > range.size)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the buffer is too small: it has %zu bytes, and the offset is %zu", range.size,
                    offset);
    *address = range.begin + offset;
    return HORNER_OK;
}

/* These two move no data, so they do not wait for the queue as other calls do. */

horner_status horner_buffer_address(horner_context *context, struct _cl_mem *buffer, size_t offset,
                                    void **address)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    context->message[0] = '\0';
    return find_address(context, buffer, offset, address);
}

horner_status horner_release_buffer(horner_context *context, struct _cl_mem *buffer)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    context->message[0] = '\0';
    const kept_range *kept = range_of_buffer(engine_lazy_device(context), buffer);
    if (kept == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "the buffer has no address in this context");
    engine_release(context, kept->range.begin);
    return HORNER_OK;
}
