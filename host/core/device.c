#include "core/device.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

horner_status device_start(horner_context *context, lazy_device *device,
                           const horner_context_options *options)
{
    open_backend *backend = &device->backend;
    horner_status status =
        backend->operations->open(context, options, &backend->state, &backend->traits);
    if (status != HORNER_OK) {
        backend->state = NULL;
        return status;
    }
    for (size_t i = 0; status == HORNER_OK && i < device->kept_count; i++)
        status = backend->operations->keep(backend->state, device->kept[i].range);
    if (status != HORNER_OK) {
        backend->operations->close(backend->state);
        backend->state = NULL;
    }
    return status;
}

void device_close(lazy_device *device)
{
    if (device->backend.state != NULL)
        device->backend.operations->close(device->backend.state);
    free(device->kept);
}

void device_pass_over(horner_context *context, lazy_device *device)
{
    if (!device->is_given_up)
        (void)snprintf(device->fallback, sizeof device->fallback, "%s", context->message);
    context->report.fallback = device->fallback;
    context->message[0] = '\0';
}

void device_give_up(horner_context *context, lazy_device *device)
{
    device_pass_over(context, device);
    device->is_given_up = true;
}

static horner_status make_room(horner_context *context, lazy_device *device)
{
    kept_range *grown = realloc(device->kept, (device->kept_count + 1) * sizeof *grown);
    if (grown == NULL)
        return fail_memory(context);
    device->kept = grown;
    return HORNER_OK;
}

horner_status device_keep(horner_context *context, lazy_device *device, byte_span range)
{
    horner_status status = make_room(context, device);
    if (status == HORNER_OK && device->backend.state != NULL && !device->is_given_up)
        status = device->backend.operations->keep(device->backend.state, range);
    if (status == HORNER_OK)
        device->kept[device->kept_count++] = (kept_range){.range = range};
    return status;
}

horner_status device_adopt(horner_context *context, lazy_device *device, void *buffer,
                           byte_span *range)
{
    const kept_range *known = range_of_buffer(device, buffer);
    if (known != NULL) {
        *range = known->range;
        return HORNER_OK;
    }
    kept_range adopted = {.buffer = buffer};
    horner_status status = make_room(context, device);
    if (status == HORNER_OK)
        status = device->backend.operations->adopt(device->backend.state, &adopted);
    if (status == HORNER_OK)
        device->kept[device->kept_count++] = adopted;
    *range = adopted.range;
    return status;
}

void device_release(lazy_device *device, const void *begin)
{
    for (size_t i = 0; i < device->kept_count; i++)
        if (device->kept[i].range.begin == begin)
            device->kept[i] = device->kept[--device->kept_count];
    if (device->backend.state != NULL)
        device->backend.operations->release(device->backend.state, begin);
}

horner_status check_buffer_use(horner_context *context, const lazy_device *device, byte_span span,
                               operand_access access)
{
    for (size_t i = 0; i < device->kept_count; i++) {
        const kept_range *kept = &device->kept[i];
        int64_t size = (int64_t)kept->range.size;
        int64_t first = (int64_t)((uintptr_t)span.begin - (uintptr_t)kept->range.begin);
        int64_t end = first + (int64_t)span.size;
        if (kept->buffer == NULL || end <= -BUFFER_MARGIN || first >= size + BUFFER_MARGIN)
            continue;
        if (first < 0 || end > size)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "a buffer is too small: it has %" PRId64
                        " bytes, and an array in it runs from byte %" PRId64 " to byte %" PRId64,
                        size, first, end);
        if (access == OPERAND_OUT && kept->is_read_only)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "a result lies in a buffer that its flags make read-only");
    }
    return HORNER_OK;
}

bool device_keeps(const lazy_device *device, byte_span range)
{
    for (size_t i = 0; i < device->kept_count; i++)
        if (spans_overlap(device->kept[i].range, range))
            return true;
    return false;
}

const kept_range *range_at_address(const lazy_device *device, const void *address)
{
    for (size_t i = 0; i < device->kept_count; i++)
        if (spans_overlap(device->kept[i].range, (byte_span){(char *)address, 1}))
            return &device->kept[i];
    return NULL;
}

const kept_range *range_of_buffer(const lazy_device *device, const void *buffer)
{
    for (size_t i = 0; buffer != NULL && i < device->kept_count; i++)
        if (device->kept[i].buffer == buffer)
            return &device->kept[i];
    return NULL;
}
