/* horner solve: one x with p(x) = y for each row. */
#include "cli/commands/pick.h"
#include "cli/commands/scalar.h"
#include "cli/commands/solve_map.h"
#include "cli/commands/solve_notes.h"
#include "cli/frame/running.h"
#include "cli/inputs/pieces.h"
#include "cli/inputs/texts.h"
#include "cli/judge/roots.h"
#include "cli/pipeline/fields.h"
#include "cli/pipeline/verification.h"
#include "cli/run/run.h"
#include "io/output.h"

#include <horner/solve.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct solve_settings {
    real_option guess, tolerance;
    interval_option interval;
    int64_t max_iterations;
    int accuracy;
    const char *pick;
    int clamp; /* a horner_clamp */
    const char *centre;
    bool exact, condition, anywhere, rational;
} solve_settings;

#define FIELD(member) offsetof(solve_settings, member)

static const option_entry entries[] = {
    {"guess", OPTION_REAL, FIELD(guess), "X",
     .help = "start Newton's iteration here, or at each row's value in this column; it need not "
             "come to the nearest root",
     .takes_columns = true},
    {"in", OPTION_INTERVAL, FIELD(interval), "LO:HI",
     .help = "find a root in this closed interval, or prove that there is none; an end may be inf, "
             "or name a column",
     .takes_columns = true},
    {"pick", OPTION_TEXT, FIELD(pick), "smallest|largest|near:X",
     .help = "that root, proved to be the one, of those within --in; X may name a column"},
    {"clamp", OPTION_CHOICE, FIELD(clamp), "always|rounding",
     .help = "give a target with no root the end, of --in or of a piece, whose value is nearest, "
             "with the status clamped; with =rounding, only if it misses by a rounding error",
     .minimum = HORNER_CLAMP_ALWAYS, .implied = "always"},
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed, not rounded to floating point"},
    {"condition", OPTION_FLAG, FIELD(condition),
     .help = "add the root's condition number: its relative change for a relative change of each "
             "coefficient and of y"},
    {"centre", OPTION_TEXT, FIELD(centre), "X,Y",
     .help = "with --variables, take solutions from the region round this point on which the map "
             "is proved one to one (default: --offset, or 0,0)"},
    {"anywhere", OPTION_FLAG, FIELD(anywhere),
     .help = "with --variables, take a solution outside that region too"},
    {"rational", OPTION_FLAG, FIELD(rational),
     .help = "with --variables, take a third polynomial as the denominator of the other two"},
    {"tol", OPTION_REAL, FIELD(tolerance), "T",
     .help = "a root is ok when its error is at most T times its size (default 1e-12; f32: 1e-5)"},
    {"max-iterations", OPTION_INTEGER, FIELD(max_iterations), "N",
     "give up on a row after N steps, as no-convergence", .minimum = 1, .maximum = INT32_MAX},
    {"accuracy", OPTION_CHOICE, FIELD(accuracy), "fast|compensated|rounded",
     "stop at this arithmetic and report hard rows as inexact or no-convergence; rounded, the "
     "default, goes on to exact arithmetic",
     .minimum = HORNER_ACCURACY_FAST},
    {0}};
static const option_group own_options = {"Solving", entries, false};

typedef struct solving {
    horner_solve_options options;
    bool has_guess;
    scalar guess;
    typed_choice typed; /* with --exact */
    root_choice *choice;
} solving;

static layout lay_out(const operation *self, const inputs *given, int64_t degree)
{
    (void)self;
    (void)degree;
    const output_settings *output = &given->call->output;
    horner_type type = given->point_type;
    const solve_settings *settings = given->call->settings;
    layout parts = lay_out_solutions((field){"x", 1, type, .is_stored = true}, output);
    parts.fields[CONDITIONS] =
        (field){"condition", settings->condition && !output->statistics, type, .is_stored = true};
    return parts;
}

static horner_status solve_as_typed(const solving *plan, horner_context *context, const batch *cut,
                                    const horner_solve_options *rounded,
                                    const horner_solutions *solutions)
{
    horner_exact_solve_options options = {.size = sizeof options,
                                          .pairing = rounded->pairing,
                                          .type = real_type(&cut->given->call->running),
                                          .tolerance = rounded->tolerance,
                                          .pick = rounded->pick,
                                          .clamp = rounded->clamp,
                                          .low = plan->typed.low,
                                          .high = plan->typed.high,
                                          .nearest_to = plan->typed.nearest_to,
                                          .guesses = rounded->guesses};
    exact_batch texts;
    horner_status status = HORNER_ERROR_MEMORY;
    if (describe_exact_batch(cut, &texts))
        status =
            horner_exact_solve(context, &texts.polynomials,
                               cut->has_no_targets ? NULL : &texts.points, &options, solutions);
    free_exact_batch(&texts);
    return status;
}

static horner_status solve_batch(horner_context *context, const batch *cut,
                                 const horner_solve_options *options,
                                 const horner_solutions *solutions)
{
    if (cut->curve == NULL)
        return horner_solve(context, &cut->polynomials, &cut->points, options, solutions);
    return horner_curve_solve(context, cut->curve, &cut->points, cut->keys, options, solutions);
}

static horner_status compute(const operation *self, horner_context *context, const batch *cut,
                             results *found)
{
    const solving *plan = self->options;
    horner_points guess = scalar_points(&plan->guess);
    horner_solve_options options = plan->options;
    options.pairing = cut->pairing;
    options.part_of_batch = polynomial_count(cut->given) != 1 || cut->given->is_keyed;
    options.lows = cut->columns[EXTRA_INTERVAL_LOW];
    options.highs = cut->columns[EXTRA_INTERVAL_HIGH];
    options.nearest = cut->columns[EXTRA_NEAREST];
    const horner_column *own = &cut->columns[EXTRA_GUESS];
    if (own->data != NULL)
        guess = horner_array(cut->points.type, own->data, own->count);
    if (plan->has_guess || own->data != NULL)
        options.guesses = &guess;
    horner_solutions solutions = solutions_of(found);
    horner_report before = report_of(context);
    horner_status status = self->needs.exact
                               ? solve_as_typed(plan, context, cut, &options, &solutions)
                               : solve_batch(context, cut, &options, &solutions);
    collect_remarks(context, &before, cut, found, plan->choice);
    return status;
}

/* Two right answers may be different roots. So where they differ, the claim itself is put to the
 * reference backend: that there is a root within `error` of x, and inside the interval. */
static comparison confirm_root(const solving *plan, const row_pair *pair, double x, double error)
{
    horner_solve_options near = {.size = sizeof near,
                                 .has_interval = true,
                                 .low = nextafter(x - error, -INFINITY),
                                 .high = nextafter(x + error, INFINITY),
                                 .ignore_other_roots = true};
    batch one = single_row(pair->cut, pair->row);
    if (plan->options.has_interval) {
        near.low = fmax(near.low, row_setting(&one, EXTRA_INTERVAL_LOW, plan->options.low));
        near.high = fmin(near.high, row_setting(&one, EXTRA_INTERVAL_HIGH, plan->options.high));
    }
    scalar root = {.type = one.points.type};
    uint8_t status = HORNER_ROW_NO_ROOT;
    horner_solutions solution = {
        .size = sizeof solution, .x = {.data = &root.value}, .statuses = {.data = &status}};
    if (!(near.low <= near.high) ||
        solve_batch(pair->reference, &one, &near, &solution) != HORNER_OK ||
        !has_answer((horner_row_status)status))
        return (comparison){.agrees = false};
    return (comparison){true, fabs(x - get_number(root.type, &root.value, 0).real)};
}

static comparison compare(const operation *self, const row_pair *pair)
{
    horner_row_status found = status_of_row(pair->found, pair->row);
    horner_row_status expected = status_of_row(pair->expected, pair->expected_row);
    if (!has_answer(found))
        return (comparison){.agrees = statuses_agree(found, expected)};

    double x = field_number(pair->found, SOLUTIONS, pair->row).real;
    if (found == HORNER_ROW_CLAMPED || expected == HORNER_ROW_CLAMPED)
        return (comparison){
            .agrees = found == expected
                          ? x == field_number(pair->expected, SOLUTIONS, pair->expected_row).real
                          : expected == HORNER_ROW_NO_CONVERGENCE};
    double error = field_number(pair->found, ERRORS, pair->row).real;
    comparison result = {0};
    if (has_answer(expected)) {
        double reach = error + field_number(pair->expected, ERRORS, pair->expected_row).real;
        result.difference =
            fabs(x - field_number(pair->expected, SOLUTIONS, pair->expected_row).real);
        result.agrees = result.difference <= reach * (1 + 4 * DBL_EPSILON);
    }
    const solving *plan = self->options;
    if (result.agrees || self->needs.exact ||
        (plan->options.pick != HORNER_PICK_ALL && has_answer(expected)))
        return result;
    comparison confirmed = confirm_root(plan, pair, x, error);
    return confirmed.agrees ? confirmed : result;
}

static verdict judge(const operation *self, const row_pair *pair, question *asked)
{
    const horner_solve_options *options = &((const solving *)self->options)->options;
    narrow_to_roots(asked, &(horner_roots_options){.tolerance = options->tolerance,
                                                   .real_only = true,
                                                   .has_interval = options->has_interval,
                                                   .pick = options->pick,
                                                   .low = options->low,
                                                   .high = options->high,
                                                   .nearest_to = options->nearest_to});
    horner_row_status status = status_of_row(pair->found, pair->row);
    if (!has_answer(status))
        return judge_no_root(asked);
    return judge_solution(asked, status, field_number(pair->found, SOLUTIONS, pair->row).real,
                          field_number(pair->found, ERRORS, pair->row).real);
}

static void remark(const operation *self, const inputs *given, const summary *done)
{
    note_choice_of_root(((const solving *)self->options)->choice);
    note_misses_at_ends(given, done->near_end_rows);
}

static exit_status check_options(const invocation *call)
{
    const solve_settings *settings = call->settings;
    if (settings->centre != NULL || settings->anywhere || settings->rational)
        return fail_usage("--centre, --anywhere and --rational are for a map, with --variables");
    if (settings->clamp != HORNER_CLAMP_NONE && settings->interval.text == NULL &&
        call->mapping.piecewise == NULL)
        return fail_usage("--clamp needs ends to clamp to: give --in LO:HI or --piecewise");
    exit_status status =
        settings->pick != NULL ? refuse_options(call, "guess max-iterations", "--pick") : EXIT_DONE;
    if (status != EXIT_DONE || !settings->exact)
        return status;
    return check_exact_options(call, "max-iterations accuracy resume piecewise", "--exact");
}

static exit_status make_plan(const invocation *call, solving *plan)
{
    const solve_settings *settings = call->settings;
    plan->options = (horner_solve_options){.size = sizeof plan->options,
                                           .accuracy = (horner_accuracy)settings->accuracy,
                                           .tolerance = settings->tolerance.value,
                                           .max_iterations = (int32_t)settings->max_iterations,
                                           .has_interval = settings->interval.text != NULL,
                                           .low = settings->interval.low,
                                           .high = settings->interval.high,
                                           .clamp = (horner_clamp)settings->clamp};
    plan->has_guess = settings->guess.text != NULL && settings->guess.column == NULL;
    exit_status status = parse_pick(settings->pick, &plan->options.pick, &plan->options.nearest_to);
    if (status == EXIT_DONE && plan->has_guess)
        status = read_scalar(call, "guess", &settings->guess, &plan->guess);
    if (status == EXIT_DONE && settings->exact)
        status = read_typed_choice(&settings->interval, settings->pick, &plan->typed);
    return status;
}

static exit_status run(const invocation *call)
{
    const solve_settings *settings = call->settings;
    if (settings->tolerance.text != NULL && settings->tolerance.value <= 0)
        return fail_usage("--tol must be above 0");
    if (call->mapping.variables != NULL)
        return run_solve_map(call,
                             &(map_settings){settings->guess.text, settings->centre,
                                             settings->tolerance.value, settings->max_iterations,
                                             settings->anywhere, settings->rational});
    root_choice choice = {0};
    solving plan = {.choice = &choice};
    exit_status status = check_options(call);
    if (status == EXIT_DONE)
        status = make_plan(call, &plan);
    operation task = {.needs = {.point_name = "y",
                                .own_points = true,
                                .guess_column = settings->guess.column,
                                .nearest_column = column_of_pick(settings->pick),
                                .interval = &settings->interval,
                                .own_guesses = settings->guess.text == NULL &&
                                               settings->pick == NULL && !settings->exact,
                                .exact = settings->exact},
                      .options = &plan,
                      .cost = settings->exact ? 64000 : 32,
                      .lay_out = lay_out,
                      .compute = compute,
                      .compare = compare,
                      .judge = judge,
                      .remark = remark};
    if (status == EXIT_DONE)
        status = run_operation(call, &task);
    free(plan.typed.memory);
    return status;
}

const command solve_command = {
    .name = "solve",
    .summary = "one x with p(x) = y, by Newton-Horner",
    .usage = "(-p POLY | FILE) [TARGETS]",
    .description =
        "Find one real x with p(x) = y for every polynomial and every target y, with a proved "
        "error. FILE is CSV or .npy with one polynomial a row, or - for standard input. Its "
        "columns y and guess, if it has them, give each row its own target and starting value; "
        "guess may instead stand beside the targets.\n"
        "Of several roots, you get the one that --pick names. Without --pick you get the one that "
        "Newton's iteration comes to: from the guess, though not always the nearest; or else from "
        "within a finite --in; or else from beyond all roots, so usually the largest (the "
        "smallest, if --in has only an upper end). A note says when there was such a choice.\n"
        "With --variables x,y, two polynomials are one map, each target is a pair, and the "
        "solution is the one in a region round the centre on which the map is proved one to one.\n"
        "The columns are the labels, poly (the row of FILE), y, x, error, iterations and status. "
        "-o FILE.npy writes x in the shape of the job, with NaN where there is no answer.",
    .examples =
        "horner solve -p \"x^3 - 2x - 5\" --guess 2\n"
        "horner solve -p \"x^2\" --equals 2,3,5 --in 0:inf\n"
        "horner solve -p \"100 + 0.39083T - 5.775e-5T^2\" --equals 138.5055 --pick near:0\n"
        "horner solve sensor.csv --piecewise t_min,t_max --targets log.csv --column mV\n"
        "horner solve probes.csv --key probe --targets log.csv --in t_min:t_max\n"
        "horner solve -p \"x + 0.1y^2\" -p \"y - 0.1x^2\" --variables x,y --equals \"1,2\"\n"
        "horner solve -p \"0.1x^3 + x\" --grid 0:1:1e8 --stats --verify",
    .groups = (const option_group *const[]){&polynomial_options, &piecewise_options, &key_options,
                                            &series_options, &variable_options, &mapping_options,
                                            &target_options, &own_options, &output_options,
                                            &batch_options, &dialect_options,
                                            &point_dialect_options, &running_options, NULL},
    .usual_options =
        "polynomial piecewise equals targets column grid guess in pick output stats backend",
    .settings_size = sizeof(solve_settings),
    .run = run};
