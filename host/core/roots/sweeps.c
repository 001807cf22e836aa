#include "core/roots/sweeps.h"

#include "common/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    ROOTS_A_BATCH = 1 << 16,
    ROOTS_A_THREAD = 1000, /* enough to repay waking it */
    SWEEP_LIMIT = 200,
    /* Operations of a sweep, for each root and coefficient. */
    PLAIN_TERM_COST = 40,
    COMPENSATED_TERM_COST = 120,
    SEARCH_TERM_COST = 10 /* of a step of deflation, whose quotients average half the degree */
};

typedef struct stepping {
    sweep_batch *batch;
    sweep_step *step;
    atomic_bool out_of_memory;
} stepping;

static void step_row_range(void *shared, int64_t begin, int64_t end)
{
    stepping *self = shared;
    const size_t count = (size_t)self->batch->rows.degree + 1;
    sweep_workspace workspace;
    workspace.heights = malloc(count * (sizeof *workspace.heights + sizeof *workspace.starts +
                                        sizeof *workspace.estimates + sizeof *workspace.discs +
                                        sizeof *workspace.roots));
    if (workspace.heights == NULL) {
        atomic_store(&self->out_of_memory, true);
        return;
    }
    workspace.starts = (void *)(workspace.heights + count);
    workspace.estimates = (void *)(workspace.starts + count);
    workspace.discs = (void *)(workspace.estimates + count);
    workspace.roots = (void *)(workspace.discs + count);
    for (int64_t row = begin; row < end; row++)
        self->step(self->batch, row, &workspace);
    free(workspace.heights);
}

/* Takes the step for every row, on all threads. */
static horner_status step_sweep_rows(horner_context *context, sweep_batch *batch, sweep_step *step)
{
    stepping self = {.batch = batch, .step = step};
    parallel_for(context->threads, batch->rows.inner_count, ROOTS_A_THREAD / batch->rows.degree + 1,
                 step_row_range, &self);
    return atomic_load(&self.out_of_memory) ? fail_memory(context) : HORNER_OK;
}

static horner_status run_sweep(horner_context *context, const sweep_batch *batch, kernel_id kernel)
{
    task work = batch->sweep;
    work.kernel = kernel;
    bool is_aberth = kernel == KERNEL_aberth_sweep || kernel == KERNEL_aberth_series;
    bool is_plain = is_aberth || kernel == KERNEL_weierstrass_sweep;
    work.row_cost = (is_plain ? PLAIN_TERM_COST : COMPENSATED_TERM_COST) * (double)work.degree *
                    (is_in_powers(&work) ? 1 : 2);
    operand *estimates = &work.operands[ESTIMATES];
    *estimates = work.operands[POINTS];
    estimates->columns = work.degree;
    estimates->inner_stride = 0;
    work.operands[is_aberth ? CORRECTIONS : STILL_MOVING] = (operand){0};
    return engine_run(context, &work);
}

static void swap_arrays(task *work, int slot, int other)
{
    void *data = work->operands[slot].data;
    work->operands[slot].data = work->operands[other].data;
    work->operands[other].data = data;
}

static bool any_estimate_moves(const task *sweep)
{
    for (int64_t i = 0; i < task_rows(sweep); i++)
        if (task_real(sweep, MOVING, 0, i, 0) != 0)
            return true;
    return false;
}

static horner_status sweep_by_aberth(horner_context *context, sweep_batch *batch)
{
    horner_status status = step_sweep_rows(context, batch, start_sweep_row);
    for (int sweep = 0;
         status == HORNER_OK && sweep < SWEEP_LIMIT && any_estimate_moves(&batch->sweep); sweep++) {
        status =
            run_sweep(context, batch,
                      is_in_powers(&batch->sweep) ? KERNEL_aberth_sweep : KERNEL_aberth_series);
        swap_arrays(&batch->sweep, POINTS, MOVED);
        swap_arrays(&batch->sweep, MOVING, STILL_MOVING);
    }
    return status;
}

/* CORRECTIONS, which is not in use yet, is the workspace. */
static horner_status estimate_by_deflation(horner_context *context, const sweep_batch *batch)
{
    const task *sweep = &batch->sweep;
    int64_t degree = sweep->degree, size = 2 * real_size(sweep->precision);
    task work = {.kernel = KERNEL_deflation,
                 .precision = sweep->precision,
                 .outer_count = 1,
                 .inner_count = sweep->outer_count,
                 .degree = degree,
                 .row_cost = root_finding_cost(degree),
                 .iteration_limit = (SEARCH_STEPS + FIRST_SEARCH_STEPS_A_DEGREE) * degree,
                 .iteration_cost = SEARCH_TERM_COST * (double)degree};
    work.operands[COEFFICIENTS] =
        packed_operand(&work, sweep->operands[COEFFICIENTS].data, OPERAND_IN, size, degree + 2);
    work.operands[DEFLATED] =
        packed_operand(&work, sweep->operands[POINTS].data, OPERAND_OUT, size, degree);
    work.operands[QUOTIENT] =
        packed_operand(&work, sweep->operands[CORRECTIONS].data, OPERAND_OUT, size, degree + 1);
    return engine_run(context, &work);
}

static int64_t count_moving_rows(const sweep_batch *batch)
{
    int64_t count = 0;
    for (int64_t row = 0; row < batch->rows.inner_count; row++)
        count += batch->states[row].is_moving;
    return count;
}

static horner_status prove_by_sweeps(horner_context *context, sweep_batch *batch, rung level,
                                     bool is_last)
{
    bool is_plain = level == RUNG_PLAIN;
    batch->level = level;
    batch->is_last_rung = is_last;
    for (int64_t row = 0; row < batch->rows.inner_count; row++) {
        set_row_moving(batch, row, batch->states[row].is_open);
        if (!is_plain && batch->states[row].is_open)
            flag_row(&batch->rows, 0, row, REACHED_COMPENSATED);
    }
    horner_status status = HORNER_OK;
    for (int round = 1; status == HORNER_OK && count_moving_rows(batch) > 0; round++) {
        batch->is_last_round = round == (is_plain ? PLAIN_PROOF_ROUNDS : COMPENSATED_PROOF_ROUNDS);
        status = run_sweep(context, batch,
                           !is_in_powers(&batch->sweep) ? KERNEL_weierstrass_series
                           : is_plain                   ? KERNEL_weierstrass_sweep
                                                        : KERNEL_weierstrass_compensated);
        if (status == HORNER_OK)
            status = step_sweep_rows(context, batch, judge_sweep_row);
    }
    return status;
}

/* Where deflation has not told the roots apart, Aberth's method starts afresh. A series has one
 * kernel for its proof, the compensated one, which is not run twice. */
static horner_status settle_sweep_batch(horner_context *context, sweep_batch *batch,
                                        const root_settings *settings)
{
    const rung last_rung = last_rung_of(settings);
    horner_status status = step_sweep_rows(context, batch, load_sweep_row);
    if (status == HORNER_OK && settings->method == HORNER_METHOD_DEFLATION &&
        batch->rows.degree <= HORNER_DEFLATION_MAX_DEGREE) {
        status = estimate_by_deflation(context, batch);
        if (status == HORNER_OK)
            status = prove_by_sweeps(context, batch, RUNG_PLAIN, false);
    }
    if (status == HORNER_OK)
        status = sweep_by_aberth(context, batch);
    if (status == HORNER_OK && (is_in_powers(&batch->rows) || last_rung == RUNG_PLAIN))
        status = prove_by_sweeps(context, batch, RUNG_PLAIN, last_rung == RUNG_PLAIN);
    if (status == HORNER_OK && last_rung >= RUNG_COMPENSATED)
        status = prove_by_sweeps(context, batch, RUNG_COMPENSATED, last_rung == RUNG_COMPENSATED);
    if (status == HORNER_OK && last_rung < RUNG_EXACT)
        status = step_sweep_rows(context, batch, bound_sweep_row);
    return status;
}

static horner_status run_sweep_batch(horner_context *context, const task *rows,
                                     const root_settings *settings)
{
    int64_t size = real_size(rows->precision), degree = rows->degree;
    sweep_batch batch = {.rows = *rows,
                         .sweep = {.precision = rows->precision,
                                   .outer_count = rows->inner_count,
                                   .inner_count = degree,
                                   .degree = degree,
                                   .basis = rows->basis,
                                   .lowest_power = rows->lowest_power}};
    task *sweep = &batch.sweep;
    const operand_shape arrays[] = {{POINTS, OPERAND_IN, 2 * size, 1},
                                    {MOVED, OPERAND_OUT, 2 * size, 1},
                                    {MOVING, OPERAND_IN, size, 1},
                                    {STILL_MOVING, OPERAND_OUT, size, 1},
                                    {CORRECTIONS, OPERAND_OUT, size, CORRECTION_COLUMNS}};
    void *block = scratch_operands(context, sweep, arrays, sizeof arrays / sizeof *arrays);
    operand *coefficients = &sweep->operands[COEFFICIENTS];
    *coefficients = (operand){NULL, OPERAND_IN, 2 * size, degree + 2, degree + 2, 0, 1};
    coefficients->data = scratch_take(context, task_bytes(sweep, COEFFICIENTS));
    batch.states = scratch_take(context, (size_t)rows->inner_count * sizeof *batch.states);
    horner_status status = block != NULL && coefficients->data != NULL && batch.states != NULL
                               ? settle_sweep_batch(context, &batch, settings)
                               : fail_memory(context);
    scratch_return(context, batch.states);
    scratch_return(context, coefficients->data);
    scratch_return(context, block);
    return status;
}

horner_status settle_by_sweeps(horner_context *context, const task *chunk, const void *settings)
{
    horner_status status = HORNER_OK;
    task_cursor cursor = {0};
    for (task rows;
         status == HORNER_OK && task_next(chunk, ROOTS_A_BATCH / chunk->degree, &cursor, &rows);)
        status = run_sweep_batch(context, &rows, settings);
    return status;
}
