/* A plan of shifts and adds as digits, a formula, an explanation and C. */
#ifndef HORNER_EXACT_MULTIPLY_RENDER_H
#define HORNER_EXACT_MULTIPLY_RENDER_H

#include "exact/multiply/plan.h"
#include "exact/writing/text.h"

void put_plan_digits(exact_text *text, const shift_plan *plan, horner_digit_set digit_set);
void put_plan_expression(exact_text *text, const shift_plan *plan);

/* As a decimal, rounded outward: down if `direction` is negative, or else up. */
void put_error_bound(exact_text *text, const fmpq_t bound, int direction);

void put_plan_steps(exact_text *text, const shift_plan *plan,
                    const horner_multiply_options *options);

/* Writes nothing if a step would need more than 64 bits. */
void put_plan_source(exact_text *text, const shift_plan *plan,
                     const horner_multiply_options *options);

#endif
