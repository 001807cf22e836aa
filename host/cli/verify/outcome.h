/* What one backend makes of a trial. */
#ifndef HORNER_CLI_VERIFY_OUTCOME_H
#define HORNER_CLI_VERIFY_OUTCOME_H

#include "cli/verify/trial.h"

/* The fields of an outcome's results. */
enum {
    OUTCOME_ANSWERS,     /* values, x or roots */
    OUTCOME_BOUNDS,      /* or errors */
    OUTCOME_DERIVATIVES, /* or the slope */
    OUTCOME_INTEGERS,    /* iterations or multiplicities */
    OUTCOME_COUNTS       /* of roots */
};

/* All zero is empty. */
typedef struct outcome {
    results found;
    horner_statistics statistics; /* from a call of its own, which reduces on the device */
} outcome;

/* Sizes the arrays, and fills them with what no right answer holds. */
exit_status prepare_outcome(const trial *subject, outcome *result);
horner_status run_trial(horner_context *context, const trial *subject, outcome *result);

int32_t outcome_integer(const outcome *result, int index, int64_t element);

/* Whether a row has the same status and bits in both. One NaN is as good as another. */
bool rows_are_identical(const outcome *a, const outcome *b, int64_t row);

#endif
