/* Building a kernel's program. Drivers cache binaries, and know when theirs go stale; we do not. */
#ifndef HORNER_OPENCL_PROGRAM_H
#define HORNER_OPENCL_PROGRAM_H

#include "opencl/session.h"

/* Makes self->programs[kernel][of] ready to launch, if it is not. */
horner_status prepare_program(session *self, kernel_id kernel, precision of);

void release_programs(session *self);

#endif
