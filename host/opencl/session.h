/* An open device: the state of the `opencl` backend. */
#ifndef HORNER_OPENCL_SESSION_H
#define HORNER_OPENCL_SESSION_H

#include "common/backend.h"
#include "opencl/sharing.h"

enum {
    /* Of an array in a device's memory: a whole number of its transactions. */
    DEVICE_ALIGNMENT = 256
};

/* One kernel in one precision, built when it is first needed. */
typedef struct program {
    struct program *next;
    build_plan plan;
    cl_kernel entry;
    double operations; /* that it does in launch_ms; see launch.h */
} program;

typedef struct session {
    horner_context *context;
    device_facts facts;
    tuning settings;
    tuning asked;                   /* the settings before this device's defaults */
    backend_traits *traits;         /* the engine's, which follow a move to another device */
    device_list f64_devices;        /* among which the first f64 task chooses; empty after that */
    char passed_over[MESSAGE_SIZE]; /* why the best device did not start, if it did not */
    cl_command_queue callers_queue; /* retained; or NULL. It is only waited for. */
    shared_device *shared;
    cl_context device_context; /* that of `shared` */
    /* Each is in order. A card has a copy engine for each direction, which a queue each can use. */
    cl_command_queue kernels, uploads, downloads;
    cl_mem spare;      /* the probe's buffer, which also stands in for absent operands */
    cl_int error;      /* of the latest failure */
    program *programs; /* a list of those that have passed the probe */
    program *current;  /* of the task in hand */
    /* The most bytes of a staging buffer. It shrinks after a shortage, and doubles again after
     * every `recovery_tasks` tasks without one. */
    int64_t staging_limit, recovery_tasks, tasks_without_shortage;
    int64_t staging_asked; /* the size of the largest so far; 0 before the first */
    double last_finish;    /* of a staged slice, on the host's clock */
    struct staging *staging;
    struct mirror *mirrors;    /* a list */
    struct table_copy *tables; /* a list */
} session;

/* Starts self->facts' device, in self->device_context if the caller has given one. Call
 * session_stop after a failure too. */
horner_status session_start(session *self);
void session_stop(session *self);

/* Turns an OpenCL error into a failure that names the device and what was being done. */
horner_status session_check(session *self, cl_int code, const char *doing);

/* Waits until nothing is in flight, as far as the device allows. */
void session_drain(session *self);

/* Waits for commands of which each follows the one before, and reports a failure in any. */
cl_int wait_for_chain(const cl_event *events, cl_uint count);

/* Copies host memory to a buffer (OPERAND_IN) or back, in order with the launches. */
cl_int copy_and_wait(session *self, operand_access direction, cl_mem buffer, size_t offset,
                     byte_span host);

static inline bool span_holds(byte_span whole, byte_span part)
{
    return (uintptr_t)part.begin >= (uintptr_t)whole.begin &&
           (uintptr_t)part.begin + part.size <= (uintptr_t)whole.begin + whole.size;
}

/* These two accept NULL, and leave it. */
void release_buffer(cl_mem *buffer);
void release_event(cl_event *event);

#endif
