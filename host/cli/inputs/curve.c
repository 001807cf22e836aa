#include "cli/inputs/curve.h"

#include "cli/frame/running.h"
#include "cli/inputs/mapping_notes.h"
#include "cli/inputs/pieces.h"
#include "io/output.h"

enum {
    FIRST_ROOT_SLOTS = 8,
    ENDS_OF_A_FLAT_PIECE = 2
};

static int64_t most_roots_of_a_function(const inputs *given)
{
    const function_table *table = &given->table;
    int64_t most = 1;
    for (int64_t function = 0; function < table->functions.count; function++) {
        int64_t sum = 0;
        for (int64_t i = table->first_pieces[function]; i < table->first_pieces[function + 1];
             i++) {
            horner_polynomials piece = piece_in_table(given, i);
            sum += piece.degree > 0 ? horner_most_roots(&piece) : ENDS_OF_A_FLAT_PIECE;
        }
        most = sum > most ? sum : most;
    }
    return most;
}

exit_status prepare_job_curve(inputs *given, horner_context *context)
{
    if (!given->uses_curve)
        return EXIT_DONE;
    const function_table *table = &given->table;
    horner_column mappings[EXTRA_COUNT] = {0};
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        if (table->mappings[extra] != NULL)
            mappings[extra] = (horner_column){table->mappings[extra], table->piece_count, 1,
                                              HORNER_EACH_POLYNOMIAL};
    }
    horner_polynomials pieces = as_series(
        given, horner_rows(table->functions.type, table->coefficients, table->piece_count, 0),
        mappings);
    horner_curve_options options = {.size = sizeof options,
                                    .starts = table->starts,
                                    .extrapolate = given->call->mapping.extrapolate};
    if (given->is_piecewise) {
        pieces.ranges = table->ranges;
        options.function_count = table->functions.count;
        options.first_pieces = table->first_pieces;
        given->root_slots = most_roots_of_a_function(given);
        /* A long curve seldom has as many roots as it could; but an array's shape must allow them.
         */
        if (given->root_slots > FIRST_ROOT_SLOTS &&
            !io_has_extension(given->call->output.path, ".npy"))
            given->root_slots = FIRST_ROOT_SLOTS;
    }
    horner_curve_summary summary = {.size = sizeof summary};
    exit_status status =
        check_call(context, horner_curve_create(context, &pieces, &options, &given->curve));
    if (status == EXIT_DONE)
        status = check_call(context, horner_curve_describe(context, given->curve, &summary));
    if (status == EXIT_DONE)
        note_missing_mapping(given, summary.meets_if_shifted);
    return status;
}
