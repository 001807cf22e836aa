/* Operands travel to and from a device as planes: one packed array for each column, in the order of
 * the rows. Whatever the caller's layout, neighbouring work-items then touch neighbouring
 * addresses, and no gap is moved. */
#ifndef HORNER_OPENCL_PLANES_H
#define HORNER_OPENCL_PLANES_H

#include "opencl/launch.h"

/* The planes of an operand, `offset` bytes into `buffer`. They take task_bytes(work, slot). */
placement placement_of_planes(const task *work, int slot, cl_mem buffer, size_t offset);

/* Copies an input to `planes`, or an output from them. */
void copy_planes(int threads, const task *work, int slot, void *planes);

/* Makes a buffer that holds an input's planes, ready for any later launch. A failure leaves none.
 */
cl_int send_planes(session *self, const task *work, int slot, cl_mem *buffer);

#endif
