#include "common/call.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

call call_begin(horner_context *context)
{
    context->message[0] = '\0';
    call started = {.context = context, .caller_environment = float_environment_enter()};
    started.started = clock_seconds();
    started.hooks = context->hooks;
    context->hooks = NULL;
    if (started.hooks != NULL)
        started.hooks->begin(context);
    return started;
}

horner_status call_end(const call *started, horner_status status)
{
    if (started->hooks != NULL) {
        status = started->hooks->end(started->context, status);
        started->context->hooks = started->hooks;
    }
    started->context->report.total_seconds += clock_seconds() - started->started;
    float_environment_leave(&started->caller_environment);
    return status;
}

horner_status fail(horner_context *context, horner_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context->message, sizeof context->message, format, arguments);
    va_end(arguments);
    return status;
}

horner_status check_host_memory(horner_context *context, const void *data)
{
    if (context->stands_for_buffer == NULL || !context->stands_for_buffer(context, data))
        return HORNER_OK;
    return fail(context, HORNER_ERROR_ARGUMENT,
                "this call takes host memory, but an address stands for an OpenCL buffer: read and "
                "write that by OpenCL's calls, and give it up by horner_release_buffer");
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
