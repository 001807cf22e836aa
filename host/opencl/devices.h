/* Finding devices, and what they say about themselves. */
#ifndef HORNER_OPENCL_DEVICES_H
#define HORNER_OPENCL_DEVICES_H

#include "common/call.h"
#include "opencl/api.h"

/* CL_DEVICE_VENDOR_ID */
enum {
    VENDOR_AMD = 0x1002,
    VENDOR_ARM = 0x13b5,
    VENDOR_INTEL = 0x8086,
    VENDOR_NVIDIA = 0x10de
};

typedef struct device_facts {
    horner_device listed;
    cl_platform_id platform;
    cl_device_id id;
    char vendor_name[128];
    cl_uint vendor;
    bool is_cpu;        /* a processor, whose work-items run as scalar code, one after another */
    bool limits_loops;  /* it silently ends a work-item's loops after 65535 iterations in all */
    const char *defect; /* why it cannot run our kernels; NULL if it can */
    cl_uint f32_lanes;  /* in a native vector */
    cl_uint megahertz;
    cl_device_fp_config f32_arithmetic;
    int64_t largest_group;
} device_facts;

typedef struct device_list {
    device_facts *devices; /* the caller frees it, after a failure too */
    int count;
} device_list;

/* Every device of every platform, in the order of their numbers. Finding none is a failure. */
horner_status find_devices(horner_context *context, device_list *list);

/* The one device of a caller's queue, and the OpenCL context that the queue belongs to. */
horner_status find_device_of_queue(horner_context *context, cl_command_queue queue,
                                   device_facts *facts, cl_context *owner);

/* Fails in a forked child, where a driver would wait for threads that are gone. */
horner_status check_not_forked(horner_context *context);

#endif
