/* How a task's operands reach the device, and its results the host. */
#ifndef HORNER_OPENCL_TRANSFERS_H
#define HORNER_OPENCL_TRANSFERS_H

#include "opencl/session.h"

/* ---- in_place.c ----
 * The path for devices that share the host's memory: kernels use the caller's arrays, uncopied. */

/* Whether that is safe, and launches of a useful size have their operands within the largest
 * buffer. Planes that lie far apart do not, however few the rows. */
bool can_run_in_place(const session *self, const task *work);

horner_status run_in_place(session *self, const task *work);

/* ---- staged.c ----
 * The path for devices with memory of their own. An operand is there already, as a kept range or
 * a table; or is shared between slices and sent once; or travels with each slice. */

horner_status run_staged(session *self, const task *work);

/* Frees what the path keeps from task to task. */
void release_staging(session *self);

/* ---- staging_buffer.c ----
 * A staging buffer carries one slice at a time to a device with memory of its own, and back.
 *
 * Its host side is a mapped CL_MEM_ALLOC_HOST_PTR buffer, which drivers pin, so that the copies
 * need neither the host's processor nor the kernels' queue. */

typedef struct staging_buffer {
    cl_mem pinned;
    char *host;       /* `pinned`, mapped: the inputs, then the outputs */
    cl_mem device[2]; /* by operand_access */
    size_t capacity;
    task slice;
    placement places[OPERAND_SLOTS];
    size_t bytes[2]; /* by operand_access */
    cl_event uploaded, computed, downloaded;
    double started;
} staging_buffer;

/* The room needed for the operands of `slice` that have no buffer in `resident`. */
size_t staged_bytes(const task *slice, const placement resident[OPERAND_SLOTS]);

/* Packs the inputs, and enqueues their upload, the kernel and the download of the outputs. */
cl_int staging_send(session *self, staging_buffer *buffer, const task *slice,
                    const placement resident[OPERAND_SLOTS]);

/* Waits for the slice that was sent, if there is one, and unpacks its outputs. */
cl_int staging_finish(session *self, staging_buffer *buffer);

/* With nothing in flight: frees everything, and leaves the buffer ready for use. */
void staging_release(session *self, staging_buffer *buffer);

/* ---- planes.c ----
 * Operands travel to and from a device as planes: one packed array for each column, in the order of
 * the rows. Whatever the caller's layout, neighbouring work-items then touch neighbouring
 * addresses, and no gap is moved. */

/* The planes of an operand, `offset` bytes into `buffer`. They take task_bytes(work, slot). */
placement placement_of_planes(const task *work, int slot, cl_mem buffer, size_t offset);

/* Copies an input to `planes`, or an output from them. */
void copy_planes(int threads, const task *work, int slot, void *planes);

/* The same between the host and a buffer of planes, waiting until it is done. */
cl_int exchange_planes(session *self, const task *work, int slot, cl_mem buffer);

/* Makes a buffer for an operand's planes, and fills it if that is an input. A failure leaves none.
 */
cl_int make_planes(session *self, const task *work, int slot, cl_mem *buffer);

/* ---- tables.c ----
 * The device's copies of tables: read-only memory that never changes, known by a serial number.
 * Each is sent once, and stays until the context ends or newer ones need its room. */

/* Places the task's inputs that lie inside its tables. */
horner_status place_tables(session *self, const task *work, placement places[OPERAND_SLOTS]);

/* Between tasks: frees copies until they fit in `bytes`, keeping those used most recently. */
void trim_tables(session *self, int64_t bytes);

#endif
