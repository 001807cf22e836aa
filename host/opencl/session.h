/* An open device: the state of the `opencl` backend. */
#ifndef HORNER_OPENCL_SESSION_H
#define HORNER_OPENCL_SESSION_H

#include "common/backend.h"
#include "kernels/opencl/interface.h"
#include "opencl/build_plan.h"

enum {
    /* Of an array in a device's memory: a whole number of its transactions. */
    DEVICE_ALIGNMENT = 256
};

typedef struct shared_device shared_device;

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

/* Waits for a command whose enqueueing gave `code`, and releases its event. */
cl_int conclude_command(session *self, cl_int code, cl_event *done);

/* Copies host memory to a buffer (OPERAND_IN) or back, in order with the launches. */
cl_int copy_and_wait(session *self, operand_access direction, cl_mem buffer, size_t offset,
                     byte_span host);

/* Makes a buffer, and fills it unless contents.begin is NULL. A failure leaves none. */
cl_int make_buffer(session *self, cl_mem_flags flags, byte_span contents, cl_mem *buffer);

static inline bool span_holds(byte_span whole, byte_span part)
{
    return (uintptr_t)part.begin >= (uintptr_t)whole.begin &&
           (uintptr_t)part.begin + part.size <= (uintptr_t)whole.begin + whole.size;
}

/* These two accept NULL, and leave it. */
void release_buffer(cl_mem *buffer);
void release_event(cl_event *event);

/* ---- sharing.c ----
 * What the sessions of a process share: one OpenCL context for each device, and the programs that
 * have been built in it. Each lasts as long as a session uses it. Any thread may call these. */

/* Joins the sessions that use the device in *handle, which is a context of the caller's; or, if
 * that is NULL, in a context of the library's, to which *handle is then set. */
cl_int join_device(const device_facts *facts, cl_context *handle, shared_device **joined);
void leave_device(shared_device *device);

/* After a failure, which on some drivers spoils a context for good: later sessions get a new one.
 */
void retire_device(shared_device *device);

/* Waits until no other thread is building this program, and returns its place, which holds NULL if
 * it is not built yet. Returns NULL if memory runs out; otherwise unlock_program must follow. */
cl_program *lock_program(shared_device *device, kernel_id kernel,
                         const char options[BUILD_OPTIONS_SIZE]);
void unlock_program(cl_program *place);

/* ---- launch.c ----
 * Launching a program, in launches short enough for a display's watchdog. */

/* Where a launch finds an operand. Strides are in elements. */
typedef struct placement {
    cl_mem buffer;  /* NULL for an absent operand */
    int64_t offset; /* in bytes, of element (0, 0, 0) */
    int64_t outer_stride, inner_stride, column_stride;
} placement;

/* An operand in its own layout, in a buffer whose first byte stands for the address `origin`. */
placement placement_as_given(const operand *array, cl_mem buffer, uintptr_t origin);

/* Enqueues `slice` on self->kernels, to start after `ready` unless that is NULL. */
cl_int enqueue_slice(session *self, const task *slice, const placement places[OPERAND_SLOTS],
                     cl_event ready, cl_event *done);

/* Enqueues the probe of kernels/opencl/entry.h, on self->spare. */
cl_int enqueue_probe(session *self, const program *target, cl_event *done);

/* Each program has a budget: the operations that it does in launch_ms. That starts at the figure
 * for a slow device, and then follows the times given to note_launch. */
double first_launch_operations(const session *self);
void note_launch(session *self, const task *slice, double seconds);

/* How a task is being cut into launches. */
typedef bool slice_test(const void *shared, const task *slice);
typedef struct slicing {
    int64_t wanted_rows; /* the most, unless the device needs more to be full */
    slice_test *fits;    /* whether there is memory for a slice, which overrides all else */
    const void *shared;
    task_cursor cursor;
} slicing;

/* As task_next. A slice fills the device, and is otherwise within the budget. */
bool next_launch(const session *self, const task *work, slicing *cuts, task *slice);

/* Fails if the rows of one work-item, which cannot be cut, could outlast a GPU's watchdog. */
horner_status check_row_cost(session *self, const task *work);

/* ---- probe.c ----
 * No program is trusted until it has computed a known error-free product and sum. */

/* This is the program's first launch, so it also bears what a driver leaves until then. */
horner_status probe_program(session *self, const program *target);

/* Before and after a task. The second fails if the device, being one that limits loops, has cut any
 * short since the first. */
horner_status watch_loops(session *self);
horner_status check_loops_ran(session *self, const task *work);

/* ---- program.c ----
 * Building a kernel's program. Binaries are cached only where the driver does it, since only it
 * knows when they go stale. */

/* Makes self->current the program for the task's kernel, precision and degree, ready to launch. */
horner_status prepare_program(session *self, const task *work);

/* On a device with no programs yet: whether it can build one whose arithmetic is trusted. */
horner_status try_compiler(session *self);

void release_programs(session *self);

/* ---- startup.c ----
 * Which device a session is on: starting one, and moving to a better one for f64. */

/* Each sets *self->traits. A failure leaves nothing to stop. */
horner_status start_best_device(session *self, const horner_context_options *options);
horner_status start_on_queue(session *self, cl_command_queue queue);

void stop_device(session *self);

/* Comes before each f64 task. Before the first, it moves the session to the fastest in f64 of the
 * devices that matched. If that device does not start, the present device stays. */
horner_status choose_f64_device(session *self);

/* The most bytes of a staging buffer, while memory is not short. */
int64_t full_staging_limit(const session *self);

#endif
