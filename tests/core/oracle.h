/* The truth, in GMP's rationals, as a sum of powers: nothing here is Horner's rule. */
#ifndef HORNER_TESTS_CORE_ORACLE_H
#define HORNER_TESTS_CORE_ORACLE_H

#include "batches.h"

#include <gmp.h>

typedef struct truth {
    mpq_t re, im;
    double size; /* the sum of the terms' sizes, roughly */
} truth;

/* The order-th derivative of polynomial `index` at re + i im, mapping included. */
truth true_value(const horner_polynomials *polynomials, int64_t index, int order, double re,
                 double im);
void truth_free(truth *value);

/* The same at point `row` of an array. */
truth true_value_at(const horner_polynomials *polynomials, int64_t index, int order,
                    const horner_points *points, int64_t row);

/* Whether element `index` of `values` is within `bound` of the truth, decided exactly. */
bool is_within(const truth *value, horner_type type, const void *values, int64_t index,
               double bound);

/* Correctly rounded by MPFR. */
double nearest_number(horner_type type, const mpq_t value);

/* Whether p - y has a zero or changes sign between x - error and x + error, within [low, high]. */
bool encloses_root(const horner_polynomials *polynomials, int64_t index, double y, double x,
                   double error, double low, double high);

#endif
