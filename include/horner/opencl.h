/* Calls on the caller's own OpenCL queue and buffers, so that arrays never leave the device.
 *
 * horner.h does not include this header. It may come before or after <CL/cl.h>, whose
 * cl_command_queue and cl_mem are pointers to the two structs below. */
#ifndef HORNER_OPENCL_H
#define HORNER_OPENCL_H

#include <horner/context.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): OpenCL's own names */
struct _cl_command_queue;
struct _cl_mem;
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* As horner_create, but every job runs on the queue's device and in its OpenCL context, as under
 * HORNER_BACKEND_OPENCL. The options may name no other backend, and no device. The queue, which may
 * be out of order, is retained until horner_destroy.
 *
 * Each call starts when all that is in the queue has finished, and returns when its results are
 * complete, so that any later command of any queue sees them. To follow another queue's work, first
 * enqueue a barrier that waits for its event.
 *
 * In a build without OpenCL this fails with HORNER_ERROR_UNAVAILABLE. */
HORNER_API horner_status horner_create_on_queue(const horner_context_options *options,
                                                struct _cl_command_queue *queue,
                                                horner_context **context);

/* Sets *address to a pointer that stands for byte `offset` of a buffer, in this context's calls.
 * Give it as the data of polynomials, points, keys, columns of settings, coordinates or results,
 * with any strides, and beside arrays in host memory. Pointer arithmetic works on it. It is not for
 * the host to read or write, nor for statistics, tables of powers or the calls of exact.h.
 *
 * The buffer is retained, and keeps its addresses, until horner_release_buffer or horner_destroy.
 * Between calls the caller's commands may read and write it freely.
 *
 * These are HORNER_ERROR_ARGUMENT here: a buffer of another OpenCL context; one that kernels or the
 * host may not read; and a sub-buffer that overlaps another buffer which has an address. So are
 * these, in the call that meets them and before it writes anything: an array that reaches outside
 * its buffer, and a result in a read-only buffer. */
HORNER_API horner_status horner_buffer_address(horner_context *context, struct _cl_mem *buffer,
                                               size_t offset, void **address);
HORNER_API horner_status horner_release_buffer(horner_context *context, struct _cl_mem *buffer);

#endif
