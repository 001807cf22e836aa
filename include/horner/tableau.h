/* Synthetic division and shifts of real polynomials in floating point, on the host's threads.
 *
 * Every step is one fused multiply-add, or a division by the divisor's leading coefficient, so the
 * bits depend on nothing but the input. The results are as good as the tableau worked in that
 * precision: terms that cancel leave their rounding errors behind. <horner/exact.h> has the same
 * operations without rounding. Polynomials with an offset, a scale or ranges are refused.
 *
 * A row's status is ok, overflow, or invalid for NaN or infinite input or a zero divisor. Unless it
 * is ok, the row's coefficients are NaN. */
#ifndef HORNER_TABLEAU_H
#define HORNER_TABLEAU_H

#include <horner/arrays.h>

typedef struct horner_tableau_options {
    size_t size;
    horner_pairing pairing; /* divisors and distances take the place of points */
} horner_tableau_options;

/* A row has polynomials.degree + 1 neighbouring coefficients in each of quotients and remainders:
 * ascending, and filled up with zeros. */
typedef struct horner_division {
    size_t size;
    horner_output quotients, remainders;
    horner_output statuses; /* uint8_t */
} horner_division;

/* p = quotient * divisor + remainder, the remainder of lower degree than the divisor. */
HORNER_API horner_status horner_divide(horner_context *context,
                                       const horner_polynomials *polynomials,
                                       const horner_polynomials *divisors,
                                       const horner_tableau_options *options,
                                       const horner_division *results);

typedef struct horner_shifted {
    size_t size;
    horner_output coefficients; /* polynomials.degree + 1 neighbours a row, ascending */
    horner_output statuses;     /* uint8_t */
} horner_shifted;

/* The coefficients of p(x + distance). */
HORNER_API horner_status horner_shift(horner_context *context,
                                      const horner_polynomials *polynomials,
                                      const horner_points *distances,
                                      const horner_tableau_options *options,
                                      const horner_shifted *results);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_divide, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_polynomials *divisors_, const horner_tableau_options *options_,
     const horner_division *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_),
     HORNER_IN(horner_polynomials, divisors_), HORNER_IN(horner_tableau_options, options_),
     HORNER_IN(horner_division, results_)))
#define horner_divide horner_divide_sized
HORNER_WRAPPER(horner_shift, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_points *distances_, const horner_tableau_options *options_,
     const horner_shifted *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, distances_),
     HORNER_IN(horner_tableau_options, options_), HORNER_IN(horner_shifted, results_)))
#define horner_shift horner_shift_sized
/* clang-format on */
#endif

#endif
