/* The policy of `auto`: the CPU, until there is enough work to repay starting a better device. */
#include "core/engine_state.h"

#include <stdio.h>
#include <stdlib.h>

/* Round figures, each erring towards the CPU, where a wrong guess costs least. Looking for a device
 * takes up to a tenth of a second, and building its first program about one. */
static const double SECONDS_THAT_REPAY_A_DEVICE = 1.0;
static const double FAST_OPERATIONS_A_THREAD = 4e10;
static const double SLOW_OPERATIONS_A_THREAD = 3e8; /* without a fused multiply-add instruction */
static const double TRANSFER_BYTES_A_SECOND = 5e9;
static const double LAUNCH_SECONDS = 1e-4;

enum {
    MOST_DEVICES = 32
};

static double host_estimate(const horner_context *context, const task *work)
{
    bool fast = context->engine->host.traits.has_fast_fma;
    double rate = fast ? FAST_OPERATIONS_A_THREAD : SLOW_OPERATIONS_A_THREAD;
    if (fast && work->precision == PRECISION_F32)
        rate *= 2;
    return (double)task_rows(work) * work->row_cost / (rate * context->threads);
}

/* The time to move a task's data; 0 if some of it is already there, which settles the matter. */
static double transfer_estimate(const engine *self, const task *work)
{
    double bytes = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        if (work->operands[slot].data == NULL)
            continue;
        if (is_kept(self, task_span(work, slot)))
            return 0;
        bytes += (double)task_bytes(work, slot);
    }
    bool shared = self->device.state != NULL && self->device.traits.shares_host_memory;
    return LAUNCH_SECONDS + (shared ? 0 : bytes / TRANSFER_BYTES_A_SECOND);
}

horner_status fall_back(horner_context *context, horner_status status)
{
    engine *self = context->engine;
    if (self->options.backend != HORNER_BACKEND_AUTO)
        return status;
    if (!self->device_failed)
        (void)snprintf(self->fallback, sizeof self->fallback, "%s", context->message);
    self->device_failed = true;
    context->report.fallback = self->fallback;
    context->message[0] = '\0';
    return HORNER_OK;
}

static horner_status start_device(horner_context *context)
{
    engine *self = context->engine;
    open_backend *device = &self->device;
    horner_status status =
        device->operations->open(context, &self->options, &device->state, &device->traits);
    if (status != HORNER_OK) {
        device->state = NULL;
        return status;
    }
    for (size_t i = 0; status == HORNER_OK && i < self->kept_count; i++)
        status = device->operations->keep(device->state, self->kept[i]);
    if (status != HORNER_OK) {
        device->operations->close(device->state);
        device->state = NULL;
    }
    return status;
}

/* An OpenCL CPU device runs the same kernel text as `cpu` on the same cores, after a build; it is
 * the faster only where `cpu` has no vector code for this processor. */
static bool better_device_exists(horner_context *context)
{
    engine *self = context->engine;
    horner_device devices[MOST_DEVICES];
    devices[0].size = sizeof devices[0];
    int32_t count = 0;
    if (self->device.operations->list_devices(context, devices, MOST_DEVICES, &count) !=
            HORNER_OK ||
        count == 0) {
        (void)fall_back(context, HORNER_ERROR_UNAVAILABLE);
        return false;
    }
    for (int32_t i = 0; i < count && i < MOST_DEVICES; i++)
        if (devices[i].is_gpu)
            return true;
    return !self->host.traits.has_fast_fma;
}

static bool auto_wants_device(horner_context *context, const task *work, const char **reason)
{
    engine *self = context->engine;
    bool named = self->options.device != NULL;
    double seconds = host_estimate(context, work);
    bool repays_transfer = named || seconds >= transfer_estimate(self, work);
    if (!self->device_sought) {
        *reason = "the job is too small to repay starting OpenCL";
        if (!named && self->host_seconds + seconds < SECONDS_THAT_REPAY_A_DEVICE)
            return false;
        self->device_sought = true;
        if ((named || better_device_exists(context)) && start_device(context) != HORNER_OK)
            (void)fall_back(context, HORNER_ERROR_UNAVAILABLE);
    }
    *reason = "OpenCL could not take the job";
    if (self->device_failed)
        return false;
    *reason =
        "there is no GPU, and `cpu` runs the same kernels as an OpenCL CPU device, with no build";
    if (self->device.state == NULL)
        return false;
    if (work->precision == PRECISION_F64 && !self->device.traits.has_f64) {
        (void)snprintf(self->fallback, sizeof self->fallback, "%s has no f64",
                       self->device.traits.name);
        *reason = context->report.fallback = self->fallback;
        return false;
    }
    *reason = named             ? "the device was named"
              : repays_transfer ? "the job repays the device's start-up"
                                : "moving the data would take longer than the arithmetic";
    return repays_transfer;
}

horner_status choose_backend(horner_context *context, const task *work, bool *on_device)
{
    engine *self = context->engine;
    horner_backend wanted = self->options.backend;
    context->report.reason = "it was asked for";
    *on_device = wanted == HORNER_BACKEND_OPENCL;
    if (wanted == HORNER_BACKEND_AUTO)
        *on_device = auto_wants_device(context, work, &context->report.reason);
    else if (*on_device && self->device.state == NULL)
        return start_device(context);
    return HORNER_OK;
}
