/* horner divide: synthetic division. */
#include "cli/commands/tableau.h"

#include <horner/tableau.h>

static const option_entry entries[] = {
    {"by", OPTION_TEXT, offsetof(tableau_settings, by), "POLY",
     .help = "the divisor, written as for -p: \"x - 2\", \"2x - 1\" or 1,0,1"},
    {0}};
static const option_group own_options = {"Options", entries, false};

static horner_status divide_exactly(const void *options, horner_context *context,
                                    const exact_batch *cut, horner_answers **answers)
{
    const tableau_job *job = options;
    horner_exact_polynomials divisor = exact_polynomials(&job->by, 0, 1);
    return horner_exact_divide(context, &cut->polynomials, &divisor, &job->exact_options, answers);
}

static horner_status divide_floats(const operation *self, horner_context *context, const batch *cut,
                                   results *found)
{
    const tableau_job *job = self->options;
    horner_polynomials divisor = io_polynomials(&job->by);
    horner_division division = {.size = sizeof division,
                                .quotients = field_output(found, 0),
                                .remainders = field_output(found, 1),
                                .statuses = status_output(found)};
    return horner_divide(context, &cut->polynomials, &divisor, NULL, &division);
}

static exit_status run(const invocation *call)
{
    static const answer_column columns[] = {
        {"quotient", HORNER_FIELD_QUOTIENT, .is_polynomial = true},
        {"remainder", HORNER_FIELD_REMAINDER, .is_polynomial = true},
        {0}};
    return run_tableau_command(
        call, &(tableau_command){IO_POLYNOMIALS, columns, divide_exactly, divide_floats});
}

const command divide_command = {
    .name = "divide",
    .summary = "synthetic division by any polynomial",
    .usage = "(-p POLY | FILE) --by POLY",
    .description = "Divide each polynomial by the divisor, in floating point or exactly. A divisor "
                   "of one number is that constant: to take out the root 2, write \"x - 2\".\n"
                   "The columns are the labels, poly (the row of FILE), quotient and remainder. "
                   "Their coefficients run from the highest power, with spaces between. In "
                   "floating point, -o FILE.npy writes an array of shape (rows, 2, degree + 1).",
    .examples = "horner divide -p 1,-6,11,-6 --by \"x - 2\"\n"
                "horner divide -p 4,-6,0,3,-5 --by \"2x - 1\" --steps\n"
                "horner divide curves.csv --by \"3x^2 + 1\" --exact",
    .groups = (const option_group *const[]){&polynomial_options, &own_options, &tableau_options,
                                            &output_options, &verify_options, &dialect_options,
                                            &running_options, NULL},
    .unlisted_options = "backend device",
    .settings_size = sizeof(tableau_settings),
    .run = run};
