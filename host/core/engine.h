/* Runs each task on a backend, falls back to the CPU, and keeps host and device memory in step. */
#ifndef HORNER_CORE_ENGINE_H
#define HORNER_CORE_ENGINE_H

#include "core/device.h"

/* Does an operation's whole work on some rows: kernels first, then any climbing of the ladder. It
 * may be called again for the same rows after a device has failed. */
typedef horner_status chunk_function(horner_context *context, const task *chunk,
                                     const void *settings);

horner_status engine_open(horner_context *context, const horner_context_options *options);
void engine_close(horner_context *context);

/* Starts the device of a caller's cl_command_queue, which then takes every job. */
horner_status engine_use_queue(horner_context *context, void *queue);

/* Announces a job that will arrive in chunks, so that `auto` can judge it whole. Fails if one of
 * its arrays does not fit the caller's buffer in which it lies. */
horner_status engine_expect(horner_context *context, const task *whole);

/* Rows a chunk, for a job that looks at its results between kernels or for one that does not. */
int64_t engine_chunk_rows(const horner_context *context, bool revisits_results);

/* The scratch memory that one step of the job may take: `on_cpu`, or more to fill a GPU. */
int64_t engine_scratch_bytes(const horner_context *context, int64_t on_cpu);

/* The rows of one launch that fills the GPU that the job is on; 0 if it is on none. */
int64_t engine_filling_rows(const horner_context *context);

/* As horner_preferred_rows. */
horner_status engine_preferred_rows(horner_context *context, int64_t *rows);

/* The OpenCL backend, whose state is NULL until a task has needed it. */
const open_backend *engine_device(const horner_context *context);

/* Whether the job that was announced may stay on the host: no device was asked for, or has been
 * found to be faster. */
bool engine_favours_host(const horner_context *context);

/* While this is set, tasks run on the host whatever the options say, and are not timed. It is for
 * small samples, which would not repay building a program. */
void engine_stay_on_host(horner_context *context, bool stays);

/* Runs a task, which may be empty. If OpenCL fails under `auto`, the CPU runs it again. A task
 * whose points have a storage runs on the host. */
horner_status engine_run(horner_context *context, const task *work);

/* The same, with its rows counted on the first rung of the report. Takes no settings. */
chunk_function run_first_rung;

/* Calls `run` on rows that have been gathered from a job. If they are a handful among many, its
 * tasks stay on the host, so that a device need not build the programs of the higher rungs. */
horner_status engine_run_hard_rows(horner_context *context, const task *rows, chunk_function *run,
                                   const void *settings);

/* An operand may lie in a kept range, so host code announces itself before it touches one:
 * engine_read before reading one operand, engine_claim before reading any and writing outputs.
 * Both may move whole operands over the bus; for some of the rows, see subset.h. */
horner_status engine_read(horner_context *context, const task *work, int slot);
horner_status engine_claim(horner_context *context, const task *work);

/* engine_read for `count` reals of the caller's that are in no task. `data` may be NULL. */
horner_status engine_read_array(horner_context *context, precision of, const void *data,
                                int64_t count, int64_t stride);

/* As copy_rows in backend_operations. */
horner_status engine_copy_rows(horner_context *context, const row_copy *copy, unsigned *left);

/* Whether any byte of `range` is kept, or stands for a caller's buffer. */
bool engine_is_kept(const horner_context *context, byte_span range);

/* As horner_keep and its companions; engine_release does not fetch. */
horner_status engine_keep(horner_context *context, byte_span range);
horner_status engine_fetch(horner_context *context, byte_span range);
void engine_changed(horner_context *context, byte_span range);
void engine_release(horner_context *context, const void *begin);

/* For the entry points that keep ranges and adopt buffers. */
lazy_device *engine_lazy_device(horner_context *context);

/* Under `auto`, gives up the device: turns the context's message into the report's fallback and
 * returns HORNER_OK. Under a forced backend, returns `status`. */
horner_status fall_back(horner_context *context, horner_status status);

/* Working memory, aligned to a page and reused between calls. NULL if there is none to be had,
 * which may be returned too. */
void *scratch_take(horner_context *context, size_t bytes);
void scratch_return(horner_context *context, void *block);

#endif
