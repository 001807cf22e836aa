#include "opencl/api.h"

const char *opencl_error_text(cl_int code)
{
    switch (code) {
    case CL_DEVICE_NOT_FOUND:
    case CL_DEVICE_NOT_AVAILABLE:
        return "the device is not available";
    case CL_COMPILER_NOT_AVAILABLE:
        return "the driver has no compiler";
    case CL_MEM_OBJECT_ALLOCATION_FAILURE:
        return "the device is out of memory";
    case CL_OUT_OF_RESOURCES:
        return "the device is out of resources, or was lost";
    case CL_OUT_OF_HOST_MEMORY:
        return "the driver is out of memory";
    case CL_BUILD_PROGRAM_FAILURE:
        return "the compiler failed";
    case CL_MAP_FAILURE:
        return "the memory could not be mapped";
    case CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST:
        return "the device stopped in mid-work";
    case CL_INVALID_BUFFER_SIZE:
        return "the buffer is too large";
    default:
        return "the driver refused";
    }
}

bool is_shortage(cl_int code)
{
    return code == CL_MEM_OBJECT_ALLOCATION_FAILURE || code == CL_OUT_OF_RESOURCES ||
           code == CL_OUT_OF_HOST_MEMORY || code == CL_MAP_FAILURE ||
           code == CL_INVALID_BUFFER_SIZE || code == CL_INVALID_HOST_PTR;
}
