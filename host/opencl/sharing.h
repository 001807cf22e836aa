/* What the sessions of a process share: one OpenCL context for each device, and the programs that
 * have been built in it. Each lasts as long as a session uses it. Any thread may call these. */
#ifndef HORNER_OPENCL_SHARING_H
#define HORNER_OPENCL_SHARING_H

#include "opencl/build_plan.h"

typedef struct shared_device shared_device;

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

#endif
