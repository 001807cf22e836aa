/* What the floating-point and the exact halves of `horner roots` share. */
#ifndef HORNER_CLI_ROOTS_H
#define HORNER_CLI_ROOTS_H

#include "cli/frame/command.h"

#include <horner/roots.h>

typedef struct roots_settings {
    interval_option interval;
    const char *pick; /* as typed: "smallest", "largest" or "near:X" */
    real_option tolerance;
    int method;   /* a horner_method */
    int accuracy; /* a horner_accuracy */
    bool real, exact, steps;
} roots_settings;

/* Runs `roots --exact` and `roots --steps`. `options` holds the settings, already checked. */
exit_status run_exact_roots(const invocation *call, const roots_settings *settings,
                            const horner_roots_options *options);

#endif
