/* horner eval: values, derivatives and error bounds. */
#include "cli/commands/eval_exact.h"

#include "cli/inputs/coordinates.h"
#include "cli/inputs/grid.h"
#include "cli/judge/several_variables.h"
#include "cli/judge/values.h"
#include "cli/pipeline/fields.h"
#include "cli/pipeline/verification.h"
#include "cli/run/run.h"

#include <horner/evaluate.h>

#include <math.h>

#define FIELD(member) offsetof(eval_settings, member)

static const option_entry entries[] = {
    {"derivatives", OPTION_INTEGER, FIELD(derivatives), "K",
     "add the first K derivatives, as the columns d1..dK", .maximum = HORNER_MAX_DERIVATIVES},
    {"gradient", OPTION_FLAG, FIELD(gradient),
     .help = "with --variables, add the partial derivatives, as the columns d_x, d_y, ..."},
    {"bound", OPTION_FLAG, FIELD(bound), .help = "add a proved bound on the error of each value"},
    {"status", OPTION_FLAG, FIELD(status),
     .help = "add the status of each row, as --piecewise and --key do"},
    {"accuracy", OPTION_CHOICE, FIELD(accuracy), "fast|compensated|rounded",
     "plain Horner (the default), as if in twice the precision, or correctly rounded",
     .minimum = HORNER_ACCURACY_FAST},
    {"split", OPTION_INTEGER, FIELD(split), "K",
     "run K interleaved chains in x^K: for a very high degree at few points", .minimum = 1,
     .maximum = HORNER_MAX_DEGREE},
    {"surface", OPTION_FLAG, FIELD(surface),
     .help = "FILE is a matrix c[i][j] for the sum of c[i][j] x^i y^j; give --grid for x, then y"},
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed and compute without rounding"},
    {"as-decimal", OPTION_FLAG, FIELD(as_decimal),
     .help = "as --exact, but write a result that ends in base ten as 0.25, not as 1/4"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the rows of synthetic division"},
    {0}};
static const option_group own_options = {"Evaluation", entries, false};

static layout lay_out(const operation *self, const inputs *given, int64_t degree)
{
    (void)degree;
    const eval_settings *settings = self->options;
    horner_type type = given->point_type;
    if (io_is_complex(polynomial_type(given)))
        type = io_complex_type(type);
    bool has_values_alone = given->call->output.statistics;
    field derivatives = {"d", settings->derivatives, type, .is_numbered = true, .is_stored = true};
    if (settings->gradient)
        derivatives =
            (field){"d_", variable_count(given), type, .is_by_variable = true, .is_stored = true};
    derivatives.width *= !has_values_alone;
    return (layout){.fields = {[VALUES] = {"value", 1, type, .is_stored = true},
                               [DERIVATIVES] = derivatives,
                               [BOUNDS] = {"bound", has_values_alone ? 0 : settings->bound,
                                           io_real_type(type), .is_stored = true}},
                    .answer = VALUES,
                    .shows_status = settings->status || has_table(given)};
}

static horner_status evaluate(const eval_settings *settings, horner_context *context,
                              const batch *cut, const horner_evaluation *evaluation)
{
    if (variable_count(cut->given) > 0) {
        horner_multivariate terms = terms_of_batch(cut);
        horner_coordinates points = coordinates_of_batch(cut);
        horner_multivariate_options pairing = {sizeof pairing, cut->pairing};
        return horner_multivariate_evaluate(context, &terms, &points, &pairing, evaluation);
    }
    if (settings->surface) {
        horner_points x = axis_of(&cut->points, 0);
        horner_points y = axis_of(&cut->points, 1);
        return horner_evaluate_surface(context, &cut->polynomials, &x, &y, evaluation);
    }
    horner_evaluate_options options = {
        .size = sizeof options,
        .pairing = cut->pairing,
        .accuracy = (horner_accuracy)settings->accuracy,
        .derivative_count = evaluation->derivatives.data != NULL ? settings->derivatives : 0,
        .split = settings->split};
    if (cut->curve != NULL && cut->keys != NULL && cut->pairing == HORNER_EVERY)
        return horner_curve_evaluate_components(
            context, cut->curve, &cut->points, cut->polynomial_rows.start,
            cut->polynomial_rows.count, HORNER_PLANAR, &options, evaluation);
    if (cut->curve != NULL)
        return horner_curve_evaluate(context, cut->curve, &cut->points, cut->keys, &options,
                                     evaluation);
    return horner_evaluate(context, &cut->polynomials, &cut->points, &options, evaluation);
}

static horner_status compute(const operation *self, horner_context *context, const batch *cut,
                             results *found)
{
    horner_evaluation evaluation = evaluation_of(found);
    return evaluate(self->options, context, cut, &evaluation);
}

/* Two values are both right if each is within the bound of the true one. So this is twice the bound
 * that the reference backend gives the row, or NaN if it cannot. */
static double allowance_of_row(const operation *self, const row_pair *pair)
{
    batch one = single_row(pair->cut, pair->row);
    double value[2], bound;
    horner_evaluation evaluation = {
        .size = sizeof evaluation, .values = {.data = value}, .bounds = {.data = &bound}};
    if (evaluate(self->options, pair->reference, &one, &evaluation) != HORNER_OK)
        return NAN;
    return 2 * get_number(io_real_type(one.points.type), &bound, 0).real;
}

static comparison compare(const operation *self, const row_pair *pair)
{
    comparison result = compare_numbers(pair, BOUNDS, 0);
    if (result.agrees || io_real_type(pair->cut->points.type) != HORNER_F32)
        return result;
    return compare_numbers(pair, BOUNDS, allowance_of_row(self, pair));
}

static verdict judge(const operation *self, const row_pair *pair, question *asked)
{
    const eval_settings *settings = self->options;
    enclosure *truth = settings->surface ? true_surface : true_value;
    number value = field_number(pair->found, VALUES, pair->row);
    if (status_of_row(pair->found, pair->row) == HORNER_ROW_OUT_OF_RANGE)
        return (verdict){.fault = piece_holding(asked, asked->point.real) >= 0
                                      ? "a piece holds the point"
                                      : NULL};
    double bound = pair->found->parts.fields[BOUNDS].width > 0
                       ? field_number(pair->found, BOUNDS, pair->row).real
                       : allowance_of_row(self, pair);
    if (variable_count(pair->cut->given) > 0) {
        batch one = single_row(pair->cut, pair->row);
        horner_multivariate terms = terms_of_batch(&one);
        double point[HORNER_MAX_VARIABLES];
        return point_of_row(pair->reference, &one, point) == HORNER_OK
                   ? judge_sum_of_terms(asked, &terms, point, -1, value.real, bound)
                   : (verdict){.is_open = true};
    }
    verdict found = judge_distance(asked, truth, value, bound, "the error exceeds its bound");
    if (settings->accuracy == HORNER_ACCURACY_ROUNDED)
        merge_verdicts(&found, judge_rounding(asked, truth, value));
    return found;
}

static exit_status check_settings(const invocation *call, const eval_settings *settings)
{
    bool is_fast = settings->accuracy <= HORNER_ACCURACY_FAST;
    if (call->mapping.variables != NULL)
        return is_fast ? refuse_options(call, "split surface exact steps as-decimal", "--variables")
                       : fail_usage("--variables has only --accuracy fast");
    if (settings->surface && !is_fast)
        return fail_usage("--surface has only --accuracy fast");
    if (settings->surface)
        return refuse_options(call, "derivatives split", "--surface");
    if (settings->split > 1 && !is_fast)
        return fail_usage("--split has only --accuracy fast");
    if (settings->split > 1 && call->points.grids.count > 1)
        return fail_usage("--split needs real points, not a plane");
    return settings->split > 1 ? refuse_options(call, "derivatives complex", "--split") : EXIT_DONE;
}

static double estimate_cost(const invocation *call, const eval_settings *settings)
{
    bool is_complex =
        call->points.grids.count == 2 && !settings->surface && call->mapping.variables == NULL;
    double values = settings->bound || settings->gradient ? 4 : 1;
    if (settings->accuracy > HORNER_ACCURACY_FAST)
        values = 12;
    return (values + (double)settings->derivatives) * (is_complex ? 8 : 1);
}

static exit_status run(const invocation *call)
{
    const eval_settings *settings = call->settings;
    bool has_several = call->mapping.variables != NULL;
    if (has_several ? settings->derivatives > 0 : settings->gradient)
        return fail_usage("--gradient is for --variables, and --derivatives for one variable");
    if (!has_several && (settings->exact || settings->steps || settings->as_decimal))
        return run_exact_eval(call, settings);
    exit_status status = check_settings(call, settings);
    if (status != EXIT_DONE)
        return status;
    if (call->output.statistics &&
        (settings->derivatives > 0 || settings->gradient || settings->bound))
        note("--stats summarises the values alone, not derivatives or bounds");
    operation task = {.needs = {.point_name = "x",
                                .needs_points = true,
                                .own_points = true,
                                .prefers_curve = settings->split <= 1 && !has_several,
                                .takes_components = true,
                                .allows_complex = settings->split <= 1 && !has_several,
                                .allows_plane = true,
                                .surface = settings->surface},
                      .options = settings,
                      .cost = estimate_cost(call, settings),
                      .lay_out = lay_out,
                      .compute = compute,
                      .compare = compare,
                      .judge = judge};
    return run_operation(call, &task);
}

const command eval_command = {
    .name = "eval",
    .heading = "Batch commands",
    .summary = "values, derivatives and error bounds",
    .usage = "(-p POLY | FILE) [POINTS]",
    .description =
        "Evaluate every polynomial at every point. FILE is CSV or .npy with one polynomial a row, "
        "or - for standard input. With no points given, its column x gives each row its own.\n"
        "The columns are the labels, poly (the row of FILE), x and value. -o FILE.npy writes an "
        "array in the shape of the job. --grid given twice is the complex plane or, with "
        "--surface, the (x, y) plane; -o FILE.svg draws it as a heat map with axes, and -o "
        "FILE.png as bare pixels.",
    .examples =
        "horner eval -p 2,-6,2,-1 --at 3\n"
        "horner eval -p \"x^3 - 2x - 5\" --grid 0:3:7 --derivatives 2 --bound\n"
        "horner eval curves.csv --points log.csv --column volts -o result.csv\n"
        "horner eval probes.csv --key probe --points log.csv --column volts\n"
        "horner eval spline.csv --piecewise lo,hi --offset lo --points log.csv\n"
        "horner eval -p 1,2,3 --order asc --basis chebyshev --domain 0:10 --at 7.5\n"
        "horner eval -p \"1 + 2x + 3y + 4x*y\" --variables x,y --at \"2,3;4,5\" --gradient\n"
        "horner eval cube.npy --axis 0 --order asc --points frames.npy --pair -o out.npy\n"
        "horner eval -p \"x^5 - 1\" --grid -2:2:800 --grid -2:2:800 -o modulus.svg",
    .groups =
        (const option_group *const[]){&polynomial_options, &piecewise_options, &key_options,
                                      &series_options, &variable_options, &mapping_options,
                                      &point_options, &own_options, &output_options, &batch_options,
                                      &heat_map_options, &dialect_options, &point_dialect_options,
                                      &complex_options, &running_options, NULL},
    .usual_options =
        "polynomial piecewise key at points column grid derivatives bound output stats backend",
    .settings_size = sizeof(eval_settings),
    .run = run};
