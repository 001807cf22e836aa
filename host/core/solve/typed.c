/* horner_exact_solve. The roots are those of horner_exact_roots. The same job in floating point
 * says only which of them to take, so that taking the numbers as typed changes no row's choice. */
#include "common/sized_struct.h"
#include "core/conditions.h"
#include "core/solve/solve.h"
#include "exact/rounded/typed_rows.h"

enum {
    TERMS_A_BATCH = 1 << 18
};

typedef struct typed_job {
    horner_exact_polynomials polynomials;
    horner_exact_points targets;
    meetings plan;
    horner_exact_roots_options question;
    task settings; /* of the job in floating point, with its guesses */
    horner_clamp clamp;
    horner_solutions results;
} typed_job;

/* Consecutive rows, in which consecutive polynomials meet consecutive targets. */
typedef struct typed_batch {
    int64_t first_row, row_count;
    horner_exact_polynomials polynomials;
    horner_exact_points targets;
} typed_batch;

static typed_batch cut_typed_batch(const typed_job *whole, int64_t row)
{
    const meetings *plan = &whole->plan;
    int64_t limit = TERMS_A_BATCH / (whole->polynomials.degree + 1) + 1;
    int64_t polynomial = polynomial_met(plan, row);
    int64_t point = point_met(plan, row);
    int64_t points = smaller(limit, plan->point_count - point);
    int64_t polynomials = 1;
    if (plan->pairing == HORNER_PAIR && plan->polynomial_count > 1)
        polynomials = points = smaller(points, plan->polynomial_count - polynomial);
    else if (points == plan->point_count)
        polynomials = smaller(limit / points, plan->polynomial_count - polynomial);
    typed_batch cut = {row, plan->pairing == HORNER_PAIR ? points : polynomials * points,
                       whole->polynomials, whole->targets};
    cut.polynomials.coefficients += polynomial * cut.polynomials.stride;
    cut.polynomials.count = polynomials;
    cut.targets.count = points;
    if (cut.targets.total != 0)
        cut.targets.first += point;
    else
        cut.targets.numbers += point * cut.targets.stride;
    return cut;
}

/* A gathered solve task, on one block of scratch, in which each row has its own coefficients. */
static horner_status allocate_rows(horner_context *context, const typed_job *whole,
                                   const typed_batch *cut, task *rows)
{
    *rows = whole->settings;
    rows->inner_count = cut->row_count;
    int64_t size = real_size(rows->precision);
    const operand_shape arrays[] = {
        {COEFFICIENTS, OPERAND_IN, size, rows->degree + 1},
        {POINTS, OPERAND_IN, size, 1},
        {SOLUTIONS, OPERAND_OUT, size, 1},
        {ERRORS, OPERAND_OUT, size, 1},
        {CONDITIONS, OPERAND_OUT, size, whole->results.conditions.data != NULL},
        {STATUSES, OPERAND_OUT, 1, 1}};
    if (scratch_operands(context, rows, arrays, sizeof arrays / sizeof *arrays) == NULL)
        return fail_memory(context);
    if (rows->operands[GUESSES].data != NULL)
        rows->operands[GUESSES].data = operand_at(&rows->operands[GUESSES], 0, cut->first_row, 0);
    return HORNER_OK;
}

/* What rounding does to these rows is no concern of the caller's, so they have no findings. */
static horner_status solve_rounded_rows(horner_context *context, const task *rows)
{
    const route way = plan_route((solve_problem){0}, rows);
    engine_stay_on_host(context, true);
    horner_status status = follow_route(context, rows, &way);
    engine_stay_on_host(context, false);
    return status;
}

static horner_status find_typed_roots(horner_context *context, const typed_job *whole,
                                      const typed_batch *cut, const real_roots *found)
{
    horner_root_sets sets = {.size = sizeof sets,
                             .roots = {found->roots.data, 0},
                             .errors = {found->errors.data, 0},
                             .counts = {found->counts.data, 0},
                             .statuses = {found->statuses.data, 0}};
    double seconds = context->report.total_seconds; /* this call's own clock covers that one */
    horner_status status =
        horner_exact_roots(context, &cut->polynomials, &cut->targets, &whole->question, &sets);
    context->report.total_seconds = seconds;
    return status;
}

static horner_status take_typed_roots(horner_context *context, const typed_job *whole,
                                      const typed_batch *cut, const task *rows)
{
    bool picks = whole->question.pick != HORNER_PICK_ALL;
    real_roots found;
    horner_status status = allocate_real_roots(context, rows, picks ? 1 : rows->degree, &found);
    if (status == HORNER_OK)
        status = find_typed_roots(context, whole, cut, &found);
    memset(rows->operands[STATUSES].data, ROW_NO_CONVERGENCE, (size_t)rows->inner_count);
    if (status == HORNER_OK && !picks)
        status = solve_rounded_rows(context, rows);
    for (int64_t row = 0; status == HORNER_OK && row < rows->inner_count; row++) {
        if (is_answer(status_of_search(&found, row)))
            record_choice(rows, &found, row, take_preferred_root(rows, &found, row),
                          cut->first_row + row, &context->report);
        else
            abandon_row(rows, row, status_of_search(&found, row));
    }
    release_real_roots(context, &found);
    return status;
}

static void hand_over(const typed_job *whole, const typed_batch *cut, const task *rows)
{
    static const int32_t no_iterations = 0;
    const horner_solutions *results = &whole->results;
    const struct {
        operand from;
        horner_output to;
    } copies[] = {{rows->operands[SOLUTIONS], results->x},
                  {rows->operands[ERRORS], results->errors},
                  {rows->operands[CONDITIONS], results->conditions},
                  {rows->operands[STATUSES], results->statuses},
                  {table_operand(&no_iterations, sizeof no_iterations, 1), results->iterations}};
    for (size_t i = 0; i < sizeof copies / sizeof *copies; i++) {
        int64_t size = copies[i].from.element_size;
        int64_t step = size * (copies[i].to.stride != 0 ? copies[i].to.stride : 1);
        for (int64_t row = 0; copies[i].to.data != NULL && row < cut->row_count; row++)
            memcpy((char *)copies[i].to.data + (cut->first_row + row) * step,
                   operand_at(&copies[i].from, 0, row, 0), (size_t)size);
    }
    if (results->statistics != NULL)
        horner_statistics_add(results->statistics, whole->question.type,
                              rows->operands[SOLUTIONS].data, rows->operands[STATUSES].data,
                              cut->row_count);
}

static horner_status solve_typed_batch(horner_context *context, const typed_job *whole,
                                       const typed_batch *cut)
{
    task rows;
    horner_status status = allocate_rows(context, whole, cut, &rows);
    if (status != HORNER_OK)
        return status;
    round_typed_rows(&whole->polynomials, &whole->targets, &whole->plan, cut->first_row, &rows);
    status = take_typed_roots(context, whole, cut, &rows);
    if (status == HORNER_OK && whole->clamp != HORNER_CLAMP_NONE)
        status = run_on_statuses(context, &rows, STATUS_BIT(ROW_NO_ROOT), clamp_to_interval,
                                 &(solve_problem){.options.clamp = whole->clamp});
    if (status == HORNER_OK)
        status = write_conditions(context, &rows, SOLUTIONS, NO_MULTIPLICITIES, CONDITIONS);
    if (status == HORNER_OK)
        hand_over(whole, cut, &rows);
    scratch_return(context, rows.operands[COEFFICIENTS].data);
    return status;
}

/* The settings of the job in floating point. The texts are known to be numbers. */
static horner_status round_settings(horner_context *context,
                                    const horner_exact_solve_options *options, typed_job *whole)
{
    if ((unsigned)options->clamp > HORNER_CLAMP_ROUNDING)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no clamp %d", (int)options->clamp);
    precision of = precision_of(options->type);
    job rounded = {.context = context,
                   .task = {.precision = of,
                            .outer_count = 1,
                            .degree = whole->polynomials.degree,
                            .row_cost = solving_cost(whole->polynomials.degree),
                            .reals = {[INTERVAL_LOW] = round_typed(of, options->low, -HUGE_VAL),
                                      [INTERVAL_HIGH] = round_typed(of, options->high, HUGE_VAL),
                                      [TOLERANCE] = options->tolerance}}};
    task_mapping mapping =
        mapping_from(of, MAPPED_BY_SCALE, round_typed(of, whole->polynomials.offset, 0),
                     round_typed(of, whole->polynomials.scale, 1));
    if (isnan(mapping.scale))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "offset and scale must be within the range of the results' precision");
    task_set_mapping(&rounded.task, mapping);
    horner_status status = check_tolerance(context, of, &rounded.task.reals[TOLERANCE]);
    if (status == HORNER_OK && options->guesses != NULL)
        status = job_input(&rounded, GUESSES, "guesses", options->guesses, whole->plan.rows,
                           (axis_steps){0, 1});
    whole->settings = rounded.task;
    whole->clamp = options->clamp;
    return status;
}

static horner_status read_typed_job(horner_context *context,
                                    const horner_exact_polynomials *polynomials,
                                    const horner_exact_points *targets,
                                    const horner_exact_solve_options *given, typed_job *whole)
{
    horner_exact_solve_options options;
    horner_status status = read_struct(context, "options", given, &options);
    if (status == HORNER_OK)
        status = read_exact_polynomials(context, polynomials, false, &whole->polynomials);
    if (status == HORNER_OK)
        status = read_exact_points(context, targets, &whole->targets);
    if (status == HORNER_OK)
        status = plan_meetings(context, options.pairing, whole->polynomials.count,
                               whole->targets.count, &whole->plan);
    if (status != HORNER_OK)
        return status;
    whole->question = (horner_exact_roots_options){.size = sizeof whole->question,
                                                   .pairing = options.pairing,
                                                   .type = options.type,
                                                   .tolerance = options.tolerance,
                                                   .real_only = 1,
                                                   .pick = options.pick,
                                                   .low = options.low,
                                                   .high = options.high,
                                                   .nearest_to = options.nearest_to};
    /* The root finder checks the question, which it can do on no rows. */
    typed_batch none = {.polynomials = whole->polynomials, .targets = whole->targets};
    none.targets.count = 0;
    status = find_typed_roots(context, whole, &none, &(real_roots){0});
    return status == HORNER_OK ? round_settings(context, &options, whole) : status;
}

/* No device takes part, so no array may stand for a buffer. */
static horner_status check_arrays(horner_context *context, const typed_job *whole)
{
    const horner_solutions *results = &whole->results;
    const void *arrays[] = {results->x.data,          results->errors.data,
                            results->iterations.data, results->statuses.data,
                            results->conditions.data, whole->settings.operands[GUESSES].data};
    horner_status status = HORNER_OK;
    for (size_t i = 0; status == HORNER_OK && i < sizeof arrays / sizeof *arrays; i++)
        status = check_host_memory(context, arrays[i]);
    return status;
}

horner_status horner_exact_solve(horner_context *context,
                                 const horner_exact_polynomials *polynomials,
                                 const horner_exact_points *targets,
                                 const horner_exact_solve_options *options,
                                 const horner_solutions *results)
{
    static const char *const zero = "0";
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    const horner_exact_points origin = horner_exact_array(&zero, 1);
    typed_job whole;
    horner_status status = read_struct(context, "results", results, &whole.results);
    if (status == HORNER_OK)
        status = read_typed_job(context, polynomials, targets != NULL ? targets : &origin, options,
                                &whole);
    if (status == HORNER_OK)
        status = check_arrays(context, &whole);
    for (int64_t row = 0; status == HORNER_OK && row < whole.plan.rows;) {
        typed_batch cut = cut_typed_batch(&whole, row);
        status = solve_typed_batch(context, &whole, &cut);
        row += cut.row_count;
    }
    return call_end(&started, status);
}
