/* What `divide` and `shift` share. */
#ifndef HORNER_CLI_EXACT_TABLEAU_OPTIONS_H
#define HORNER_CLI_EXACT_TABLEAU_OPTIONS_H

#include "cli/exact/loop.h"

typedef struct tableau_settings {
    const char *by;
    bool exact, steps, as_decimal, status;
} tableau_settings;

/* The options besides --by. */
extern const option_group tableau_options;

/* What the command's functions get as their options. */
typedef struct tableau_job {
    io_block by; /* one row */
    horner_exact_options exact_options;
} tableau_job;

/* Reads --by as `content`, and runs `task`: exactly, or with its `compute_floats`. */
exit_status run_tableau_command(const invocation *call, io_content content, host_operation task);

#endif
