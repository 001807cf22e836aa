/* No program is trusted until it has computed a known error-free product and sum. */
#ifndef HORNER_OPENCL_PROBE_H
#define HORNER_OPENCL_PROBE_H

#include "opencl/session.h"

/* This is the program's first launch, so it also bears what a driver leaves until then. */
horner_status probe_program(session *self, const program *target);

/* Before and after a task. The second fails if the device, being one that limits loops, has cut any
 * short since the first. */
horner_status watch_loops(session *self);
horner_status check_loops_ran(session *self, const task *work);

#endif
