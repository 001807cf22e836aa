/* The batch loop of the commands whose results are text or lists of coefficients:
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
    const void *options;          /* the command's own, for the two functions */
    const answer_column *columns; /* at most two, if there is `compute_floats` */
    bool takes_points, shows_steps, shows_status;

    horner_status (*compute_exactly)(const void *options, horner_context *context,
                                     const exact_batch *cut, horner_answers **answers);

    /* If not NULL, it is used instead. Each column's list gets degree + 1 coefficients a row. */
    horner_status (*compute_floats)(const void *options, horner_context *context,
                                    const horner_polynomials *polynomials,
                                    const horner_output lists[2], horner_output statuses);
} host_operation;

exit_status run_on_host(const invocation *call, const host_operation *task);

/* The entries of options that several of these commands have. */
#define STATUS_OPTION(field_offset)                                                                \
    {                                                                                              \
        "status", OPTION_FLAG, (field_offset), .help = "add a column with each row's status"       \
    }
#define AS_DECIMAL_OPTION(field_offset)                                                            \
    {                                                                                              \
        "as-decimal", OPTION_FLAG, (field_offset),                                                 \
            .help = "write an exact result that ends in base ten as 0.25, not as 1/4"              \
    }

#endif
