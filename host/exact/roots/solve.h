/* Rows solved in exact and ball arithmetic, on all threads. */
#ifndef HORNER_EXACT_ROOTS_SOLVE_H
#define HORNER_EXACT_ROOTS_SOLVE_H

#include "common/call.h"
#include "exact/roots/question.h"

/* Gives a row's p - y, in t. */
typedef bool row_loader(const void *source, int64_t row, fmpq_poly_t re, fmpq_poly_t im,
                        refusal *why);

/* Fills the results of the listed rows; of the first `count`, if `rows` is NULL. Adds to
 * *nearly_real_rows, which may be NULL, as horner_root_sets says. */
horner_status answer_root_question(horner_context *context, const root_question *question,
                                   row_loader *load, const void *source, const int64_t *rows,
                                   int64_t count, int64_t *nearly_real_rows);

#endif
