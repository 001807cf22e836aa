/* Kept ranges. A mirror is a range's copy on the device, in the caller's layout. It is allocated
 * when a task first needs it, and bytes move only when the side that reads them lacks them.
 * Operands that would not be coalesced in that layout are served by plane_copies.h.
 *
 * A caller's buffer is the mirror of a placeholder: addresses that take memory only where the host
 * touches them, and none between calls. */
#ifndef HORNER_OPENCL_MIRRORS_H
#define HORNER_OPENCL_MIRRORS_H

#include "opencl/transfers.h"

/* As keep, fetch, changed and release in backend_operations. */
horner_status add_mirror(void *state, byte_span range);
horner_status fetch_mirrored(session *self, byte_span range);
void discard_mirrored(void *state, byte_span range);
void remove_mirror(void *state, const void *begin);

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

/* ---- residency.c ----
 * Where the current contents of each byte of a kept range are. */

typedef enum location {
    ON_HOST,
    ON_BOTH,
    ON_DEVICE, /* in the mirror's buffer, which has the caller's layout */
    IN_PLANES  /* on the device, in the newest copy of plane_copies.h that covers the byte */
} location;

typedef struct residency {
    byte_span range;
    struct extent *extents; /* ascending, covering the range; NULL while all is ON_HOST */
    size_t count;
    bool is_lost; /* memory ran out, and a change went unrecorded */
} residency;

/* These two take any span, and act on the part of it that is in the range. */
void residency_record(residency *self, byte_span span, location now);

/* The first run of bytes in `span` that are `wanted`; its size is 0 if there is none. */
byte_span residency_find(const residency *self, byte_span span, location wanted);

void residency_free(residency *self);

/* ---- plane_copies.c ----
 * Kept operands whose neighbouring rows are not neighbours in memory, such as polynomials or their
 * roots stored row by row. Each has a copy on the device as planes, so that work-items read and
 * write it coalesced. A copy serves every task with the same operand, until its memory changes. */

/* The copies of one kept range, the newest first. */
typedef struct plane_copies {
    struct plane_copy *first;
    size_t bytes;
} plane_copies;

/* An output with gaps does not, since the gaps are other arrays' and must stay beside it. */
bool wants_planes(const session *self, const task *work, int slot);

/* Whether an input has a current copy; if so, sets *place. */
bool find_planes(const plane_copies *copies, const task *work, int slot, placement *place);

/* Adds a copy: of an input from the host's memory, which must be current; or for an output. */
horner_status add_planes(session *self, plane_copies *copies, const task *work, int slot,
                         placement *place);

/* After the device has written `buffer`: whether that is one of the copies, which is then current.
 */
bool confirm_planes(plane_copies *copies, cl_mem buffer);

/* Brings to the host the bytes of `span` that are IN_PLANES. */
cl_int fetch_planes(session *self, plane_copies *copies, residency *bytes, byte_span span);

/* Ends the use of the copies that overlap `span`. Each is freed unless it may still hold the only
 * copy of some results. */
void outdate_planes(plane_copies *copies, const residency *bytes, byte_span span);

/* ---- buffers.c ----
 * Checks a caller's buffer, and makes it a kept range. */

/* As adopt in backend_operations. */
horner_status adopt_buffer(void *state, kept_range *adopted);

/* ---- row_copies.c ----
 * Moves listed rows between the host and operands that lie on the device, and no other rows. A few
 * are read or written one by one, which needs no program. More are packed by a kernel. */

/* As copy_rows in backend_operations. */
horner_status copy_kept_rows(session *self, const row_copy *copy, unsigned *left);

#endif
