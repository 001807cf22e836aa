/* horner digits: exact real roots, digit by digit. */
#include "cli/commands/exact_operation.h"

#include <stdlib.h>

typedef struct digits_settings {
    int64_t digits, base;
    const char *interval, *nearest_to;
    bool qin, steps, status;
} digits_settings;

#define FIELD(member) offsetof(digits_settings, member)

static const option_entry entries[] = {
    {"digits", OPTION_INTEGER, FIELD(digits), "N", "places after the point (default 20)",
     .maximum = HORNER_EXACT_MAX_DIGITS},
    {"base", OPTION_INTEGER, FIELD(base), "B", "2 to 36, or 60, which is written 1;24,51,10",
     .minimum = 2, .maximum = 60},
    {"in", OPTION_TEXT, FIELD(interval), "LO:HI",
     .help = "only the roots in this closed interval; an end may be inf"},
    {"near", OPTION_TEXT, FIELD(nearest_to), "X",
     .help = "only the root nearest to X; of two as near, the smaller"},
    {"qin", OPTION_FLAG, FIELD(qin),
     .help = "add the column qin: the whole part n and -p(n) / (p(n+1) - p(n)), unreduced"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the counting board for each digit"},
    STATUS_OPTION(FIELD(status)),
    {0}};
static const option_group own_options = {"Digits", entries, false};

static horner_status extract(const void *options, horner_context *context, const exact_batch *cut,
                             horner_answers **answers)
{
    return horner_digits(context, &cut->polynomials, options, answers);
}

/* `ends` is a copy of --in, or NULL. */
static exit_status run_with_ends(const invocation *call, char *ends)
{
    const digits_settings *settings = call->settings;
    horner_digits_options options = {.size = sizeof options,
                                     .places = settings->digits,
                                     .base = (int32_t)settings->base,
                                     .qin = settings->qin,
                                     .steps = settings->steps,
                                     .nearest_to = settings->nearest_to};
    if (settings->digits == 0 && option_given(call, "digits"))
        options.places = HORNER_NO_PLACES;
    if (ends != NULL) {
        char *colon = strchr(ends, ':');
        if (colon == NULL)
            return fail_usage("--in: '%s' is not LO:HI, such as 0:inf", ends);
        *colon = '\0';
        options.low = ends;
        options.high = colon + 1;
    }
    const answer_column columns[] = {{"root", HORNER_FIELD_ROOT, .step = 1},
                                     {"multiplicity", HORNER_FIELD_MULTIPLICITY, .step = 1},
                                     {"exact", HORNER_FIELD_EXACT, .step = 1},
                                     {settings->qin ? "qin" : NULL, HORNER_FIELD_QIN, .step = 1},
                                     {0}};
    return run_exact_operation(call, &(exact_operation){.options = &options,
                                                        .columns = columns,
                                                        .shows_steps = settings->steps,
                                                        .shows_status = settings->status,
                                                        .compute_exactly = extract});
}

static exit_status run(const invocation *call)
{
    const digits_settings *settings = call->settings;
    char *ends = settings->interval != NULL ? strdup(settings->interval) : NULL;
    exit_status status =
        settings->interval != NULL && ends == NULL ? fail_memory() : run_with_ends(call, ends);
    free(ends);
    return status;
}

const command digits_command = {
    .name = "digits",
    .heading = "Classical commands",
    .summary = "exact real roots, digit by digit",
    .usage = "(-p POLY | FILE) [--digits N]",
    .description =
        "Find every real root, with no starting estimate, taking the coefficients exactly as "
        "typed: integers of any size, decimals, fractions and mixed numbers.\n"
        "The columns are the labels, poly (the row of FILE), root, multiplicity and exact, with a "
        "line for each distinct root, ascending. root is truncated toward zero and every digit is "
        "proved; one that ends is written as it ends. exact holds a rational root, and is empty "
        "for an irrational one. A polynomial with no real root keeps one empty line.",
    .examples = "horner digits -p \"x^3 - 2x - 5\" --digits 50\n"
                "horner digits -p \"x^3 + 17 37/89 x^2 + 99 14/89 x = 6429 27/89\" --steps\n"
                "horner digits -p \"x^2 + 82655x = 2269810000\" --in 0:inf --qin\n"
                "horner digits -p \"x^2 = 2\" --near 1 --base 60 --digits 3\n"
                "horner digits equations.csv -o roots.csv",
    .groups = (const option_group *const[]){&polynomial_options, &mapping_options, &own_options,
                                            &output_options, &verify_options, &dialect_options,
                                            &running_options, NULL},
    .unlisted_options = "backend device precision",
    .settings_size = sizeof(digits_settings),
    .run = run};
