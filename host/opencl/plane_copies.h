/* Kept operands whose neighbouring rows are not neighbours in memory, such as polynomials or their
 * roots stored row by row. Each has a copy on the device as planes, so that work-items read and
 * write it coalesced. A copy serves every task with the same operand, until its memory changes. */
#ifndef HORNER_OPENCL_PLANE_COPIES_H
#define HORNER_OPENCL_PLANE_COPIES_H

#include "opencl/launch.h"
#include "opencl/residency.h"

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

#endif
