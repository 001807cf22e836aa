/* Kept ranges. A mirror is a range's copy on the device, in the caller's layout. It is allocated
 * when a task first needs it, and bytes move only when the side that reads them lacks them.
 * Operands that would not be coalesced in that layout are served by plane_copies.h.
 *
 * A caller's buffer is the mirror of a placeholder: addresses that take memory only where the host
 * touches them, and none between calls. */
#ifndef HORNER_OPENCL_MIRRORS_H
#define HORNER_OPENCL_MIRRORS_H

#include "opencl/launch.h"

/* As keep, fetch, changed and release in backend_operations. */
horner_status add_mirror(session *self, byte_span range);
horner_status fetch_mirrored(session *self, byte_span range);
void discard_mirrored(session *self, byte_span range);
void remove_mirror(session *self, const void *begin);

void remove_all_mirrors(session *self);

/* Retains a caller's buffer of that size, and sets *range to a new placeholder for it. */
horner_status add_callers_mirror(session *self, cl_mem buffer, size_t size, byte_span *range);

/* The index-th of those buffers; then NULL. */
cl_mem callers_buffer(const session *self, int index);

bool uses_callers_buffer(const session *self, const task *work);

/* As end_call in backend_operations. After a failure nothing is sent. */
horner_status return_buffers(session *self, horner_status outcome);

/* Brings every range to the host and frees its copy, so that another device may take over. */
horner_status withdraw_mirrors(session *self);

/* Gives up for good the device's copy of each range that the host holds whole. */
void evict_mirrors(session *self);

/* Before a task: places the operands that mirrors can serve, and brings the others up to date on
 * the host, leaving their places alone. */
horner_status place_mirrored(session *self, const task *work, placement places[OPERAND_SLOTS]);

/* After the task, with those places: records where its results are. */
horner_status record_mirrored(session *self, const task *work,
                              const placement places[OPERAND_SLOTS], horner_status outcome);

/* Where an operand's current contents are. */
typedef struct operand_site {
    placement device; /* its buffer is NULL unless that one buffer holds them all */
    bool is_all_on_host, is_partly_on_host;
} operand_site;

operand_site locate_mirrored(const session *self, const task *work, int slot);

/* After some of the operand's rows have been written to the site's buffer, and to the host if a
 * part was there: ends the use of its other copies. */
void record_scattered(session *self, const task *work, int slot, cl_mem written);

#endif
