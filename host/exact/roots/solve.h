/* Rows solved in exact and ball arithmetic, on all threads. */
#ifndef HORNER_EXACT_ROOTS_SOLVE_H
#define HORNER_EXACT_ROOTS_SOLVE_H

#include "common/call.h"
#include "exact/roots/question.h"

/* Gives a row's p - y in powers of t, and sets all of its question but `work`. */
typedef bool row_loader(const void *source, int64_t row, root_question *question, fmpq_poly_t re,
                        fmpq_poly_t im, refusal *why);

/* Fills the task's results for the listed rows, and flags their findings; for the first `count`, if
 * `rows` is NULL. */
horner_status answer_root_questions(horner_context *context, const task *results, row_loader *load,
                                    const void *source, const int64_t *rows, int64_t count);

/* The top rung of horner_roots: settles the listed rows of a task with the slots of
 * kernels/roots/interface.h. Their inputs are finite, their settings valid, and all operands are in
 * host memory. */
horner_status find_roots_exactly(horner_context *context, const task *work, const int64_t *rows,
                                 int64_t count);

/* ---- row.c: the wanted roots of one polynomial with integer coefficients ---- */

typedef struct root_list {
    found_root *roots; /* room for the degree */
    int64_t count;
    bool dropped_nearly_real_pair;
} root_list;

/* re + i im is not zero. Lists the roots in no order. */
bool list_exact_roots(root_list *list, const fmpz_poly_t re, const fmpz_poly_t im,
                      const root_question *question, refusal *why);

#endif
