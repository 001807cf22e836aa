/* What every call of <horner/exact.h> shares: rows on all threads, each with its own status. */
#ifndef HORNER_EXACT_BATCH_H
#define HORNER_EXACT_BATCH_H

#include "common/call.h"
#include "exact/answers.h"
#include "exact/arguments.h"

/* One thread's view of the row in hand. */
typedef struct exact_row {
    int64_t index;
    answer *answer;
    exact_text steps;
    refusal why;
    /* See load_polynomial. */
    fmpq_poly_t polynomial, imaginary;
    int64_t loaded;
} exact_row;

/* Fills row->answer, or row->why and returns false. */
typedef bool row_solver(const void *job, exact_row *row);

/* Starts a call. Returns false, having set any message, if `context` or `answers` is NULL. */
bool begin_exact_call(horner_context *context, horner_answers **answers, call *started);
horner_status end_exact_call(const call *started, horner_status status);

horner_status answer_rows(horner_context *context, int64_t count, row_solver *solve,
                          const void *job, horner_answers **answers);

/* Parses a polynomial into row->polynomial, and into row->imaginary if it may be complex. The
 * thread's next rows get it for nothing, so neither may be changed. */
bool load_polynomial(exact_row *row, const horner_exact_polynomials *polynomials, int64_t index,
                     bool may_be_complex);

/* Lists the coefficients under `field`, ascending. */
void answer_polynomial(exact_row *row, horner_field field, const fmpq_poly_t polynomial,
                       bool decimal);

horner_status check_numbers(horner_context *context, const char *const *numbers, int64_t count);

/* Turns an option's 0 into `usual` and HORNER_NO_PLACES into 0, and checks the limit. */
horner_status read_places(horner_context *context, int64_t usual, int64_t limit, int64_t *places);

/* Turns 0 into 10 and checks the base. */
horner_status read_base(horner_context *context, int32_t *base);

#endif
