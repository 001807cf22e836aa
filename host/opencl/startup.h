/* Which device a session is on: starting one, and moving to a better one for f64. */
#ifndef HORNER_OPENCL_STARTUP_H
#define HORNER_OPENCL_STARTUP_H

#include "opencl/session.h"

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
