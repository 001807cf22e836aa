/* Ranges that may stay on the device. The engine lists them, since the device may start later. */
#include "core/engine_state.h"

#include <stdlib.h>

bool is_kept(const engine *self, byte_span range)
{
    for (size_t i = 0; i < self->kept_count; i++)
        if (spans_overlap(self->kept[i], range))
            return true;
    return false;
}

horner_status engine_keep(horner_context *context, byte_span range)
{
    engine *self = context->engine;
    if (is_kept(self, range))
        return fail(context, HORNER_ERROR_ARGUMENT, "the range overlaps one that is kept already");
    byte_span *grown = realloc(self->kept, (self->kept_count + 1) * sizeof *grown);
    if (grown == NULL)
        return fail_memory(context);
    self->kept = grown;
    horner_status status = HORNER_OK;
    if (self->device.state != NULL && !self->device_failed)
        status = self->device.operations->keep(self->device.state, range);
    if (status != HORNER_OK)
        status = fall_back(context, status);
    if (status == HORNER_OK)
        self->kept[self->kept_count++] = range;
    return status;
}

horner_status engine_fetch(horner_context *context, byte_span range)
{
    const engine *self = context->engine;
    if (self->device.state == NULL || !is_kept(self, range))
        return HORNER_OK;
    return self->device.operations->fetch(self->device.state, range);
}

void engine_changed(horner_context *context, byte_span range)
{
    const engine *self = context->engine;
    if (self->device.state != NULL && is_kept(self, range))
        self->device.operations->changed(self->device.state, range);
}

byte_span engine_kept_range(const horner_context *context, const void *begin)
{
    const engine *self = context->engine;
    for (size_t i = 0; i < self->kept_count; i++)
        if (self->kept[i].begin == begin)
            return self->kept[i];
    return (byte_span){NULL, 0};
}

void engine_release(horner_context *context, const void *begin)
{
    engine *self = context->engine;
    for (size_t i = 0; i < self->kept_count; i++)
        if (self->kept[i].begin == begin)
            self->kept[i] = self->kept[--self->kept_count];
    if (self->device.state != NULL)
        self->device.operations->release(self->device.state, begin);
}
