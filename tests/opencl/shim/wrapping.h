/* What the shim's own files share. */
#ifndef HORNER_TESTS_OPENCL_WRAPPING_H
#define HORNER_TESTS_OPENCL_WRAPPING_H

#include "opencl/shim/shim.h"

/* Declares the driver's function and begins the definition of ours. */
#define WRAP(type, name, ...)                                                                      \
    __typeof__(name) __real_##name, __wrap_##name;                                                 \
    type __wrap_##name(__VA_ARGS__)

/* Counts a call, and gives the error that it is to fail with, if any. */
cl_int next_fault(const char *call);

/* Counts an object that the library must release. */
void *note_made(void *object);

/* Waits for all that is in flight: a lost device writes nothing more. */
void finish_queues(void);

#endif
