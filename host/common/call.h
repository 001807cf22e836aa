/* What every public entry point shares: the context's message, threads and report. */
#ifndef HORNER_COMMON_CALL_H
#define HORNER_COMMON_CALL_H

#include "common/float_environment.h"

#include <horner/context.h>

#include <stdbool.h>

enum {
    MESSAGE_SIZE = 1024
};

/* What a context on a caller's queue does round each call, but for a call within another. */
typedef struct call_hooks {
    void (*begin)(horner_context *context);
    horner_status (*end)(horner_context *context, horner_status outcome);
} call_hooks;

struct horner_context {
    char message[MESSAGE_SIZE];
    int threads;
    horner_report report;
    horner_interrupt *interrupt; /* NULL if calls always run to their end */
    void *interrupt_user;
    double search_debt; /* for the report's other roots; see core/solve/choice.c */
    void *inverses;     /* the latest that were prepared; private to core/inverse/keeping.c */
    void (*free_inverses)(void *inverses);
    struct engine *engine;   /* the backends; private to host/core/ */
    void *queue;             /* the caller's cl_command_queue, or NULL */
    const call_hooks *hooks; /* NULL without a queue, and during a call */
    bool (*stands_for_buffer)(const horner_context *context, const void *data); /* or NULL */
};

typedef struct call {
    horner_context *context;
    float_environment caller_environment;
    double started;
    const call_hooks *hooks;
} call;

/* Clears the message, starts the clock and sets the default floating-point environment. */
call call_begin(horner_context *context);

/* Undoes call_begin and returns `status`. */
horner_status call_end(const call *started, horner_status status);

/* Sets the message and returns `status`. Not for use inside parallel_for. */
horner_status fail(horner_context *context, horner_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline horner_status fail_memory(horner_context *context)
{
    fail(context, HORNER_ERROR_MEMORY, "out of memory");
    return HORNER_ERROR_MEMORY;
}

/* For an array that only the host will touch: fails if its address stands for a caller's buffer. */
horner_status check_host_memory(horner_context *context, const void *data);

/* Whether the caller wants the call to stop. Only the thread that made the call may ask. */
static inline bool is_interrupted(const horner_context *context)
{
    return context->interrupt != NULL && context->interrupt(context->interrupt_user) != 0;
}

static inline horner_status fail_interrupted(horner_context *context)
{
    fail(context, HORNER_ERROR_INTERRUPTED, "the call was interrupted");
    return HORNER_ERROR_INTERRUPTED;
}

/* Seconds on a monotonic clock. */
double clock_seconds(void);

#endif
