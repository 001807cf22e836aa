#include "python/native/operations.h"

#include "python/native/root_lists.h"

/* A result that is computed only when it is returned, and one that the binding needs for itself. */
/* clang-format off */
#define RESULT(member, kind, detail, has_columns) \
    {offsetof(request, member), RESULT_##kind, DETAIL_##detail, DETAIL_##detail, has_columns, false}
#define NEEDED(member, kind, has_columns) \
    {offsetof(request, member), RESULT_##kind, DETAIL_ANSWER, DETAIL_FULL, has_columns, false}
/* clang-format on */

/* NOLINTBEGIN(bugprone-macro-parentheses): `family` is a member's name */

/* Which roots are wanted, in the words that both solvers' options use. */
#define QUESTION(family)                                                                           \
    SETTING("accuracy", family.options.accuracy), SETTING("tolerance", family.options.tolerance),  \
        SETTING("has_interval", family.options.has_interval), SETTING("low", family.options.low),  \
        SETTING("high", family.options.high), SETTING("lows", family.options.lows),                \
        SETTING("highs", family.options.highs), SETTING("pick", family.options.pick),              \
        SETTING("near", family.options.nearest_to), SETTING("nears", family.options.nearest),      \
        SETTING("typed_low", family.typed.low), SETTING("typed_high", family.typed.high),          \
        SETTING("typed_near", family.typed.nearest_to)

/* Completes the options and results of a family of calls. */
#define PREPARE(asked, family)                                                                     \
    ((asked)->family.options.size = sizeof(asked)->family.options,                                 \
     (asked)->family.results.size = sizeof(asked)->family.results,                                 \
     (asked)->family.options.pairing = (asked)->pairing)

/* The same for numbers as typed, whose options repeat some of the others. */
#define PREPARE_TYPED(asked, family)                                                               \
    (PREPARE(asked, family), (asked)->family.typed.size = sizeof(asked)->family.typed,             \
     (asked)->family.typed.pairing = (asked)->pairing,                                             \
     (asked)->family.typed.tolerance = (asked)->family.options.tolerance,                          \
     (asked)->family.typed.pick = (asked)->family.options.pick)

/* NOLINTEND(bugprone-macro-parentheses) */

static horner_exact_points typed_targets(const request *asked)
{
    horner_exact_points targets = horner_exact_array(asked->points.data, asked->points.count);
    targets.stride = asked->points.stride;
    return targets;
}

/* ---- Values ---- */

static const setting evaluate_settings[] = {
    SETTING("accuracy", evaluate.options.accuracy),
    SETTING("derivatives", evaluate.options.derivative_count),
    SETTING("derivative_alone", evaluate.derivative_alone),
    SETTING("components", evaluate.component_count),
    {0},
};

static void form_of_values(const request *asked, result_form *form)
{
    if (asked->evaluate.options.derivative_count > 0 || asked->detail != DETAIL_ANSWER)
        form->columns = asked->evaluate.options.derivative_count;
}

static void form_of_components(const request *asked, result_form *form)
{
    form->columns = asked->evaluate.component_count;
}

static horner_evaluation evaluation_of(request *asked, horner_evaluate_options *options)
{
    PREPARE(asked, evaluate);
    *options = asked->evaluate.options;
    if (!asked->evaluate.derivative_alone)
        return asked->evaluate.results;
    options->derivative_count = 1;
    return (horner_evaluation){.size = sizeof(horner_evaluation),
                               .derivatives = asked->evaluate.results.values};
}

static horner_status call_evaluate(horner_context *context, request *asked)
{
    horner_evaluate_options options;
    horner_evaluation results = evaluation_of(asked, &options);
    return horner_evaluate(context, &asked->polynomials, &asked->points, &options, &results);
}

static horner_status call_curve_evaluate(horner_context *context, request *asked)
{
    horner_evaluate_options options;
    horner_evaluation results = evaluation_of(asked, &options);
    return horner_curve_evaluate(context, asked->curve, &asked->points, asked->keys.data, &options,
                                 &results);
}

static horner_status call_curve_components(horner_context *context, request *asked)
{
    horner_evaluate_options options;
    horner_evaluation results = evaluation_of(asked, &options);
    return horner_curve_evaluate_components(context, asked->curve, &asked->points, 0,
                                            asked->evaluate.component_count, HORNER_INTERLEAVED,
                                            &options, &results);
}

/* ---- One root ---- */

static const setting solve_settings[] = {
    QUESTION(solve),
    SETTING("max_iterations", solve.options.max_iterations),
    SETTING("clamp", solve.options.clamp),
    SETTING("within_ranges", solve.options.within_ranges),
    SETTING("guess", guesses),
    {0},
};

/* `guesses` must last as long as the options are used. */
static horner_solve_options solve_options_of(request *asked, horner_points *guesses)
{
    PREPARE(asked, solve);
    *guesses = horner_array(asked->points.type, asked->guesses.data, asked->guesses.count);
    guesses->stride = asked->guesses.stride != 0 ? asked->guesses.stride : 1;
    horner_solve_options options = asked->solve.options;
    options.guesses = asked->guesses.data != NULL ? guesses : NULL;
    options.part_of_batch = asked->is_batch;
    return options;
}

static horner_status call_solve(horner_context *context, request *asked)
{
    horner_points guesses;
    horner_solve_options options = solve_options_of(asked, &guesses);
    return horner_solve(context, &asked->polynomials, &asked->points, &options,
                        &asked->solve.results);
}

static horner_status call_curve_solve(horner_context *context, request *asked)
{
    horner_points guesses;
    horner_solve_options options = solve_options_of(asked, &guesses);
    return horner_curve_solve(context, asked->curve, &asked->points, asked->keys.data, &options,
                              &asked->solve.results);
}

static horner_status call_exact_solve(horner_context *context, request *asked)
{
    PREPARE_TYPED(asked, solve);
    horner_points guesses;
    horner_exact_solve_options options = asked->solve.typed;
    options.guesses = solve_options_of(asked, &guesses).guesses;
    options.clamp = asked->solve.options.clamp;
    horner_exact_polynomials polynomials = typed_polynomials(asked);
    horner_exact_points targets = typed_targets(asked);
    return horner_exact_solve(context, &polynomials, &targets, &options, &asked->solve.results);
}

/* ---- All roots ---- */

static const setting roots_settings[] = {
    QUESTION(roots),
    SETTING("real", roots.options.real_only),
    SETTING("method", roots.options.method),
    SETTING("width", roots.width),
    {0},
};

static bool wants_real_roots(const horner_roots_options *options)
{
    return options->real_only || options->has_interval || options->pick != HORNER_PICK_ALL;
}

static void form_of_roots(const request *asked, result_form *form)
{
    form->is_complex = !wants_real_roots(&asked->roots.options);
    if (asked->roots.options.pick == HORNER_PICK_ALL)
        form->columns =
            asked->curve != NULL ? asked->roots.width : horner_most_roots(&asked->polynomials);
}

static horner_status call_roots(horner_context *context, request *asked)
{
    PREPARE(asked, roots);
    asked->roots.results.nearly_real_rows = &asked->nearly_real_rows;
    return horner_roots(context, &asked->polynomials, &asked->points, &asked->roots.options,
                        &asked->roots.results);
}

static horner_status call_curve_roots(horner_context *context, request *asked)
{
    PREPARE(asked, roots);
    asked->roots.results.nearly_real_rows = &asked->nearly_real_rows;
    return horner_curve_roots(context, asked->curve, &asked->points, asked->keys.data,
                              &asked->roots.options, asked->roots.width, &asked->roots.results);
}

static horner_status call_exact_roots(horner_context *context, request *asked)
{
    PREPARE_TYPED(asked, roots);
    horner_exact_roots_options *options = &asked->roots.typed;
    options->real_only = wants_real_roots(&asked->roots.options);
    horner_exact_polynomials polynomials = typed_polynomials(asked);
    horner_exact_points targets = typed_targets(asked);
    return horner_exact_roots(context, &polynomials, &targets, options, &asked->roots.results);
}

static void finish_roots(const request *asked, array *results, bool is_fixed)
{
    if (asked->detail != DETAIL_ANSWER || asked->roots.options.pick != HORNER_PICK_ALL)
        return;
    repeat_multiple_roots(&results[0], &results[2]);
    if (is_fixed || results[0].shape.axes != 1)
        return;
    bool is_real =
        asked->polynomials.type < HORNER_COMPLEX_F64 && asked->points.type < HORNER_COMPLEX_F64;
    trim_as_numpy_does(&results[0], (horner_row_status)results[4].data[0], is_real);
}

/* clang-format off */
#define VALUES \
    .settings = evaluate_settings, .form = form_of_values, .works_in_place = true, \
    .result_count = 4, .results = { \
        RESULT(evaluate.results.values, ANSWER, ANSWER, false), \
        RESULT(evaluate.results.bounds, REAL, FULL, false), \
        {offsetof(request, evaluate.results.derivatives), .has_columns = true, \
         .needs_columns = true}, \
        RESULT(evaluate.results.statuses, STATUS, EXTRA, false)}

#define SOLUTIONS \
    .settings = solve_settings, .has_targets = true, .is_real = true, .works_in_place = true, \
    .result_count = 5, .results = { \
        RESULT(solve.results.x, ANSWER, ANSWER, false), \
        RESULT(solve.results.errors, REAL, FULL, false), \
        RESULT(solve.results.iterations, INT32, FULL, false), \
        NEEDED(solve.results.statuses, STATUS, false), \
        RESULT(solve.results.conditions, REAL, EXTRA, false)}

#define ROOT_SETS \
    .settings = roots_settings, .form = form_of_roots, .has_targets = true, \
    .result_count = 6, .results = { \
        RESULT(roots.results.roots, ANSWER, ANSWER, true), \
        RESULT(roots.results.errors, REAL, FULL, true), \
        NEEDED(roots.results.multiplicities, INT32, true), \
        RESULT(roots.results.counts, INT32, FULL, false), \
        NEEDED(roots.results.statuses, STATUS, false), \
        RESULT(roots.results.conditions, REAL, EXTRA, true)}
/* clang-format on */

const operation operations[] = {
    {"evaluate", VALUES, .call = call_evaluate},
    {"solve", SOLUTIONS, .call = call_solve},
    {"roots", ROOT_SETS, .call = call_roots, .finish = finish_roots},
    {"exact_solve", SOLUTIONS, .call = call_exact_solve, .is_typed = true},
    {"exact_roots", ROOT_SETS, .call = call_exact_roots, .finish = finish_roots, .is_typed = true},
    {"curve_evaluate", VALUES, .call = call_curve_evaluate, .takes_curve = true, .is_real = true},
    {"curve_components", .settings = evaluate_settings, .form = form_of_components,
     .result_count = 1, .results = {RESULT(evaluate.results.values, ANSWER, ANSWER, true)},
     .call = call_curve_components, .takes_curve = true, .is_real = true},
    {"curve_solve", SOLUTIONS, .call = call_curve_solve, .takes_curve = true},
    {"curve_roots", ROOT_SETS, .call = call_curve_roots, .takes_curve = true, .is_real = true},
    {0},
};
