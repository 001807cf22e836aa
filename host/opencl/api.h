/* OpenCL 1.2, and its error codes in words. */
#ifndef HORNER_OPENCL_API_H
#define HORNER_OPENCL_API_H

#define CL_TARGET_OPENCL_VERSION 120
#ifdef __APPLE__
#include <OpenCL/opencl.h>
#else
#include <CL/cl.h>
#endif

#include <stdbool.h>

const char *opencl_error_text(cl_int code);

/* Whether the same work might succeed with smaller buffers, or with the driver's own. */
bool is_shortage(cl_int code);

#endif
