/* A context's OpenCL device, which starts late and may fail, and the ranges that may stay on it. */
#ifndef HORNER_CORE_DEVICE_H
#define HORNER_CORE_DEVICE_H

#include "common/backend.h"

typedef struct lazy_device {
    open_backend backend;
    bool is_given_up;
    char fallback[MESSAGE_SIZE]; /* what the report's fallback points to */
    kept_range *kept;            /* listed here, since the backend may start later */
    size_t kept_count;
} lazy_device;

horner_status device_start(horner_context *context, lazy_device *device,
                           const horner_context_options *options);
void device_close(lazy_device *device);

/* Turns the context's message into the report's fallback. The second also ends the use of the
 * device, but for fetching what it holds. */
void device_pass_over(horner_context *context, lazy_device *device);
void device_give_up(horner_context *context, lazy_device *device);

/* As horner_keep and horner_release, without their checks and without a fetch. */
horner_status device_keep(horner_context *context, lazy_device *device, byte_span range);
void device_release(lazy_device *device, const void *begin);

/* Sets *range to the addresses that stand for a caller's buffer, which is adopted if it has none.
 */
horner_status device_adopt(horner_context *context, lazy_device *device, void *buffer,
                           byte_span *range);

/* Fails if `span` is in or beside a caller's buffer, and that is too small or may not be written.
 */
horner_status check_buffer_use(horner_context *context, const lazy_device *device, byte_span span,
                               operand_access access);

/* Whether any byte of `range` is kept. */
bool device_keeps(const lazy_device *device, byte_span range);

/* The kept range that holds `address`, or that stands for `buffer`; NULL if there is none. */
const kept_range *range_at_address(const lazy_device *device, const void *address);
const kept_range *range_of_buffer(const lazy_device *device, const void *buffer);

#endif
