/* The caller's batches of text: checked once for a call, then parsed row by row on any thread. */
#ifndef HORNER_EXACT_ARGUMENTS_H
#define HORNER_EXACT_ARGUMENTS_H

#include "exact/parse.h"

/* Fails the call with the refusal, after "what: ". */
horner_status fail_refused(horner_context *context, const char *what, const refusal *why);

/* Copies the caller's struct and checks all but its coefficients. Refuses `ranges` unless
 * `may_be_piecewise`. */
horner_status read_exact_polynomials(horner_context *context, const horner_exact_polynomials *given,
                                     bool may_be_piecewise, horner_exact_polynomials *own);
horner_status read_exact_points(horner_context *context, const horner_exact_points *given,
                                horner_exact_points *own);

/* Polynomial `index` in x, with the offset and scale multiplied out. With `imaginary` NULL, complex
 * coefficients are refused. */
bool parse_polynomial(fmpq_poly_t real, fmpq_poly_t imaginary,
                      const horner_exact_polynomials *polynomials, int64_t index, refusal *why);
bool parse_point(fmpq_t real, fmpq_t imaginary, const horner_exact_points *points, int64_t index,
                 refusal *why);

/* Replaces p(x) by p(constant + slope x), unless that would be too large. */
bool substitute_linear(fmpq_poly_t polynomial, const fmpq_t constant, const fmpq_t slope,
                       refusal *why);

/* Which polynomial and which point meet in each row of a job. */
typedef struct meetings {
    horner_pairing pairing;
    int64_t polynomial_count, point_count, rows;
} meetings;

horner_status plan_meetings(horner_context *context, horner_pairing pairing,
                            int64_t polynomial_count, int64_t point_count, meetings *plan);

static inline int64_t polynomial_met(const meetings *plan, int64_t row)
{
    return plan->pairing == HORNER_PAIR ? row % plan->polynomial_count : row / plan->point_count;
}

static inline int64_t point_met(const meetings *plan, int64_t row)
{
    return row % plan->point_count;
}

#endif
