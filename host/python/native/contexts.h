/* Contexts, which are kept between calls because they hold built kernels; the GIL; Ctrl-C; errors.
 */
#ifndef HORNER_PYTHON_CONTEXTS_H
#define HORNER_PYTHON_CONTEXTS_H

#include <Python.h>

#include <horner/context.h>

#include <stdbool.h>

typedef struct lease lease;

/* Adds DeviceError to the module. */
bool start_contexts(PyObject *module);

/* A context that is never among the idle ones if it is on a caller's cl_command_queue; `queue` is
 * otherwise NULL. On failure it returns NULL with an exception. */
lease *new_lease(const horner_context_options *options, void *queue);
void destroy_lease(lease *self);

/* Has this thread's next begin_lease take that context, whatever its options. NULL undoes it. */
void reserve_lease(lease *self);

/* Sets the exception for a status other than HORNER_OK. */
void raise_failure(const horner_context *context, horner_status status);

/* Takes an idle context with these options, or makes one, and releases the GIL. On failure it
 * returns NULL with an exception, and keeps the GIL. */
lease *begin_lease(const horner_context_options *options);
horner_context *leased_context(const lease *self);

/* Runs Python's signal handlers now and then. True once one of them has raised an exception. */
bool heard_interrupt(lease *self);

/* Takes the GIL, warns if OpenCL was given up, and gives the context back. Returns false, with an
 * exception, unless HORNER_OK. */
bool end_lease(lease *self, horner_status status);

#endif
