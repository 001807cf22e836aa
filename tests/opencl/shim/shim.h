/* Stands between the library and the driver, to do what no stand-in does: fail, run out of memory,
 * be slow, be wrong. The test program exports it, so the library finds it in place of the loader,
 * and names any function that it lacks. For one thread. */
#ifndef HORNER_TESTS_OPENCL_SHIM_H
#define HORNER_TESTS_OPENCL_SHIM_H

#include "opencl/api.h"

#include <stdint.h>

typedef enum fault_kind {
    SHORTAGE,   /* the call reports a lack of memory */
    REFUSAL,    /* it reports an error that asking for less cannot mend */
    LATE_FAULT, /* a command is accepted but never runs, and only its event tells */
    LOSS,       /* this call and all later ones fail */
    FAULT_KIND_COUNT
} fault_kind;

/* A device to pose as. With only a name, it is a small GPU with memory of its own. */
typedef struct shim_device {
    const char *name, *board;
    int platform; /* from 0 to 3 */
    cl_uint vendor, compute_units;
    cl_device_fp_config missing_f32_arithmetic;
    double row_seconds; /* unless 0, in place of the order's */
    bool is_cpu, is_integrated, is_embedded, lacks_f64, cannot_build;
} shim_device;

/* All zero is a CPU device that works. */
typedef struct shim_orders {
    bool is_gpu;                /* the one device is a small GPU */
    const shim_device *devices; /* or else these, which end with a NULL name */
    int64_t failing_call;       /* counted from 1; releases do not count */
    fault_kind fault;
    int64_t memory_bytes; /* commands fail while buffers add up to more than this */
    /* What each row of a launch, byte of a copy and build takes on the simulated clock. */
    double row_seconds, byte_seconds, build_seconds;
    const char *build_options; /* added to the library's */
    bool contracts;            /* the compiler ignores FP_CONTRACT OFF */
    /* Host memory that, as on Intel's driver, makes a buffer only with a promise not to write. */
    const void *read_only_memory;
    bool refuses_host_memory; /* it makes no buffer on the host's memory at all */
    bool skips_kernels;       /* for tests of large launches that look at no result */
    bool drops_leading_term;
} shim_orders;

typedef struct shim_record {
    int64_t calls;
    const char *failed_call;    /* NULL until the fault has struck */
    const shim_device *started; /* the latest to get a context */
    int64_t live_objects, live_bytes, most_live_bytes;
    int64_t bytes_sent, bytes_fetched;
    int64_t builds, launches, most_launch_rows;
    int64_t fewest_groups;           /* of any launch but the probes; 0 before the first */
    int64_t most_launches_in_flight; /* enqueued, and not yet waited for */
    int64_t widest_stride;           /* in elements, between neighbouring rows of any operand */
    int64_t copies_beside_kernels;   /* non-blocking, on a queue for that direction alone */
    double seconds;                  /* on the simulated clock */
} shim_record;

extern shim_orders shim_order;
extern shim_record shim_seen;

/* Sets new orders and clears the record, but for what is still alive. */
void shim_start(shim_orders orders);

#endif
