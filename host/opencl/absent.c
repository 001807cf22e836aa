/* The `opencl` backend of a build without OpenCL. */
#include "common/backend.h"

static const char REASON[] = "this build of horner has no OpenCL support";

static horner_status absent_open(horner_context *context, const horner_context_options *options,
                                 void **state, backend_traits *traits)
{
    (void)options, (void)state, (void)traits;
    return fail(context, HORNER_ERROR_UNAVAILABLE, "%s", REASON);
}

static horner_status absent_list_devices(horner_context *context, horner_device *devices,
                                         int32_t capacity, int32_t *count)
{
    (void)devices, (void)capacity;
    *count = 0;
    return fail(context, HORNER_OK, "%s", REASON);
}

const backend_operations opencl_backend = {.open = absent_open,
                                           .list_devices = absent_list_devices};
