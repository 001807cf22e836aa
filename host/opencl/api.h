/* OpenCL 1.2, found at run time so that the library also loads where it is not installed; and its
 * error codes in words. */
#ifndef HORNER_OPENCL_API_H
#define HORNER_OPENCL_API_H

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

#include <stdbool.h>

/* clang-format off */
#define EACH_OPENCL_FUNCTION(action) \
    action(GetPlatformIDs) action(GetPlatformInfo) action(GetDeviceIDs) action(GetDeviceInfo) \
    action(CreateContext) action(RetainContext) action(ReleaseContext) \
    action(CreateCommandQueue) action(ReleaseCommandQueue) action(Flush) action(Finish) \
    action(GetCommandQueueInfo) action(RetainCommandQueue) \
    action(CreateBuffer) action(GetMemObjectInfo) action(RetainMemObject) action(ReleaseMemObject) \
    action(EnqueueWriteBuffer) action(EnqueueReadBuffer) \
    action(EnqueueMapBuffer) action(EnqueueUnmapMemObject) \
    action(CreateProgramWithSource) action(BuildProgram) action(GetProgramBuildInfo) \
    action(ReleaseProgram) \
    action(CreateKernel) action(GetKernelWorkGroupInfo) action(SetKernelArg) \
    action(EnqueueNDRangeKernel) action(ReleaseKernel) \
    action(WaitForEvents) action(GetEventProfilingInfo) action(ReleaseEvent)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is declared. */
#define OPENCL_MEMBER(name) __typeof__(&cl##name) name;
typedef struct opencl_functions {
    EACH_OPENCL_FUNCTION(OPENCL_MEMBER)
} opencl_functions;

/* cl.Finish is clFinish, and so on, once load_opencl has succeeded. */
extern opencl_functions cl;

/* Returns NULL, or else what is missing. Any thread may call it, any number of times. */
const char *load_opencl(void);

const char *opencl_error_text(cl_int code);

/* Whether the same work might succeed with smaller buffers, or with the driver's own. */
bool is_shortage(cl_int code);

#endif
