/* horner roots: all roots, or the real ones. */
#include "cli/commands/roots.h"

#include <math.h>
#include <string.h>

#define FIELD(member) offsetof(roots_settings, member)

static const option_entry entries[] = {
    {"real", OPTION_FLAG, FIELD(real), .help = "only the real roots"},
    {"in", OPTION_INTERVAL, FIELD(interval), "LO:HI",
     .help = "only the real roots in this closed interval; its ends may be inf"},
    {"pick", OPTION_TEXT, FIELD(pick), "smallest|largest|near:X", .help = "one real root a row"},
    {"tol", OPTION_REAL, FIELD(tolerance), "T",
     .help = "a root is ok when its error is at most T times its size (default 1e-12; f32: 1e-5)"},
    {"method", OPTION_CHOICE, FIELD(method), "aberth|deflation",
     .help = "all roots at once (the default), or Newton-Horner with deflation"},
    {"accuracy", OPTION_CHOICE, FIELD(accuracy), "fast|compensated",
     "stop at this arithmetic and report hard rows as inexact", .minimum = HORNER_ACCURACY_FAST},
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed, not rounded to floating point"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the steps of --method deflation"},
    {0}};
static const option_group own_options = {"Roots", entries, false};

static exit_status parse_pick(const char *text, horner_roots_options *options)
{
    static const char near[] = "near:";
    if (strcmp(text, "smallest") == 0) {
        options->pick = HORNER_PICK_SMALLEST;
    } else if (strcmp(text, "largest") == 0) {
        options->pick = HORNER_PICK_LARGEST;
    } else if (strncmp(text, near, strlen(near)) == 0) {
        options->pick = HORNER_PICK_NEAREST;
        exit_status status = parse_real_option("pick", text + strlen(near), &options->nearest_to);
        if (status == EXIT_DONE && isinf(options->nearest_to))
            return fail_usage("--pick near:X needs a finite X");
        return status;
    } else {
        return fail_usage("--pick takes smallest, largest or near:X, not '%s'", text);
    }
    return EXIT_DONE;
}

static exit_status make_options(const roots_settings *settings, horner_roots_options *options)
{
    bool has_interval = settings->interval.text != NULL;
    *options = (horner_roots_options){.size = sizeof *options,
                                      .accuracy = (horner_accuracy)settings->accuracy,
                                      .tolerance = settings->tolerance.value,
                                      .method = (horner_method)settings->method,
                                      .real_only =
                                          settings->real || has_interval || settings->pick != NULL,
                                      .has_interval = has_interval,
                                      .low = settings->interval.low,
                                      .high = settings->interval.high};
    if (settings->tolerance.text != NULL && options->tolerance <= 0)
        return fail_usage("--tol must be above 0");
    return settings->pick != NULL ? parse_pick(settings->pick, options) : EXIT_DONE;
}

static exit_status run(const invocation *call)
{
    const roots_settings *settings = call->settings;
    horner_roots_options options;
    exit_status status = make_options(settings, &options);
    if (status != EXIT_DONE)
        return status;
    if (settings->exact || settings->steps)
        return run_exact_roots(call, settings, &options);
    return fail("not written yet");
}

const command roots_command = {
    .name = "roots",
    .summary = "all roots, or the real ones",
    .usage = "(-p POLY | FILE) [--equals Y,... | --targets FILE | --grid LO:HI:N]",
    .description =
        "Find all roots of p(x) = y, each with its multiplicity and a proved error. FILE is CSV or "
        ".npy with one polynomial a row, or - for standard input.\n"
        "The columns are the labels, poly (the row of FILE), y (if targets are given), re, im, "
        "multiplicity, error and status, with one row for each distinct root. -o FILE.npy writes a "
        "complex array of shape (rows, degree), in which a root is repeated by its multiplicity.",
    .examples = "horner roots -p 1,-9,27,-27\n"
                "horner roots -p \"x^2 - 0.2x + 0.01\" --exact\n"
                "horner roots cubics.npy --pick largest -o volumes.npy\n"
                "horner roots -p \"0.1x^3 + x\" --grid 0:1:5 --in 0:inf --pick smallest",
    .groups = (const option_group *const[]){&polynomial_options, &mapping_options, &target_options,
                                            &own_options, &output_options, &batch_options,
                                            &dialect_options, &point_dialect_options,
                                            &complex_options, &running_options, NULL},
    .settings_size = sizeof(roots_settings),
    .run = run};
