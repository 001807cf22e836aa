#include "common/call.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

call call_begin(horner_context *context)
{
    context->message[0] = '\0';
    call started = {.context = context, .caller_environment = float_environment_enter()};
    started.started = clock_seconds();
    return started;
}

horner_status call_end(const call *started, horner_status status)
{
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

horner_status read_struct(horner_context *context, const char *what, const void *given, void *own,
                          size_t own_size)
{
    memset(own, 0, own_size);
    if (given == NULL)
        return HORNER_OK;
    size_t size;
    memcpy(&size, given, sizeof size);
    /* No struct has grown since release 1.0, so its size then is its size now. The first one to
     * grow must pass its 1.0 size here, for these two tests. */
    if (size == 0)
        size = own_size;
    if (size < own_size || size > 4096)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: size is %zu; set it to sizeof the struct",
                    what, size);
    for (size_t i = own_size; i < size; i++)
        if (((const char *)given)[i] != 0)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "%s: a field is set that horner " HORNER_VERSION " does not know", what);
    memcpy(own, given, own_size);
    return HORNER_OK;
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
