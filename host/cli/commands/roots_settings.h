/* What `horner roots` shares with its --exact and its --steps. */
#ifndef HORNER_CLI_ROOTS_SETTINGS_H
#define HORNER_CLI_ROOTS_SETTINGS_H

#include "cli/pipeline/operation.h"

typedef struct roots_settings {
    interval_option interval;
    const char *pick; /* as typed: "smallest", "largest" or "near:X" */
    real_option tolerance;
    int method;   /* a horner_method */
    int accuracy; /* a horner_accuracy */
    bool real, exact, steps, condition;
} roots_settings;

/* ---- roots_exact.c: horner roots --exact ---- */

/* Varies the ordinary operation, whose options are a horner_roots_options, and runs it. */
exit_status run_exact_roots(const invocation *call, operation task);

/* ---- roots_steps.c: horner roots --steps ---- */

/* Varies the ordinary operation, whose options are a horner_roots_options, and runs it. */
exit_status run_roots_with_steps(const invocation *call, operation task);

#endif
