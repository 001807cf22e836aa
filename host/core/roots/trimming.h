/* Takes leading zeros, roots at zero and empty imaginary parts off a group of rows, so that the
 * kernels see what they would have seen without them; and afterwards puts the roots back. */
#ifndef HORNER_CORE_ROOTS_TRIMMING_H
#define HORNER_CORE_ROOTS_TRIMMING_H

#include "core/roots/shapes.h"

typedef struct trimmed_rows {
    const task *whole;
    task work; /* a view of `whole` */
    bool is_whole;
    int32_t zero_roots;
    void *lent[OPERAND_SLOTS]; /* for results that only restore_rows needs */
} trimmed_rows;

/* For rows as run_on_rows packs them, all of one valid shape. Release after a failure too. */
horner_status trim_rows(horner_context *context, const task *whole, row_shape shape,
                        trimmed_rows *trimmed);

/* Completes the results of the settled rows. It may find that one is not settled after all. */
horner_status restore_rows(horner_context *context, const trimmed_rows *trimmed,
                           const root_settings *settings);

void release_trimmed_rows(horner_context *context, trimmed_rows *trimmed);

#endif
