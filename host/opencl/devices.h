/* Finding devices, and what they say about themselves. */
#ifndef HORNER_OPENCL_DEVICES_H
#define HORNER_OPENCL_DEVICES_H

#include "common/call.h"
#include "opencl/api.h"

typedef struct device_facts {
    horner_device listed;
    cl_platform_id platform;
    cl_device_id id;
    bool is_cpu;        /* and its work-items are scalar code, one after another */
    bool limits_loops;  /* it silently ends them once a work-item has made 65535 turns */
    const char *defect; /* why it cannot run our kernels; NULL if it can */
    cl_uint vendor;
    cl_uint f32_lanes; /* in a native vector */
    cl_device_fp_config f32_arithmetic;
    int64_t largest_group;
} device_facts;

typedef struct device_list {
    device_facts *devices; /* the caller frees it, after a failure too */
    int count;
} device_list;

/* Every device of every platform, in the order of their numbers. Finding none is a failure. */
horner_status find_devices(horner_context *context, device_list *list);

/* Leaves the devices that `wanted` names, by number or by part of a name, the most promising first.
 * NULL names them all. Leaving none is a failure. */
horner_status select_devices(horner_context *context, const char *wanted, device_list *list);

/* Fails in a forked child, where a driver would wait for threads that are gone. */
horner_status check_not_forked(horner_context *context);

#endif
