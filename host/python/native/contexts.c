#include "python/native/contexts.h"

#include <horner/opencl.h>

#include <pthread.h>
#include <time.h>

/* Taking the GIL from a busy thread costs milliseconds, so signals are not looked for oftener. */
static const double SECONDS_BETWEEN_SIGNALS = 0.05;

struct lease {
    lease *next;
    horner_context *context;
    horner_backend backend;
    int32_t threads;
    PyThreadState *thread;
    double last_listened; /* 0 until the first chance of a call */
    bool has_device, has_queue, has_told_of_fallback;
    char device[];
};

/* A context serves one call at a time, so each call takes an idle one. The GIL guards the list. */
static lease *idle;
static _Thread_local lease *reserved;
static PyObject *device_error;

/* A child must neither use nor destroy its parent's contexts, whose driver threads it lacks. */
static void forget_idle_contexts(void)
{
    idle = NULL;
}

bool start_contexts(PyObject *module)
{
    if (pthread_atfork(NULL, NULL, forget_idle_contexts) != 0) {
        PyErr_NoMemory();
        return false;
    }
    device_error = PyErr_NewExceptionWithDoc(
        "horner.DeviceError",
        "The backend or device that was asked for is missing, lacks the precision, or failed.",
        PyExc_RuntimeError, NULL);
    return PyModule_AddObjectRef(module, "DeviceError", device_error) == 0;
}

void raise_failure(const horner_context *context, horner_status status)
{
    if (status == HORNER_ERROR_INTERRUPTED)
        return; /* the signal's handler has raised its own */
    bool is_device = status == HORNER_ERROR_UNAVAILABLE || status == HORNER_ERROR_DEVICE;
    PyObject *kind = status == HORNER_ERROR_MEMORY ? PyExc_MemoryError
                     : is_device                   ? device_error
                                                   : PyExc_ValueError;
    PyErr_Format(kind, "%s", horner_message(context));
}

bool heard_interrupt(lease *self)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (self->last_listened == 0)
        self->last_listened = now;
    if (now - self->last_listened < SECONDS_BETWEEN_SIGNALS)
        return false;
    self->last_listened = now;
    PyEval_RestoreThread(self->thread);
    bool raised = PyErr_Occurred() != NULL || PyErr_CheckSignals() != 0;
    self->thread = PyEval_SaveThread();
    return raised;
}

static int interrupt_of_lease(void *self)
{
    return heard_interrupt(self);
}

void destroy_lease(lease *self)
{
    horner_destroy(self->context);
    free(self);
}

lease *new_lease(const horner_context_options *options, void *queue)
{
    size_t name_size = options->device == NULL ? 0 : strlen(options->device) + 1;
    lease *self = calloc(1, sizeof *self + name_size);
    if (self == NULL) {
        PyErr_NoMemory();
        return NULL;
    }
    self->backend = options->backend;
    self->threads = options->threads;
    self->has_device = options->device != NULL;
    if (self->has_device)
        memcpy(self->device, options->device, name_size);
    self->has_queue = queue != NULL;
    horner_status status = self->has_queue ? horner_create_on_queue(options, queue, &self->context)
                                           : horner_create(options, &self->context);
    if (status == HORNER_OK) {
        horner_set_interrupt(self->context, interrupt_of_lease, self);
        return self;
    }
    raise_failure(self->context, status);
    destroy_lease(self);
    return NULL;
}

static bool serves(const lease *self, const horner_context_options *options)
{
    return self->backend == options->backend && self->threads == options->threads &&
           self->has_device == (options->device != NULL) &&
           (options->device == NULL || strcmp(self->device, options->device) == 0);
}

void reserve_lease(lease *self)
{
    reserved = self;
}

static lease *take_idle_lease(const horner_context_options *options)
{
    lease **link = &idle;
    while (*link != NULL && !serves(*link, options))
        link = &(*link)->next;
    lease *self = *link;
    if (self == NULL)
        return new_lease(options, NULL);
    *link = self->next;
    return self;
}

lease *begin_lease(const horner_context_options *options)
{
    lease *self = reserved != NULL ? reserved : take_idle_lease(options);
    reserved = NULL;
    if (self == NULL)
        return NULL;
    horner_reset_report(self->context);
    self->last_listened = 0;
    self->thread = PyEval_SaveThread();
    return self;
}

horner_context *leased_context(const lease *self)
{
    return self->context;
}

/* Why `auto` gave up OpenCL, if the caller should hear it: in every call that named a device and
 * ran on the CPU, and otherwise once. */
static const char *fallback_to_tell(lease *self)
{
    horner_report report = {.size = sizeof report};
    if (self->backend != HORNER_BACKEND_AUTO || (self->has_told_of_fallback && !self->has_device) ||
        horner_get_report(self->context, &report) != HORNER_OK || report.fallback == NULL ||
        report.backend != HORNER_BACKEND_CPU)
        return NULL;
    self->has_told_of_fallback = true;
    return report.fallback;
}

/* False if the warning is raised as an exception. */
static bool warn_of_fallback(const char *reason)
{
    PyObject *module = PyImport_ImportModule("horner._status");
    PyObject *done = module == NULL ? NULL
                                    : PyObject_CallMethod(module, "warn_of_fallback", "N",
                                                          PyUnicode_FromFormat("%s", reason));
    Py_XDECREF(module);
    Py_XDECREF(done);
    return done != NULL;
}

bool end_lease(lease *self, horner_status status)
{
    const char *fallback = status == HORNER_OK ? fallback_to_tell(self) : NULL;
    PyEval_RestoreThread(self->thread);
    if (status != HORNER_OK)
        raise_failure(self->context, status);
    bool succeeded = status == HORNER_OK && (fallback == NULL || warn_of_fallback(fallback));
    if (!self->has_queue) {
        self->next = idle;
        idle = self;
    }
    return succeeded;
}
