/* Finding devices, and what they say about themselves. */
#ifndef HORNER_OPENCL_DEVICES_H
#define HORNER_OPENCL_DEVICES_H

#include "common/call.h"
#include "common/task.h"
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

/* ---- ranking.c ----
 * Puts devices in the order in which they are tried. */

/* Leaves the devices that `wanted` names, by number or by part of a name, the best first. NULL
 * names them all. Leaving none is a failure. */
horner_status select_devices(horner_context *context, const char *wanted, device_list *list);

/* Leaves only the GPUs, if there are any. */
void prefer_gpus(device_list *list);

/* Of a sorted list, leaves the first device with f64. With `every_gpu`, it also leaves one GPU with
 * f64 of each other name, since only a timing can rank those. */
void leave_f64_candidates(device_list *list, bool every_gpu);

/* Processes that share a machine each pass their own `turn`. Of the distinct GPUs that rank with
 * the first of a sorted list, it puts one first: the turn-th, counting round. */
void take_turn(device_list *list, int64_t turn);

/* ---- tuning.c ----
 * How a device is driven: the user's settings, and defaults from what the device is. */

enum {
    NOT_SET = -1,
    /* A GPU's compute unit hides latency by switching between this many groups. */
    GROUPS_A_UNIT = 4
};

/* The numbers are the keys of horner_context_options.opencl_settings; see docs/devices.md. */
typedef struct tuning {
    int64_t staging; /* 1 to copy operands to the device; 0 to use them where they lie */
    int64_t lanes;   /* for both precisions; NOT_SET for one native vector */
    int64_t chains;
    int64_t group;
    int64_t buffer; /* the largest, in bytes */
    int64_t launch_ms;
    int64_t align;       /* of host memory that is used where it lies */
    int64_t turn;        /* see take_turn in ranking.h */
    int64_t host_rows;   /* as in backend_traits */
    bool is_group_fixed; /* by the user, so that it may not shrink to suit a kernel */
} tuning;

/* Reads "key=value,...", or NULL. Keys that are absent become NOT_SET. */
horner_status read_tuning(horner_context *context, const char *text, tuning *settings);

/* Fills in what is not set, and holds `buffer` to the device's limit. */
tuning tuning_for(const device_facts *facts, tuning settings);

/* A cautious figure for the f32 operations a second, from the description alone. */
double described_f32_rate(const device_facts *facts);

int64_t tuning_lanes(const tuning *settings, const device_facts *facts, precision of);

#endif
