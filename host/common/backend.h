/* The one table of operations through which host/core/ uses a backend.
 *
 * A failing operation leaves its cause with fail(). Backends add to the report's startup_seconds,
 * transfer_seconds and kernel_seconds. */
#ifndef HORNER_COMMON_BACKEND_H
#define HORNER_COMMON_BACKEND_H

#include "common/call.h"
#include "common/task.h"

#include <horner/roots.h>

typedef struct backend_traits {
    const char *name; /* of the device or instruction set; lasts until close */
    bool is_gpu, has_f64, has_fast_fma, shares_host_memory;
    /* The rest describe an OpenCL device. */
    bool f32_matches_cpu;    /* it promises subnormals, and correctly rounded quotients and roots */
    double f32_rate;         /* operations a second: a cautious figure from its description */
    int64_t work_items;      /* as many as keep every compute unit busy */
    int64_t host_rows;       /* so few hard rows are settled on the host, to spare a build */
    const char *passed_over; /* why a device that ranks higher is not used, or NULL */
} backend_traits;

/* Who is shown the steps of deflation, and the number that they give the row. */
typedef struct step_watcher {
    horner_step_observer *observe;
    void *user;
    int64_t row;
} step_watcher;

/* A range of addresses whose contents may be on the device. */
typedef struct kept_range {
    byte_span range;
    void *buffer; /* the caller's cl_mem, for which the addresses only stand; or NULL */
    bool is_read_only;
} kept_range;

/* No other memory lies within this many bytes of the addresses that stand for a caller's buffer, so
 * that an array which starts beyond the buffer's end can be told from one in host memory. */
enum {
    BUFFER_MARGIN = 256 << 20
};

/* Listed rows of a task, on their way into a packed task in host memory or back. */
typedef struct row_copy {
    const task *spread, *packed; /* in `packed`, a row's columns are neighbours */
    const int64_t *rows;         /* each is outer * inner_count + inner */
    bool scatters;               /* from `packed` to `spread` */
} row_copy;

typedef struct backend_operations {
    /* Starts the backend. The options' strings have had their environment defaults applied. On
     * failure nothing is left to close. */
    horner_status (*open)(horner_context *context, const horner_context_options *options,
                          void **state, backend_traits *traits);
    void (*close)(void *state);

    /* Runs a task that is not empty, cut as the device requires. It returns with no work in
     * flight, after a failure too; outputs are then undefined and inputs untouched. No output
     * overlaps an input, but outputs may interleave, and memory between the elements of a strided
     * output must keep its contents. */
    horner_status (*run)(void *state, const task *work);

    /* As horner_keep and its companions; NULL in a backend that works in host memory. fetch and
     * changed take any range, and act on the bytes of it that are kept. `changed` also discards
     * what the device holds there, and cannot fail. release does not fetch. */
    horner_status (*keep)(void *state, byte_span range);
    horner_status (*fetch)(void *state, byte_span range);
    void (*changed)(void *state, byte_span range);
    void (*release)(void *state, const void *begin);

    /* *left has a bit for each slot to copy. This copies the rows that only the device holds, and
     * clears the bits of the slots for which the host need not copy too. Where a bit stays, the
     * host's memory is ready for that copy. */
    horner_status (*copy_rows)(void *state, const row_copy *copy, unsigned *left);

    /* For a backend that was opened on the context's queue. adopt keeps adopted->buffer until it is
     * released, and fills in the rest. Between calls, such a buffer holds the only copy of its
     * range: begin_call waits for the queue, and end_call sends what the host has written. */
    horner_status (*adopt)(void *state, kept_range *adopted);
    horner_status (*begin_call)(void *state);
    horner_status (*end_call)(void *state, horner_status outcome);

    /* As horner_list_devices, with devices of our own size; NULL in a backend without devices. */
    horner_status (*list_devices)(horner_context *context, horner_device *devices, int32_t capacity,
                                  int32_t *count);

    /* As horner_instruction_set; NULL in a backend without a choice of them. */
    const char *(*instruction_set)(int index);

    /* Shows the deflation of one row of a task's COEFFICIENTS and targets, which are in host
     * memory. It needs no open backend; NULL in one that cannot stop between steps. */
    void (*trace_deflation)(const task *work, int64_t outer, int64_t inner,
                            const step_watcher *watcher);
} backend_operations;

typedef struct open_backend {
    const backend_operations *operations;
    void *state; /* NULL until it is open */
    backend_traits traits;
} open_backend;

extern const backend_operations cpu_backend, opencl_backend, reference_backend;

#endif
