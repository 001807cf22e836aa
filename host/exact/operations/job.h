/* What exact evaluation, division and shifts share: polynomials that meet points or divisors. */
#ifndef HORNER_EXACT_OPERATIONS_JOB_H
#define HORNER_EXACT_OPERATIONS_JOB_H

#include "exact/batch.h"

typedef struct meeting_job {
    horner_exact_polynomials polynomials;
    horner_exact_points points; /* unless there are divisors */
    horner_exact_polynomials divisors;
    horner_exact_options options;
    meetings plan;
} meeting_job;

typedef enum meeting_kind {
    MEETING_EVALUATE,
    MEETING_DIVIDE,
    MEETING_SHIFT
} meeting_kind;

/* The whole of such a call. `partners` are the divisors for MEETING_DIVIDE, or else the points.
 * `solve` gets a meeting_job. */
horner_status run_meetings(horner_context *context, meeting_kind kind,
                           const horner_exact_polynomials *polynomials, const void *partners,
                           const horner_exact_options *options, row_solver *solve,
                           horner_answers **answers);

/* Starts the steps with "VERB p(x)", if they have room for it. */
bool put_task(exact_text *steps, const char *verb, const fmpq_poly_t polynomial, double other_bits);

#endif
