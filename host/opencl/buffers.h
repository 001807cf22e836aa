/* Checks a caller's buffer, and makes it a kept range. */
#ifndef HORNER_OPENCL_BUFFERS_H
#define HORNER_OPENCL_BUFFERS_H

#include "opencl/session.h"

/* As adopt in backend_operations. */
horner_status adopt_buffer(session *self, kept_range *adopted);

#endif
