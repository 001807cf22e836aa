#include "opencl/shim/wrapping.h"

#include <string.h>

shim_orders shim_order;
shim_record shim_seen;

void shim_start(shim_orders orders)
{
    shim_order = orders;
    shim_seen =
        (shim_record){.live_objects = shim_seen.live_objects, .live_bytes = shim_seen.live_bytes};
}

cl_int next_fault(const char *call)
{
    if (++shim_seen.calls == shim_order.failing_call)
        shim_seen.failed_call = call;
    else if (shim_seen.failed_call == NULL || shim_order.fault != LOSS)
        return CL_SUCCESS;
    if (shim_order.fault == LOSS) {
        finish_queues();
        return CL_OUT_OF_RESOURCES;
    }
    if (shim_order.fault == REFUSAL)
        return strcmp(call, "clBuildProgram") == 0 ? CL_BUILD_PROGRAM_FAILURE
                                                   : CL_INVALID_OPERATION;
    return CL_MEM_OBJECT_ALLOCATION_FAILURE;
}

void *note_made(void *object)
{
    shim_seen.live_objects += object != NULL;
    return object;
}
