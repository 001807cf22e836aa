/* The path for devices that share the host's memory: kernels use the caller's arrays, uncopied. */
#ifndef HORNER_OPENCL_IN_PLACE_H
#define HORNER_OPENCL_IN_PLACE_H

#include "opencl/session.h"

/* Whether that is safe, and launches of a useful size have their operands within the largest
 * buffer. Planes that lie far apart do not, however few the rows. */
bool can_run_in_place(const session *self, const task *work);

horner_status run_in_place(session *self, const task *work);

#endif
