/* Multiplication by a constant as Horner's rule in 2 and in 1/2.
 *
 * The digits after the point are taken from the last: shift the sum right, add or subtract m. Since
 * floor(floor(a) / 2^k) = floor(a / 2^k), the bits that each shift drops do not add up: the result
 * is the floor of the exact product. The digits before the point are taken from the first, with
 * shifts to the left. */
#ifndef HORNER_EXACT_MULTIPLY_PLAN_H
#define HORNER_EXACT_MULTIPLY_PLAN_H

#include "exact/refusal.h"
#include "exact/writing/text.h"

enum {
    MAX_FACTOR_PLACES = 256, /* on each side of the point */
    MAX_CHAIN_TERMS = MAX_FACTOR_PLACES + 3
};

/* Add sign * m, or 1, to the sum; then shift it by `shift` places. */
typedef struct chain_term {
    int sign;
    bool is_one;
    int shift;
} chain_term;

typedef struct shift_chain {
    bool shifts_left;
    int count;
    chain_term terms[MAX_CHAIN_TERMS];
} shift_chain;

typedef struct shift_plan {
    fmpq_t wanted, used; /* the factor, and the same to `places` binary places */
    int places;
    /* digits[i] counts 2^(i - places). */
    int digit_count;
    signed char digits[2 * MAX_CHAIN_TERMS];
    /* If not 0, 2^-bias_place is added before the product is rounded down. */
    int bias_place;
    bool is_floor; /* the result is floor(wanted * m) for every m */
    fmpq_t least_error, greatest_error;
    shift_chain fraction, whole; /* the result is their sum */
    int shifts, additions;
} shift_plan;

/* `options` has its defaults filled in, but for `places`. Clear the plan whatever the result. */
bool make_shift_plan(shift_plan *plan, const char *constant, const horner_multiply_options *options,
                     refusal *why);
void clear_shift_plan(shift_plan *plan);

/* The least and the greatest input. */
int64_t least_input(const horner_multiply_options *options);
int64_t greatest_input(const horner_multiply_options *options);

/* ---- render.c: a plan as digits, a formula, an explanation and C ---- */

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
