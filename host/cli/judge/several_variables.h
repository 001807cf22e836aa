/* Verdicts on polynomials in several variables, and on the inverse of a map. Each polynomial here
 * is the first of its batch, and lists its powers. */
#ifndef HORNER_CLI_JUDGE_SEVERAL_VARIABLES_H
#define HORNER_CLI_JUDGE_SEVERAL_VARIABLES_H

#include "cli/judge/question.h"

#include <horner/multivariate.h>

/* That the value, or with `by` >= 0 that partial derivative, is within `bound` of the truth. Only
 * the budget of `asked` is used. */
verdict judge_sum_of_terms(question *asked, const horner_multivariate *polynomial,
                           const double *point, int by, double value, double bound);

typedef struct inverse_claim {
    horner_multivariate parts[3]; /* P, Q and, if the map is rational, their denominator */
    bool is_rational;
    double target[2], x[2], error;
    double tolerance;     /* 0 if the row does not claim to meet it */
    const double *centre; /* NULL if the row does not claim to be on its side of every fold */
} inverse_claim;

/* That exactly one solution is within the error of x, and the rest of the claim. */
verdict judge_inverse(question *asked, const inverse_claim *claim);

#endif
