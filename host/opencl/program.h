/* Building a kernel's program. Drivers cache binaries, and know when theirs go stale; we do not. */
#ifndef HORNER_OPENCL_PROGRAM_H
#define HORNER_OPENCL_PROGRAM_H

#include "opencl/session.h"

/* Makes self->current the program for the task's kernel, precision and degree, ready to launch. */
horner_status prepare_program(session *self, const task *work);

void release_programs(session *self);

#endif
