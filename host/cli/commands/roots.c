/* horner roots: all roots, or the real ones. */
#include "cli/commands/pick.h"
#include "cli/commands/roots_settings.h"
#include "cli/commands/solve_notes.h"
#include "cli/frame/files.h"
#include "cli/pipeline/root_sets.h"
#include "cli/run/run.h"

#define FIELD(member) offsetof(roots_settings, member)

static const option_entry entries[] = {
    {"real", OPTION_FLAG, FIELD(real), .help = "only the real roots"},
    {"in", OPTION_INTERVAL, FIELD(interval), "LO:HI",
     .help = "only the real roots in this closed interval; an end may be inf, or name a column",
     .takes_columns = true},
    {"pick", OPTION_TEXT, FIELD(pick), "smallest|largest|near:X",
     .help = "one real root a row; X may name a column"},
    {"tol", OPTION_REAL, FIELD(tolerance), "T",
     .help = "a root is ok when its error is at most T times its size (default 1e-12; f32: 1e-5)"},
    {"method", OPTION_CHOICE, FIELD(method), "aberth|deflation",
     .help = "all roots at once (the default), or Newton-Horner with deflation"},
    {"accuracy", OPTION_CHOICE, FIELD(accuracy), "fast|compensated|rounded",
     "stop at this arithmetic and report hard rows as inexact; rounded, the default, goes on to "
     "exact arithmetic",
     .minimum = HORNER_ACCURACY_FAST},
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed, not rounded to floating point"},
    {"condition", OPTION_FLAG, FIELD(condition),
     .help = "add each root's condition number: its relative change for a relative change of each "
             "coefficient and of y"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the steps of --method deflation"},
    {0}};
static const option_group own_options = {"Roots", entries, false};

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
    return parse_pick(settings->pick, &options->pick, &options->nearest_to);
}

static layout lay_out(const operation *self, const inputs *given, int64_t degree)
{
    const horner_roots_options *options = self->options;
    const roots_settings *settings = given->call->settings;
    horner_type real = io_real_type(given->point_type);
    int64_t width = options->pick != HORNER_PICK_ALL ? 1 : roots_a_row(given, degree);
    layout parts = lay_out_root_sets(real, options->real_only, width);
    if (settings->condition)
        parts.fields[ROOT_CONDITIONS] = (field){"condition", width, .type = real};
    return parts;
}

static horner_status compute(const operation *self, horner_context *context, const batch *cut,
                             results *found)
{
    horner_roots_options options = *(const horner_roots_options *)self->options;
    options.pairing = cut->pairing;
    options.lows = cut->columns[EXTRA_INTERVAL_LOW];
    options.highs = cut->columns[EXTRA_INTERVAL_HIGH];
    options.nearest = cut->columns[EXTRA_NEAREST];
    horner_root_sets sets = root_sets_of(found);
    if (cut->curve == NULL)
        return horner_roots(context, &cut->polynomials, cut->has_no_targets ? NULL : &cut->points,
                            &options, &sets);
    const int64_t earlier_flat_rows = report_of(context).flat_rows;
    horner_status status =
        horner_curve_roots(context, cut->curve, &cut->points, cut->keys, &options,
                           found->parts.fields[ROOT_VALUES].width, &sets);
    found->flat_rows = report_of(context).flat_rows - earlier_flat_rows;
    return status;
}

static exit_status run(const invocation *call)
{
    const roots_settings *settings = call->settings;
    horner_roots_options options;
    exit_status status = make_options(settings, &options);
    if (status != EXIT_DONE)
        return status;
    options.real_only |= call->mapping.piecewise != NULL;
    if (settings->condition && !writes_table(&call->output))
        return fail_usage("--condition adds a column to a table; --stats, an array or a picture "
                          "holds only the roots");
    operation task = {.needs = {.point_name = "y",
                                .allows_complex = true,
                                .interval = &settings->interval,
                                .nearest_column = column_of_pick(settings->pick)},
                      .options = &options,
                      .finds_root_sets = true,
                      .cost = 64,
                      .lay_out = lay_out,
                      .compute = compute,
                      .compare = compare_root_sets,
                      .judge = judge_root_set};
    if (settings->exact)
        return run_exact_roots(call, task);
    if (!settings->steps)
        return run_operation(call, &task);
    if (option_given(call, "method") && options.method != HORNER_METHOD_DEFLATION)
        return fail_usage("--steps shows --method deflation, not aberth");
    options.method = HORNER_METHOD_DEFLATION;
    return run_roots_with_steps(call, task);
}

const command roots_command = {
    .name = "roots",
    .summary = "all roots, or the real ones",
    .usage = "(-p POLY | FILE) [TARGETS]",
    .description =
        "Find all roots of p(x) = y, each with its multiplicity and a proved error; with "
        "--piecewise, the real ones within each piece. FILE is CSV or "
        ".npy with one polynomial a row, or - for standard input.\n"
        "The columns are the labels, poly (the row of FILE), y (if targets are given), re, im, "
        "multiplicity, error, condition (on request) and status, with one row for each distinct "
        "root. -o FILE.npy writes a "
        "complex array of shape (rows, degree), in which a root is repeated by its multiplicity.",
    .examples = "horner roots -p 1,-9,27,-27\n"
                "horner roots -p \"x^2 - 0.2x + 0.01\" --exact\n"
                "horner roots -p 1,-6,11,-6 --method deflation --steps\n"
                "horner roots cubics.npy --pick largest -o volumes.npy\n"
                "horner roots -p \"0.1x^3 + x\" --grid 0:1:5 --in 0:inf --pick smallest",
    .groups = (const option_group *const[]){&polynomial_options, &piecewise_options, &key_options,
                                            &series_options, &mapping_options, &target_options,
                                            &own_options, &output_options, &batch_options,
                                            &dialect_options, &point_dialect_options,
                                            &complex_options, &running_options, NULL},
    .usual_options =
        "polynomial piecewise equals targets grid real in pick exact output stats backend",
    .settings_size = sizeof(roots_settings),
    .run = run};
