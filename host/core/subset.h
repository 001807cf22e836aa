/* Runs a step of the ladder on just the rows that need it. */
#ifndef HORNER_CORE_SUBSET_H
#define HORNER_CORE_SUBSET_H

#include "core/chunks.h"

#include <string.h>

/* Copies the rows (each outer * inner_count + inner) into tasks of bounded size, calls `run` on
 * those, and copies their outputs back. In what `run` gets, outer_count is 1, a grid has become
 * POINTS, outputs start with what they held, and each operand is host memory that needs no claim:
 * either shared by all rows, as it was, or with a row's columns as neighbours.
 *
 * Of operands that lie on a device, only these rows move. So the chunk is not claimed: afterwards
 * the host may read only those of its operands that it could read before. */
horner_status run_on_rows(horner_context *context, const task *chunk, const int64_t *rows,
                          int64_t count, chunk_function *run, const void *settings);

/* The same for a `run` that writes every output before it reads any, so none is copied to it. */
horner_status run_afresh_on_rows(horner_context *context, const task *chunk, const int64_t *rows,
                                 int64_t count, chunk_function *run, const void *settings);

#define STATUS_BIT(status) (1U << (status))

/* The same for the rows whose STATUSES, which is never ROW_OK, has its STATUS_BIT in `wanted`. */
horner_status run_on_statuses(horner_context *context, const task *chunk, unsigned wanted,
                              chunk_function *run, const void *settings);

/* As engine_read for every input, but only the listed rows may then be read. */
horner_status fetch_rows(horner_context *context, const task *chunk, const int64_t *rows,
                         int64_t count);

/* Lists the rows that are ROW_NO_CONVERGENCE, and returns their number. */
int64_t list_unsettled_rows(const task *work, int64_t *rows);

/* Whether a row's coefficients and point are all finite. */
bool row_inputs_are_finite(const task *work, int64_t outer, int64_t inner);

/* The same for all of a row's columns of one operand; true if it is absent. */
bool row_is_finite(const task *work, int slot, int64_t outer, int64_t inner);

/* Constant sizes let the compiler turn each copy into a move. */
static inline void copy_bytes(void *to, const void *from, int64_t size)
{
    if (size == 8)
        memcpy(to, from, 8);
    else if (size == 4)
        memcpy(to, from, 4);
    else if (size == 1)
        memcpy(to, from, 1);
    else
        memcpy(to, from, (size_t)size);
}

#endif
