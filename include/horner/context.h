/* The context, which owns a device, its programs and the threads; statuses; devices.
 *
 * Conventions of the whole interface:
 * - A struct that may grow starts with `size`. Leave it 0, or set it to sizeof the struct; see
 *   <horner/sizes.h>. All zero, or a NULL pointer to options, means the defaults.
 *   Where the library fills a struct, fields that it does not know become 0. Structs without a
 *   `size` never grow. Enums may gain values.
 * - The library never prints, exits or aborts. A call returns a status and leaves the cause in
 *   horner_message(). A bad row of a batch is no failure of the call: it gets a row status.
 * - One context serves one call at a time, from any thread. Separate contexts are independent.
 * - Calls ignore the caller's rounding mode and flush-to-zero setting, and restore both. */
#ifndef HORNER_CONTEXT_H
#define HORNER_CONTEXT_H

#include <horner/sizes.h>

#include <stddef.h>
#include <stdint.h>

#define HORNER_VERSION "1.2.0"
#define HORNER_VERSION_MAJOR 1
#define HORNER_VERSION_MINOR 2
#define HORNER_VERSION_PATCH 0

#ifdef __cplusplus
#define HORNER_LINKAGE extern "C"
#else
#define HORNER_LINKAGE extern
#endif
#ifdef __GNUC__
#define HORNER_API HORNER_LINKAGE __attribute__((visibility("default")))
#else
#define HORNER_API HORNER_LINKAGE
#endif

typedef enum horner_status {
    HORNER_OK = 0,
    HORNER_ERROR_ARGUMENT = 1,    /* malformed or contradictory arguments */
    HORNER_ERROR_MEMORY = 2,      /* the host ran out of memory */
    HORNER_ERROR_UNAVAILABLE = 3, /* no such backend or device, or it lacks the precision */
    HORNER_ERROR_DEVICE = 4,      /* the device failed */
    HORNER_ERROR_LIMIT = 5,       /* beyond a stated limit on degree, digits or exponents */
    HORNER_ERROR_INTERRUPTED = 6  /* see horner_set_interrupt */
} horner_status;

/* What became of one row. Arrays of row statuses hold one uint8_t a row. */
typedef enum horner_row_status {
    HORNER_ROW_OK = 0,
    HORNER_ROW_NO_ROOT = 1,        /* proved: there is none */
    HORNER_ROW_OUT_OF_RANGE = 2,   /* outside every piece of a piecewise function */
    HORNER_ROW_INEXACT = 3,        /* the error holds, but is above the tolerance */
    HORNER_ROW_NO_CONVERGENCE = 4, /* nothing is proved */
    HORNER_ROW_OVERFLOW = 5,       /* the answer, or a step towards it, is beyond the range */
    HORNER_ROW_INVALID = 6,        /* NaN or infinite input, or to a solver a p - y that is zero */
    HORNER_ROW_CLAMPED = 7,        /* the answer is no proved root, but an end or a knot */
    HORNER_ROW_UNKNOWN_KEY = 8,    /* the row's key names none of a curve's functions */
    HORNER_ROW_BEYOND_FOLD = 9     /* outside the region where a map is one to one */
} horner_row_status;
#define HORNER_ROW_STATUS_SLOTS 16

typedef enum horner_backend {
    HORNER_BACKEND_AUTO = 0,
    HORNER_BACKEND_OPENCL = 1,
    HORNER_BACKEND_CPU = 2,
    HORNER_BACKEND_REFERENCE = 3
} horner_backend;

typedef struct horner_context horner_context;

typedef struct horner_context_options {
    size_t size;
    horner_backend backend;
    /* Host threads; 0 takes OMP_NUM_THREADS, or else every core within the cgroup's CPU quota. */
    int32_t threads;
    /* An OpenCL device, by its number in horner_list_devices or part of its name. With `auto`, a
     * named device takes every job however small, and the CPU takes over if it fails. */
    const char *device;
    /* "avx512", "avx2" or "baseline" for `cpu`; NULL takes HORNER_ISA, or else the best. */
    const char *instruction_set;
    /* Comma-separated key=value settings for `opencl`; NULL takes HORNER_OPENCL. */
    const char *opencl_settings;
    /* Rows a chunk; 0 takes HORNER_CHUNK, or else chooses. No result depends on it. */
    int64_t chunk_rows;
} horner_context_options;

#define HORNER_OTHER_ROOTS 4

/* Where the calls since horner_create or horner_reset_report ran, and where the time went. The
 * strings belong to the context and last until its next call. */
typedef struct horner_report {
    size_t size;
    horner_backend backend; /* of the latest chunk; HORNER_BACKEND_AUTO before the first */
    int32_t threads;
    const char *device;   /* the device's name, or the instruction set */
    const char *reason;   /* why that backend */
    const char *fallback; /* why `auto` gave up OpenCL; NULL if it has not */
    double startup_seconds, transfer_seconds, kernel_seconds, total_seconds;
    /* Rows that entered each rung of the ladder: plain, compensated, exact or ball arithmetic. */
    int64_t rung_rows[3];

    /* The rest is what horner_solve has noticed. These are the rows whose root the rounding of the
     * input may have taken away: by making a pair of roots complex, or, in a row with no root, by
     * moving the target just past the value at an end of the interval or of a piece. */
    int64_t nearly_real_rows, near_end_rows;
    /* Unless other_root_count is 0, a row had that many roots in its interval beside the one that
     * it got, which was neither picked nor the nearest to its guess. This is the first such row to
     * be seen, numbered within its call. Up to 64 rows of a call are searched, and fewer where that
     * would be slow: for many small calls since the last reset, or at a degree in the hundreds. */
    int64_t other_root_count, choice_row;
    double choice_target, choice_x;
    double other_roots[HORNER_OTHER_ROOTS]; /* ascending; the neighbours of x, if there are more */
    /* The rows of horner_curve_roots in which a flat stretch equals the target; its ends are listed
     * in place of all its points. */
    int64_t flat_rows;
    /* Whether the search for other roots stopped early, so that other_root_count is a lower bound.
     */
    int32_t other_root_count_is_partial;
} horner_report;

typedef struct horner_device {
    size_t size;
    char name[128], platform[128], driver[128];
    int32_t is_gpu, has_f64, shares_host_memory, compute_units;
    int64_t memory_bytes, max_buffer_bytes;
} horner_device;

HORNER_API const char *horner_version(void);

/* Makes a context, and copies the options' strings. It is cheap: OpenCL starts at the first job
 * that needs it. After a failure too, *context holds the message and must be destroyed; both work
 * if it is NULL. Destroying it loses the results that were kept on the device and not fetched. */
HORNER_API horner_status horner_create(const horner_context_options *options,
                                       horner_context **context);
HORNER_API void horner_destroy(horner_context *context);

/* Lets long calls be stopped. `interrupt` is called with `user` on the calling thread, between
 * chunks of rows, which are then kept to a fraction of a second; it must not use the context. If it
 * returns other than 0, the call fails with HORNER_ERROR_INTERRUPTED and its results are
 * incomplete. A row is never stopped midway. NULL ends the arrangement. */
typedef int horner_interrupt(void *user);
HORNER_API void horner_set_interrupt(horner_context *context, horner_interrupt *interrupt,
                                     void *user);

/* The cause of the latest call's failure; "" after a success. */
HORNER_API const char *horner_message(const horner_context *context);

HORNER_API const char *horner_status_name(horner_status status);
HORNER_API const char *horner_row_status_name(horner_row_status status); /* "no-root", ... */
HORNER_API const char *horner_backend_name(horner_backend backend);      /* "opencl", ... */

HORNER_API horner_status horner_get_report(horner_context *context, horner_report *report);
HORNER_API void horner_reset_report(horner_context *context);

/* Sets *count to the number of OpenCL devices and describes the first `capacity` of them. Only
 * devices[0].size is read. With none, *count is 0 and the call succeeds; the message says why. */
HORNER_API horner_status horner_list_devices(horner_context *context, horner_device *devices,
                                             int32_t capacity, int32_t *count);

/* For a caller that cuts a job into calls: sets *rows to as many as fill the GPU that the next call
 * would use, with copies overlapping kernels; or to 0 if it would use none. Ask before each call,
 * since `auto` may move. A device that the options ask for is started. */
HORNER_API horner_status horner_preferred_rows(horner_context *context, int64_t *rows);

/* The index-th instruction set that `cpu` can use on this machine, best first; then NULL. */
HORNER_API const char *horner_instruction_set(int32_t index);

/* Prepare once, run often. horner_keep lets a range of the caller's memory stay on the device:
 * calls whose arrays lie inside it then skip their transfers, and results written into it stay
 * there. Call horner_fetch before reading such results, and horner_changed after writing to the
 * range. horner_release fetches and ends the arrangement; do that before freeing the memory.
 * Where device and host share memory, all four cost nothing. If the device is lost while it holds
 * the only copy of some results, whichever call needs them fails with HORNER_ERROR_DEVICE. */
HORNER_API horner_status horner_keep(horner_context *context, const void *data, size_t bytes);
HORNER_API horner_status horner_fetch(horner_context *context, void *data, size_t bytes);
HORNER_API horner_status horner_changed(horner_context *context, const void *data, size_t bytes);
HORNER_API horner_status horner_release(horner_context *context, const void *data);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_get_report, (horner_context *context_, horner_report *report_),
    (context_, HORNER_OUT(horner_report, report_)))
#define horner_get_report horner_get_report_sized
/* clang-format on */
#endif

#endif
