/* horner_map_invert: the kernel, and then the host for the rows that it leaves open. */
#include "common/parallel.h"
#include "common/sized_struct.h"
#include "core/multivariate/blocks.h"
#include "core/multivariate/map.h"
#include "core/subset.h"
#include "exact/multivariate/ball_map.h"

#include <inttypes.h>

enum {
    DEFAULT_ITERATIONS = 100,
    MOST_ITERATIONS = 10000,
    TYPICAL_EVALUATIONS = 6,
    OPERATIONS_A_STEP = 40, /* of Newton's, beside the evaluation */
    ROWS_A_PIECE = 32
};

typedef struct inversion {
    const horner_map *map;
    horner_invert_options options;
    horner_coordinates guesses;
    horner_solutions results;
} inversion;

typedef struct open_rows {
    const inversion *call;
    const task *rows;
} open_rows;

typedef struct host_solution {
    double target[2], x[2], error;
} host_solution;

/* Whether x could be refined to a solution that is proved, and in the region if that is asked. */
static bool is_proved_in_balls(const inversion *own, ball_map **balls, host_solution *found)
{
    const horner_map *map = own->map;
    if (*balls == NULL)
        *balls = open_ball_map(&map->plain);
    return refine_and_prove(*balls, found->target, found->x, &found->error) &&
           (own->options.anywhere ||
            region_holds(&map->plain, &map->region, found->x, found->error));
}

/* Tries the kernel's likely solution, if it has one. Then the region either holds no solution, or
 * is searched. ROW_OK here says nothing yet of the tolerance. */
static uint8_t solve_on_host(const inversion *own, ball_map **balls, bool has_likely_solution,
                             host_solution *found)
{
    const horner_map *map = own->map;
    if (has_likely_solution && is_proved_in_balls(own, balls, found))
        return ROW_OK;
    if (is_outside_outline(&map->outline, found->target))
        return own->options.anywhere ? ROW_NO_CONVERGENCE : ROW_BEYOND_FOLD;
    if (own->options.max_iterations < DEFAULT_ITERATIONS)
        return ROW_NO_CONVERGENCE;
    search_region(&map->plain, &map->region, map->inverse, found->target, found->x);
    return is_proved_in_balls(own, balls, found) ? ROW_OK : ROW_NO_CONVERGENCE;
}

static void settle_row(const open_rows *open, ball_map **balls, int64_t row)
{
    const task *rows = open->rows;
    const plane_map *plain = &open->call->map->plain;
    host_solution found = {.error = NAN};
    double *x = found.x;
    for (int v = 0; v < 2; v++) {
        found.target[v] = task_real(rows, MAP_TARGETS + v, 0, row, 0);
        x[v] = task_real(rows, MAP_SOLUTIONS, 0, row, v);
    }
    uint8_t status =
        solve_on_host(open->call, balls, *status_at(rows, 0, row) == ROW_INEXACT, &found);
    if (status == ROW_OK && found.error > rows->reals[MAP_TOLERANCE] * fmax(fabs(x[0]), fabs(x[1])))
        status = ROW_INEXACT;
    if (is_answer(status) && plain->has_camera && !enclose_in_camera(plain, x, &found.error))
        status = ROW_OUT_OF_RANGE;
    if (!is_answer(status))
        x[0] = x[1] = found.error = NAN;
    for (int v = 0; v < 2; v++)
        task_set_real(rows, MAP_SOLUTIONS, 0, row, v, x[v]);
    task_fill_row(rows, MAP_ERRORS, 0, row, found.error);
    *status_at(rows, 0, row) = status;
}

static void settle_range(void *shared, int64_t begin, int64_t end)
{
    ball_map *balls = NULL;
    for (int64_t row = begin; row < end; row++)
        settle_row(shared, &balls, row);
    if (balls != NULL)
        close_ball_map(balls);
}

static horner_status settle_on_host(horner_context *context, const task *rows, const void *settings)
{
    context->report.rung_rows[2] += task_rows(rows);
    parallel_for(context->threads, task_rows(rows), ROWS_A_PIECE, settle_range,
                 &(open_rows){settings, rows});
    return HORNER_OK;
}

static horner_status invert_chunk(horner_context *context, const task *chunk, const void *settings)
{
    const unsigned open = STATUS_BIT(ROW_INEXACT) | STATUS_BIT(ROW_NO_CONVERGENCE);
    horner_status status = run_first_rung(context, chunk, NULL);
    return status == HORNER_OK ? run_on_statuses(context, chunk, open, settle_on_host, settings)
                               : status;
}

static horner_status add_guesses(job *block, int64_t first_row, const horner_coordinates *guesses)
{
    horner_status status = HORNER_OK;
    for (int v = 0; v < 2 && status == HORNER_OK; v++) {
        horner_points own = axis_array(guesses->type, &guesses->axes[v]);
        if (own.count > 1) {
            own.data = (const char *)own.data +
                       first_row * own.stride * (int64_t)horner_type_size(own.type);
            own.count = task_rows(&block->task);
        }
        status = job_input(block, MAP_GUESSES + v, "guesses", &own, own.count, block->row_steps);
    }
    return status;
}

static horner_status invert_block(job *block, int64_t first_row, const void *settings)
{
    const inversion *own = settings;
    const horner_map *map = own->map;
    const horner_solutions *results = &own->results;
    task *work = &block->task;
    int64_t size = real_size(work->precision);
    work->kernel = KERNEL_invert_map;
    describe_map_to_task(map, work);
    work->integers[MAP_ITERATION_LIMIT] = own->options.max_iterations;
    work->integers[MAP_FLAGS] |= own->options.anywhere ? MAP_ANYWHERE : 0;
    /* Outside the region, the start decides which solution is found. */
    if (map->has_lens_form && !own->options.anywhere && own->options.guesses == NULL &&
        own->options.max_iterations >= DEFAULT_ITERATIONS)
        work->integers[MAP_FLAGS] |= MAP_USES_LENS_FORM;
    /* Rounded down, with room for the rounding of its product with x. */
    work->reals[MAP_TOLERANCE] =
        rounded_to(work->precision, own->options.tolerance * (1 - 0x1p-20));
    double evaluation =
        (double)(2 * map->plan.step_count + map->plan.line_count + OPERATIONS_A_STEP);
    work->row_cost = TYPICAL_EVALUATIONS * evaluation;
    work->iteration_limit = 2 * ((int64_t)own->options.max_iterations + 2);
    work->iteration_cost = evaluation + 4.0 * map->region.side_count;
    block_output(block, first_row, MAP_SOLUTIONS, results->x, size, 2, true);
    block_output(block, first_row, MAP_ERRORS, results->errors, size, 1,
                 results->statistics != NULL);
    block_output(block, first_row, MAP_ITERATIONS, results->iterations, sizeof(int32_t), 1, false);
    block_output(block, first_row, STATUSES, results->statuses, 1, 1, true);
    horner_status status =
        own->options.guesses != NULL ? add_guesses(block, first_row, &own->guesses) : HORNER_OK;
    if (status != HORNER_OK)
        return status;
    return job_run(block, &(job_plan){.run = invert_chunk,
                                      .settings = own,
                                      .revisits_results = true,
                                      .first_result = MAP_SOLUTIONS,
                                      .statistics = results->statistics,
                                      .summarised = MAP_ERRORS});
}

static horner_status check_inversion(horner_context *context, inversion *own, int64_t rows)
{
    horner_invert_options *options = &own->options;
    if (!own->map->has_region)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "this map was made with forward_only, and cannot be inverted");
    if (options->max_iterations < 0 || options->max_iterations > MOST_ITERATIONS)
        return fail(context, HORNER_ERROR_ARGUMENT, "%d iterations; there may be 1 to %d",
                    (int)options->max_iterations, MOST_ITERATIONS);
    if (options->max_iterations == 0)
        options->max_iterations = DEFAULT_ITERATIONS;
    if (own->results.conditions.data != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "a map's inverse gives no conditions");
    horner_status status = check_tolerance(context, own->map->plain.precision, &options->tolerance);
    if (status != HORNER_OK || options->guesses == NULL)
        return status;
    status = read_coordinates(context, "guesses", options->guesses, 2, &own->guesses);
    if (status == HORNER_OK &&
        (own->guesses.is_grid || (own->guesses.count != 1 && own->guesses.count != rows)))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "guesses: must be scattered points, 1 or %" PRId64 " of them", rows);
    return status;
}

horner_status horner_map_invert(horner_context *context, const horner_map *map,
                                const horner_coordinates *given_targets,
                                const horner_invert_options *options,
                                const horner_solutions *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (map == NULL)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "map: NULL"));
    inversion own = {.map = map};
    horner_coordinates targets;
    horner_status status = read_coordinates(context, "targets", given_targets, 2, &targets);
    if (status == HORNER_OK)
        status = read_struct(context, "options", options, &own.options);
    if (status == HORNER_OK)
        status = read_struct(context, "results", results, &own.results);
    if (status == HORNER_OK)
        status = check_inversion(context, &own, targets.count);
    horner_polynomials table = map_coefficients(map, &map->coefficients_without_constants);
    if (status == HORNER_OK)
        status = run_in_blocks(context, &table, &targets, 2, HORNER_EVERY, invert_block, &own);
    return call_end(&started, status);
}
