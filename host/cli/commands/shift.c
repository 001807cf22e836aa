/* horner shift: the coefficients of p(x + D). */
#include "cli/commands/tableau.h"

#include <horner/tableau.h>

static const option_entry entries[] = {{"by", OPTION_TEXT, offsetof(tableau_settings, by), "D",
                                        .help = "the distance; every root decreases by D"},
                                       {0}};
static const option_group own_options = {"Options", entries, false};

static horner_status shift_exactly(const void *options, horner_context *context,
                                   const exact_batch *cut, horner_answers **answers)
{
    const tableau_job *job = options;
    horner_exact_points distance = horner_exact_array(job->by.texts, 1);
    return horner_exact_shift(context, &cut->polynomials, &distance, &job->exact_options, answers);
}

static horner_status shift_floats(const operation *self, horner_context *context, const batch *cut,
                                  results *found)
{
    const tableau_job *job = self->options;
    horner_points distance = io_points(&job->by);
    horner_shifted shifted = {.size = sizeof shifted,
                              .coefficients = field_output(found, 0),
                              .statuses = status_output(found)};
    return horner_shift(context, &cut->polynomials, &distance, NULL, &shifted);
}

static exit_status run(const invocation *call)
{
    static const answer_column columns[] = {
        {"coefficients", HORNER_FIELD_COEFFICIENTS, .is_polynomial = true}, {0}};
    return run_tableau_command(call,
                               &(tableau_command){IO_POINTS, columns, shift_exactly, shift_floats});
}

const command shift_command = {
    .name = "shift",
    .summary = "the coefficients of p(x + D)",
    .usage = "(-p POLY | FILE) --by D",
    .description = "Expand each polynomial about D by repeated synthetic division, in floating "
                   "point or exactly.\n"
                   "The columns are the labels, poly (the row of FILE) and coefficients, which run "
                   "from the highest power, with spaces between. In floating point, -o FILE.npy "
                   "writes an array of shape (rows, degree + 1).",
    .examples = "horner shift -p \"x^3 - 2x - 5\" --by 2 --steps\n"
                "horner shift curves.csv --by -273.15 --exact --as-decimal",
    .groups = (const option_group *const[]){&polynomial_options, &own_options, &tableau_options,
                                            &output_options, &verify_options, &dialect_options,
                                            &running_options, NULL},
    .unlisted_options = "backend device",
    .settings_size = sizeof(tableau_settings),
    .run = run};
