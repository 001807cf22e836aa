#include "core/tableau/rows.h"

#include "common/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    COEFFICIENTS_A_PIECE = 16384
};

typedef struct tableau_batch {
    const task *work;
    tableau_worker *worker;
    atomic_bool out_of_memory;
} tableau_batch;

horner_status begin_tableau(job *self, horner_context *context,
                            const horner_polynomials *polynomials, const horner_points *points,
                            horner_pairing pairing)
{
    horner_status status = job_begin(self, context, polynomials, points, pairing, 0);
    if (status == HORNER_OK && self->task.mapped)
        return fail(context, HORNER_ERROR_ARGUMENT, "this operation takes no offset or scale");
    return status;
}

int64_t load_coefficients(const tableau_row *row, int slot, double *coefficients)
{
    const operand *array = &row->work->operands[slot];
    int64_t degree = 0;
    for (int64_t k = 0; k < array->columns; k++) {
        coefficients[k] = task_read_real(row->work, operand_at(array, row->outer, row->inner, k));
        if (!isfinite(coefficients[k]))
            return -1;
        if (coefficients[k] != 0)
            degree = k;
    }
    return degree;
}

/* Adding 0 turns -0 into 0, whose sign would mean nothing in a coefficient. */
static void store_coefficients(const tableau_row *row, int slot, const double *coefficients,
                               bool is_ok)
{
    const operand *array = &row->work->operands[slot];
    for (int64_t k = 0; array->data != NULL && k < array->columns; k++)
        task_write_real(row->work, operand_at(array, row->outer, row->inner, k),
                        is_ok ? coefficients[k] + 0.0 : (double)NAN);
}

static void work_row(tableau_row *row, tableau_worker *worker)
{
    int64_t length = row->work->degree + 1;
    memset(row->second, 0, (size_t)length * sizeof *row->second);
    row->degree = load_coefficients(row, COEFFICIENTS, row->first);
    uint8_t status = row->degree >= 0 && worker(row) ? HORNER_ROW_OK : HORNER_ROW_INVALID;
    /* Whatever overflows is carried into some result, as an infinity or a NaN. */
    for (int64_t k = 0; status == HORNER_ROW_OK && k < length; k++)
        if (!isfinite(row->first[k]) || !isfinite(row->second[k]))
            status = HORNER_ROW_OVERFLOW;
    store_coefficients(row, TABLEAU_FIRST, row->first, status == HORNER_ROW_OK);
    store_coefficients(row, TABLEAU_SECOND, row->second, status == HORNER_ROW_OK);
    const operand *statuses = &row->work->operands[STATUSES];
    if (statuses->data != NULL)
        *(uint8_t *)operand_at(statuses, row->outer, row->inner, 0) = status;
}

static void work_rows(void *shared, int64_t begin, int64_t end)
{
    tableau_batch *batch = shared;
    const task *work = batch->work;
    size_t length = (size_t)work->degree + 1;
    size_t divisor_length = (size_t)work->operands[TABLEAU_DIVISORS].columns;
    double *memory = malloc((2 * length + divisor_length) * sizeof *memory);
    if (memory == NULL) {
        atomic_store(&batch->out_of_memory, true);
        return;
    }
    tableau_row row = {
        .work = work, .first = memory, .second = memory + length, .divisor = memory + 2 * length};
    for (int64_t index = begin; index < end; index++) {
        row.outer = index / work->inner_count;
        row.inner = index % work->inner_count;
        work_row(&row, batch->worker);
    }
    free(memory);
}

horner_status run_tableau(job *self, tableau_worker *worker, horner_output first,
                          horner_output second, horner_output statuses)
{
    const task *work = &self->task;
    int64_t length = work->degree + 1;
    job_output(self, TABLEAU_FIRST, first, real_size(work->precision), length, false);
    job_output(self, TABLEAU_SECOND, second, real_size(work->precision), length, false);
    job_output(self, STATUSES, statuses, 1, 1, false);
    if (task_rows(work) == 0)
        return HORNER_OK;
    horner_status status = engine_claim(self->context, work);
    if (status != HORNER_OK)
        return status;
    tableau_batch batch = {.work = work, .worker = worker};
    parallel_for(self->context->threads, task_rows(work), COEFFICIENTS_A_PIECE / length, work_rows,
                 &batch);
    return atomic_load(&batch.out_of_memory) ? fail_memory(self->context) : HORNER_OK;
}
