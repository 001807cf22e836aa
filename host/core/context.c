/* The entry points of <horner/context.h>. */
#include "common/parallel.h"
#include "common/sized_struct.h"
#include "core/job.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_THREADS = 4096
};

const char *horner_version(void)
{
    return HORNER_VERSION;
}

static horner_status configure(horner_context *context, const horner_context_options *given)
{
    horner_context_options options;
    horner_status status = read_struct(context, "context options", given, &options);
    if (status != HORNER_OK)
        return status;
    if ((unsigned)options.backend > HORNER_BACKEND_REFERENCE)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no backend %d", (int)options.backend);
    if (options.threads < 0 || options.threads > MOST_THREADS)
        return fail(context, HORNER_ERROR_ARGUMENT, "%d threads; the limit is %d", options.threads,
                    MOST_THREADS);
    if (options.chunk_rows < 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "chunk_rows is negative");
    context->threads = options.threads != 0 ? options.threads : parallel_default_threads();
    status = engine_open(context, &options);
    if (status != HORNER_OK)
        engine_close(context);
    return status;
}

horner_status horner_create(const horner_context_options *options, horner_context **context)
{
    if (context == NULL)
        return HORNER_ERROR_ARGUMENT;
    *context = calloc(1, sizeof **context);
    if (*context == NULL)
        return HORNER_ERROR_MEMORY;
    (*context)->threads = 1;
    return configure(*context, options);
}

void horner_destroy(horner_context *context)
{
    if (context == NULL)
        return;
    engine_close(context);
    if (context->inverses != NULL)
        context->free_inverses(context->inverses);
    free(context);
}

void horner_set_interrupt(horner_context *context, horner_interrupt *interrupt, void *user)
{
    if (context == NULL)
        return;
    context->interrupt = interrupt;
    context->interrupt_user = user;
}

const char *horner_message(const horner_context *context)
{
    return context == NULL ? "there is no context: out of memory, or NULL was passed"
                           : context->message;
}

static const char *name_from(const char *const *names, size_t count, unsigned value)
{
    return value < count ? names[value] : "unknown";
}

const char *horner_status_name(horner_status status)
{
    static const char *const names[] = {"ok",          "bad argument",   "out of memory",
                                        "unavailable", "device failure", "beyond a limit",
                                        "interrupted"};
    return name_from(names, sizeof names / sizeof *names, status);
}

const char *horner_row_status_name(horner_row_status status)
{
    static const char *const names[] = {
        "ok",       "no-root", "out-of-range", "inexact",     "no-convergence",
        "overflow", "invalid", "clamped",      "unknown-key", "beyond-fold"};
    return name_from(names, sizeof names / sizeof *names, status);
}

const char *horner_backend_name(horner_backend backend)
{
    static const char *const names[] = {"auto", "opencl", "cpu", "reference"};
    return name_from(names, sizeof names / sizeof *names, backend);
}

const char *horner_instruction_set(int32_t index)
{
    return cpu_backend.instruction_set(index);
}

horner_status horner_get_report(horner_context *context, horner_report *report)
{
    if (context == NULL || report == NULL)
        return HORNER_ERROR_ARGUMENT;
    size_t size;
    if (struct_size(context, "report", report, &size) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    horner_report own = context->report;
    own.threads = context->threads;
    if (own.device == NULL)
        own.device = "";
    if (own.reason == NULL)
        own.reason = "";
    write_struct(report, size, &own, sizeof own);
    return HORNER_OK;
}

void horner_reset_report(horner_context *context)
{
    if (context == NULL)
        return;
    context->report = (horner_report){.fallback = context->report.fallback};
    context->search_debt = 0;
}

static horner_status list_devices(horner_context *context, horner_device *devices, int32_t capacity,
                                  int32_t *count)
{
    if (count == NULL || capacity < 0 || (capacity > 0 && devices == NULL))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "devices: needs a count, and room for `capacity`");
    size_t size = 0;
    if (capacity > 0 && struct_size(context, "devices", devices, &size) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    horner_device *own = calloc((size_t)capacity + 1, sizeof *own);
    if (own == NULL)
        return fail_memory(context);
    horner_status status = opencl_backend.list_devices(context, own, capacity, count);
    for (int32_t i = 0; status == HORNER_OK && i < *count && i < capacity; i++) {
        char *given = (char *)devices + (size_t)i * size;
        memcpy(given, &size, sizeof size);
        write_struct(given, size, &own[i], sizeof own[i]);
    }
    free(own);
    return status;
}

horner_status horner_list_devices(horner_context *context, horner_device *devices, int32_t capacity,
                                  int32_t *count)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, list_devices(context, devices, capacity, count));
}

horner_status horner_preferred_rows(horner_context *context, int64_t *rows)
{
    if (!is_usable(context) || rows == NULL)
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, engine_preferred_rows(context, rows));
}
