/* What the floating-point and the exact halves of `horner eval` share. */
#ifndef HORNER_CLI_EVAL_H
#define HORNER_CLI_EVAL_H

#include "cli/frame/command.h"

typedef struct eval_settings {
    int64_t derivatives, split;
    int accuracy; /* a horner_accuracy */
    bool bound, status, surface, exact, steps, as_decimal;
} eval_settings;

/* Runs `eval --exact` and `eval --steps`. */
exit_status run_exact_eval(const invocation *call, const eval_settings *settings);

#endif
