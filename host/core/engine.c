#include "core/engine_state.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Results that the host will look at again should still be in the cache. */
    CACHED_ROWS_A_THREAD = 1 << 17,
    /* Enough to hide a launch, and on a GPU to fill it. */
    DEVICE_CHUNK_ROWS = 1 << 21,
    GPU_CHUNK_ROWS = 1 << 23,
    /* All that a failure in mid-job can waste. */
    LARGEST_CHUNK_ROWS = 1 << 26
};

static bool copy_setting(const char **setting, const char *given, const char *variable)
{
    if (given == NULL && variable != NULL)
        given = getenv(variable);
    if (given == NULL || given[0] == '\0')
        return true;
    *setting = strdup(given);
    return *setting != NULL;
}

static horner_status read_chunk_rows(horner_context *context, int64_t *chunk_rows)
{
    const char *text = getenv("HORNER_CHUNK");
    if (*chunk_rows != 0 || text == NULL || text[0] == '\0')
        return HORNER_OK;
    char *end;
    *chunk_rows = strtoll(text, &end, 10);
    if (*end != '\0' || *chunk_rows < 1)
        return fail(context, HORNER_ERROR_ARGUMENT, "HORNER_CHUNK is '%s', not a count of rows",
                    text);
    return HORNER_OK;
}

horner_status engine_open(horner_context *context, const horner_context_options *options)
{
    engine *self = context->engine = calloc(1, sizeof *self);
    if (self == NULL)
        return fail_memory(context);
    self->options = (horner_context_options){.size = sizeof self->options,
                                             .backend = options->backend,
                                             .threads = options->threads,
                                             .chunk_rows = options->chunk_rows};
    self->device.operations = &opencl_backend;
    self->host.operations =
        options->backend == HORNER_BACKEND_REFERENCE ? &reference_backend : &cpu_backend;
    if (!copy_setting(&self->options.device, options->device, NULL) ||
        !copy_setting(&self->options.instruction_set, options->instruction_set, "HORNER_ISA") ||
        !copy_setting(&self->options.opencl_settings, options->opencl_settings, "HORNER_OPENCL"))
        return fail_memory(context);
    horner_status status = read_chunk_rows(context, &self->options.chunk_rows);
    if (status != HORNER_OK)
        return status;
    return self->host.operations->open(context, &self->options, &self->host.state,
                                       &self->host.traits);
}

void engine_close(horner_context *context)
{
    engine *self = context->engine;
    if (self == NULL)
        return;
    if (self->device.state != NULL)
        self->device.operations->close(self->device.state);
    if (self->host.state != NULL)
        self->host.operations->close(self->host.state);
    scratch_free_all(self);
    free(self->kept);
    free((void *)self->options.device);
    free((void *)self->options.instruction_set);
    free((void *)self->options.opencl_settings);
    free(self);
    context->engine = NULL;
}

horner_status engine_expect(horner_context *context, const task *whole)
{
    return choose_backend(context, whole, &context->engine->prefers_device);
}

int64_t engine_chunk_rows(const horner_context *context, bool revisits_results)
{
    const engine *self = context->engine;
    if (self->options.chunk_rows != 0)
        return self->options.chunk_rows;
    if (!revisits_results)
        return LARGEST_CHUNK_ROWS;
    if (self->prefers_device)
        return self->device.traits.is_gpu ? GPU_CHUNK_ROWS : DEVICE_CHUNK_ROWS;
    return (int64_t)CACHED_ROWS_A_THREAD * context->threads;
}

static horner_status run_on(horner_context *context, const open_backend *backend,
                            horner_backend kind, const task *work)
{
    context->report.backend = kind;
    context->report.device = backend->traits.name;
    return backend->operations->run(backend->state, work);
}

/* An output that will be overwritten whole needs no fetch, which a lost device could not serve. */
static horner_status take_from_device(horner_context *context, const task *work, bool overwrites)
{
    if (context->engine->kept_count == 0 || task_rows(work) == 0)
        return HORNER_OK;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        bool is_output = work->operands[slot].access == OPERAND_OUT;
        if (work->operands[slot].data == NULL)
            continue;
        if (!(overwrites && is_output && task_is_dense(work, slot))) {
            horner_status status = engine_read(context, work, slot);
            if (status != HORNER_OK)
                return status;
        }
        if (is_output)
            engine_changed(context, task_span(work, slot));
    }
    return HORNER_OK;
}

horner_status engine_run(horner_context *context, const task *work)
{
    engine *self = context->engine;
    if (task_rows(work) == 0)
        return HORNER_OK;
    bool on_device;
    horner_status status = choose_backend(context, work, &on_device);
    if (status == HORNER_OK && on_device) {
        status = run_on(context, &self->device, HORNER_BACKEND_OPENCL, work);
        if (status == HORNER_OK)
            return status;
        status = fall_back(context, status);
        if (status == HORNER_OK)
            status = choose_backend(context, work, &on_device);
    }
    if (status == HORNER_OK)
        status = take_from_device(context, work, true);
    if (status != HORNER_OK)
        return status;
    bool is_reference = self->options.backend == HORNER_BACKEND_REFERENCE;
    double before = context->report.kernel_seconds;
    status = run_on(context, &self->host,
                    is_reference ? HORNER_BACKEND_REFERENCE : HORNER_BACKEND_CPU, work);
    self->host_seconds += context->report.kernel_seconds - before;
    return status;
}

horner_status engine_read(horner_context *context, const task *work, int slot)
{
    if (work->operands[slot].data == NULL || task_rows(work) == 0)
        return HORNER_OK;
    return engine_fetch(context, task_span(work, slot));
}

horner_status engine_claim(horner_context *context, const task *work)
{
    return take_from_device(context, work, false);
}
