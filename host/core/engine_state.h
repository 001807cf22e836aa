/* What engine.c, choice.c, kept.c and scratch.c share. */
#ifndef HORNER_CORE_ENGINE_STATE_H
#define HORNER_CORE_ENGINE_STATE_H

#include "core/engine.h"

enum {
    SCRATCH_BLOCKS = 16
};

typedef struct open_backend {
    const backend_operations *operations;
    void *state; /* NULL until it is open */
    backend_traits traits;
} open_backend;

typedef struct scratch_block {
    void *data;
    size_t size;
    bool taken;
} scratch_block;

typedef struct engine {
    horner_context_options options; /* with strings of its own */
    open_backend host;              /* cpu or reference */
    open_backend device;
    bool device_sought, device_failed;
    bool prefers_device; /* for the job last announced */
    double host_seconds; /* spent on work that a device could have taken */
    byte_span *kept;
    size_t kept_count;
    scratch_block scratch[SCRATCH_BLOCKS];
    char fallback[MESSAGE_SIZE];
} engine;

/* Decides whether a task runs on the device, starting it if so, and reports the reason. */
horner_status choose_backend(horner_context *context, const task *work, bool *on_device);

bool is_kept(const engine *self, byte_span range);

void scratch_free_all(engine *self);

#endif
