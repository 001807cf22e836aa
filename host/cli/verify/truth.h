/* The exact answers to a trial's cases. Values come from rational arithmetic, real roots from digit
 * extraction, and the other roots from ball arithmetic; no kernel takes part. */
#ifndef HORNER_CLI_VERIFY_TRUTH_H
#define HORNER_CLI_VERIFY_TRUTH_H

#include "cli/verify/trial.h"

/* The number is within `radius` of high + low, but for the rounding of `low`. */
typedef struct exact_number {
    number high, low;
    double radius;
    number rounded; /* of a value: correctly, to the trial's precision */
    int multiplicity;
} exact_number;

/* For each case, the value and then its derivatives or slope; or the distinct roots that are asked
 * for. A case that is not finite has none. */
typedef struct truth {
    int width;
    exact_number *numbers; /* `width` slots a case */
    int *counts;
} truth;

/* To be freed even after a failure. */
exit_status find_truth(horner_context *context, const trial *subject, truth *found);
void free_truth(truth *subject);

/* A lower bound on the distance, within a few roundings and twice the radius of it. It is infinite
 * if either number is not finite. */
double distance_from_exact(number value, const exact_number *exact);

#endif
