/* The batch loop of the commands whose results are exact, and so text:
 *
 *     inputs -> batch -> the command's call of the library -> answer_table
 *
 * They read and cut their input as the numerical commands do, and run on the host alone. */
#ifndef HORNER_CLI_EXACT_LOOP_H
#define HORNER_CLI_EXACT_LOOP_H

#include "cli/exact/table.h"
#include "cli/pipeline/batch.h"

/* A batch as the exact functions take it. */
typedef struct exact_batch {
    horner_exact_polynomials polynomials;
    horner_exact_points points;
    horner_pairing pairing;
} exact_batch;

typedef struct host_operation {
    const void *options; /* the command's own */
    const answer_column *columns;
    bool takes_points, shows_steps, shows_status;

    horner_status (*compute_exactly)(const void *options, horner_context *context,
                                     const exact_batch *cut, horner_answers **answers);
} host_operation;

exit_status run_on_host(const invocation *call, const host_operation *task);

/* The entry of an option that several of these commands have. */
#define AS_DECIMAL_OPTION(field_offset)                                                            \
    {                                                                                              \
        "as-decimal", OPTION_FLAG, (field_offset),                                                 \
            .help = "write an exact result that ends in base ten as 0.25, not as 1/4"              \
    }

#endif
