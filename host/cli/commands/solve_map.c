#include "cli/commands/solve_map.h"

#include "cli/frame/running.h"
#include "cli/inputs/coordinates.h"
#include "cli/judge/several_variables.h"
#include "cli/pipeline/fields.h"
#include "cli/pipeline/verification.h"
#include "cli/run/run.h"
#include "io/output.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

typedef struct prepared_map {
    horner_map *map;
    horner_map_summary summary;
} prepared_map;

typedef struct inverting {
    horner_invert_options options;
    horner_map_options region;
    bool has_guess; /* one for all rows */
    double guess[2];
    char guess_columns[2][COLUMN_NAME_SIZE];
    prepared_map *prepared;
} inverting;

static layout lay_out(const operation *self, const inputs *given, int64_t degree)
{
    (void)self;
    (void)degree;
    return lay_out_solutions(
        (field){"", 2, given->point_type, .is_by_variable = true, .is_stored = true},
        &given->call->output);
}

static exit_status make_map(const inputs *given, horner_context *context,
                            const horner_map_options *region, prepared_map *made)
{
    horner_multivariate p = part_of_map(given, 0), q = part_of_map(given, 1);
    horner_map_options options = *region;
    horner_multivariate denominator;
    if (given->needs.has_denominator) {
        denominator = part_of_map(given, 2);
        options.denominator = &denominator;
    }
    horner_map_destroy(made->map);
    made->summary.size = sizeof made->summary;
    exit_status status =
        check_call(context, horner_map_create(context, &p, &q, &options, &made->map));
    return status == EXIT_DONE
               ? check_call(context, horner_map_describe(context, made->map, &made->summary))
               : status;
}

static const char *fault_of_centre(const inputs *given)
{
    return given->needs.has_denominator ? "the Jacobian is singular, or the denominator is 0,"
                                        : "the Jacobian is singular";
}

/* Where the usual centre has no region, one guess for all rows says which branch is meant. */
static exit_status prepare_map(const operation *self, inputs *given, horner_context *context)
{
    const inverting *plan = self->options;
    const horner_map_summary *found = &plan->prepared->summary;
    exit_status status = make_map(given, context, &plan->region, plan->prepared);
    if (status == EXIT_DONE && found->radius == 0 && plan->has_guess && !plan->region.has_centre &&
        !plan->options.anywhere) {
        note("%s at the centre (%g, %g), so the guess is taken for --centre",
             fault_of_centre(given), found->centre[0], found->centre[1]);
        horner_map_options region = {
            .size = sizeof region, .has_centre = 1, .centre = {plan->guess[0], plan->guess[1]}};
        status = make_map(given, context, &region, plan->prepared);
    }
    if (status == EXIT_DONE)
        detail("the map is one to one on a polygon of %" PRId64
               " sides round (%g, %g); the nearest "
               "is %g from it",
               found->side_count, found->centre[0], found->centre[1], found->radius);
    return status;
}

static horner_status invert_batch(const operation *self, horner_context *context, const batch *cut,
                                  results *found)
{
    const inverting *plan = self->options;
    horner_coordinates targets = coordinates_of_batch(cut);
    horner_coordinates guesses = guesses_of_batch(cut);
    double start[2];
    if (plan->has_guess) {
        for (int v = 0; v < 2; v++)
            set_number(targets.type, start, v, (number){plan->guess[v], 0});
        guesses = horner_tuples(targets.type, 2, start, 1);
    }
    horner_invert_options options = plan->options;
    options.guesses = guesses.axes[0].data != NULL ? &guesses : NULL;
    horner_solutions solutions = solutions_of(found);
    return horner_map_invert(context, plan->prepared->map, &targets, &options, &solutions);
}

static verdict judge_row(const operation *self, const row_pair *pair, question *asked)
{
    const inverting *plan = self->options;
    const inputs *given = pair->cut->given;
    batch one = single_row(pair->cut, pair->row);
    double target[HORNER_MAX_VARIABLES];
    if (point_of_row(pair->reference, &one, target) != HORNER_OK)
        return (verdict){.is_open = true};
    double usual = given->point_type == HORNER_F64 ? 1e-12 : 1e-5;
    inverse_claim claim = {.parts = {part_of_map(given, 0), part_of_map(given, 1)},
                           .error = field_number(pair->found, ERRORS, pair->row).real,
                           .centre =
                               plan->options.anywhere ? NULL : plan->prepared->summary.centre};
    claim.is_rational = given->needs.has_denominator;
    if (claim.is_rational)
        claim.parts[2] = part_of_map(given, 2);
    if (status_of_row(pair->found, pair->row) == HORNER_ROW_OK)
        claim.tolerance = plan->options.tolerance != 0 ? plan->options.tolerance : usual;
    for (int v = 0; v < 2; v++) {
        claim.target[v] = target[v];
        claim.x[v] = field_number(pair->found, SOLUTIONS, 2 * pair->row + v).real;
    }
    return judge_inverse(asked, &claim);
}

/* In f32 a device may round otherwise than the reference, and so take another path. A region holds
 * at most one solution, so two answers there must overlap, and neither side may have proved that
 * there is none. An answer that the reference's does not vouch for is judged on its own. */
static comparison compare_solutions(const operation *self, const row_pair *pair)
{
    comparison result = compare_numbers(pair, ITERATIONS, 0);
    horner_row_status found = status_of_row(pair->found, pair->row);
    horner_row_status expected = status_of_row(pair->expected, pair->expected_row);
    if (result.agrees || pair->cut->points.type == HORNER_F64 || found == HORNER_ROW_INVALID ||
        expected == HORNER_ROW_INVALID)
        return result;
    if (!has_answer(found))
        return (comparison){.agrees = found != HORNER_ROW_BEYOND_FOLD || !has_answer(expected)};
    if (has_answer(expected)) {
        double reach = field_number(pair->found, ERRORS, pair->row).real +
                       field_number(pair->expected, ERRORS, pair->expected_row).real;
        double distance = 0;
        for (int v = 0; v < 2; v++)
            distance = fmax(
                distance, distance_between(
                              field_number(pair->found, SOLUTIONS, 2 * pair->row + v),
                              field_number(pair->expected, SOLUTIONS, 2 * pair->expected_row + v)));
        result = (comparison){.agrees = distance <= reach * (1 + 4 * DBL_EPSILON),
                              .difference = distance};
        if (result.agrees || !((const inverting *)self->options)->options.anywhere)
            return result;
    }
    verdict alone = judge_row(self, pair, &(question){.budget = HUGE_VAL});
    result.agrees = expected != HORNER_ROW_BEYOND_FOLD && alone.fault == NULL && !alone.is_open;
    return result;
}

static void remark_on_region(const operation *self, const inputs *given, const summary *done)
{
    const inverting *plan = self->options;
    const horner_map_summary *region = &plan->prepared->summary;
    if (plan->options.anywhere || done->status_counts[HORNER_ROW_BEYOND_FOLD] +
                                          done->status_counts[HORNER_ROW_NO_CONVERGENCE] ==
                                      0)
        return;
    if (region->radius == 0)
        note("%s at the centre (%g, %g), so no region round it is one to one; "
             "give another --centre, or --anywhere and a --guess",
             fault_of_centre(given), region->centre[0], region->centre[1]);
    else
        note("solutions are taken only from a region where the map is proved one to one, which "
             "holds all within a distance of %.4g%s from (%g, %g); --centre moves it, and "
             "--anywhere takes any solution",
             region->radius, given->call->mapping.scale.text != NULL ? " times --scale" : "",
             region->centre[0], region->centre[1]);
}

/* Two numbers, or the names of two columns of the targets. */
static exit_status read_guess(const char *text, horner_type type, inverting *plan)
{
    io_text rest = io_text_of(text);
    io_text first = io_trim(io_take_until(&rest, ','));
    io_text second = io_trim(rest);
    plan->has_guess = rest.data == NULL || !names_column(first) || !names_column(second);
    if (plan->has_guess)
        return parse_tuple("guess", text, 2, type, plan->guess);
    memcpy(plan->guess_columns[0], first.data, first.length);
    memcpy(plan->guess_columns[1], second.data, second.length);
    return EXIT_DONE;
}

exit_status run_solve_map(const invocation *call, const map_settings *settings)
{
    prepared_map prepared = {0};
    inverting plan = {
        .options = {.size = sizeof plan.options,
                    .tolerance = settings->tolerance,
                    .max_iterations = (int32_t)settings->max_iterations,
                    .anywhere = settings->anywhere},
        .region = {.size = sizeof plan.region, .has_centre = settings->centre != NULL},
        .prepared = &prepared};
    exit_status status =
        refuse_options(call, "in pick clamp exact condition accuracy key pair", "--variables");
    if (status == EXIT_DONE && settings->centre != NULL)
        status = parse_tuple("centre", settings->centre, 2, HORNER_F64, plan.region.centre);
    if (status == EXIT_DONE && settings->guess != NULL)
        status = read_guess(settings->guess, real_type(&call->running), &plan);
    operation task = {
        .needs = {.point_name = "y", .map = true, .has_denominator = settings->rational},
        .options = &plan,
        .cost = 32,
        .lay_out = lay_out,
        .prepare = prepare_map,
        .compute = invert_batch,
        .compare = compare_solutions,
        .judge = judge_row,
        .remark = remark_on_region};
    for (int v = 0; v < 2 && plan.guess_columns[v][0] != '\0'; v++)
        task.needs.guess_columns[v] = plan.guess_columns[v];
    if (status == EXIT_DONE && call->output.statistics)
        note("with --variables, --stats summarises the errors of the solutions");
    if (status == EXIT_DONE)
        status = run_operation(call, &task);
    horner_map_destroy(prepared.map);
    return status;
}
