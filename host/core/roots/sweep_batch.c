#include "core/roots/sweep_batch.h"

#include "core/roots/claims.h"
#include "exact/roots/polygon.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void write_parts(const task *work, void *at, double re, double im)
{
    task_write_real(work, at, re);
    task_write_real(work, (char *)at + real_size(work->precision), im);
}

void set_row_moving(const sweep_batch *batch, int64_t row, bool is_moving)
{
    batch->states[row].is_moving = is_moving;
    for (int64_t i = 0; i < batch->sweep.degree; i++)
        task_write_real(&batch->sweep, operand_at(&batch->sweep.operands[MOVING], row, i, 0),
                        is_moving);
}

void set_estimate(const sweep_batch *batch, int64_t row, int64_t index, const double parts[2])
{
    write_parts(&batch->sweep, operand_at(&batch->sweep.operands[POINTS], row, index, 0), parts[0],
                parts[1]);
}

/* A coefficient of p - y, which is exactly high + low. */
typedef struct term {
    double high[2], low[2];
    double size;
} term;

static term term_of(const task *rows, int64_t row, int64_t power)
{
    term own = {0};
    double target[2];
    task_element(rows, COEFFICIENTS, 0, row, power, own.high);
    for (int part = 0; power == 0 && part < 2; part++) {
        task_point(rows, 0, row, target);
        double given = own.high[part], sum = given - target[part], taken = sum - given;
        own.high[part] = sum;
        own.low[part] = (given - (sum - taken)) + (-target[part] - taken);
    }
    own.size = fmax(fabs(own.high[0]), fabs(own.high[1]));
    return own;
}

static int scaling_exponent(int64_t power, int shift, int64_t top)
{
    return (int)fmax((double)(power * shift - top), INT16_MIN);
}

/* Makes the two end terms alike in size, and the largest part at least 1/2 and below 1. */
static void load_row(sweep_batch *batch, int64_t row)
{
    const task *rows = &batch->rows, *sweep = &batch->sweep;
    const operand *scaled = &sweep->operands[COEFFICIENTS];
    const term lowest = term_of(rows, row, 0);
    sweep_row *state = &batch->states[row];
    *state = (sweep_row){.is_open = isfinite(lowest.size + lowest.low[0] + lowest.low[1])};
    int64_t degree = rows->degree, top = INT64_MIN;
    if (state->is_open)
        state->shift = (int)lround((logb(lowest.size) - logb(term_of(rows, row, degree).size)) /
                                   (double)degree);
    for (int64_t power = 0; power <= degree; power++) {
        double size = fmin(term_of(rows, row, power).size, DBL_MAX);
        if (size > 0 && ilogb(size) + 1 + power * state->shift > top)
            top = ilogb(size) + 1 + power * state->shift;
    }
    for (int64_t power = 0; power <= degree; power++) {
        term own = term_of(rows, row, power);
        int exponent = scaling_exponent(power, state->shift, top);
        double re = ldexp(own.high[0], exponent), im = ldexp(own.high[1], exponent);
        write_parts(sweep, operand_at(scaled, row, 0, power), re, im);
        if (power == 0)
            write_parts(sweep, operand_at(scaled, row, 0, degree + 1),
                        re - rounded_to(rows->precision, re) + ldexp(own.low[0], exponent),
                        im - rounded_to(rows->precision, im) + ldexp(own.low[1], exponent));
        if (power == 0 || power == degree)
            state->is_open &= rounded_to(rows->precision, fabs(re) + fabs(im)) > 0;
    }
    double target[2];
    task_point(rows, 0, row, target);
    state->target_size = (fabs(target[0]) + fabs(target[1])) / lowest.size;
    for (int64_t i = 0; i < degree; i++)
        set_estimate(batch, row, i, (const double[]){1, 0});
    set_row_moving(batch, row, false);
    *status_at(rows, 0, row) = ROW_NO_CONVERGENCE;
}

void load_sweep_rows(void *batch, int64_t begin, int64_t end)
{
    for (int64_t row = begin; row < end; row++)
        load_row(batch, row);
}

/* The kernels square an estimate, so a root beyond half the range closes its row. */
static void start_row(const sweep_batch *batch, int64_t row, double *heights, wide_complex *starts)
{
    const task *sweep = &batch->sweep;
    const int64_t limit = (sweep->precision == PRECISION_F64 ? DBL_MAX_EXP : FLT_MAX_EXP) / 2 - 2;
    for (int64_t power = 0; power <= sweep->degree; power++) {
        double parts[2];
        task_element(sweep, COEFFICIENTS, row, 0, power, parts);
        heights[power] = log2(fabs(parts[0]) + fabs(parts[1]));
    }
    polygon_starts(heights, sweep->degree, starts);
    sweep_row *state = &batch->states[row];
    state->is_open = -limit < starts[0].exponent && starts[sweep->degree - 1].exponent < limit;
    for (int64_t i = 0; state->is_open && i < sweep->degree; i++) {
        int exponent = (int)starts[i].exponent;
        set_estimate(
            batch, row, i,
            (const double[]){ldexp(starts[i].re, exponent), ldexp(starts[i].im, exponent)});
    }
    set_row_moving(batch, row, state->is_open);
}

void start_sweep_rows(void *batch, int64_t begin, int64_t end)
{
    sweep_batch *self = batch;
    double *heights = malloc((size_t)(self->sweep.degree + 1) * sizeof *heights);
    wide_complex *starts = malloc((size_t)self->sweep.degree * sizeof *starts);
    if (heights == NULL || starts == NULL)
        atomic_store(&self->out_of_memory, true);
    for (int64_t row = begin; heights != NULL && starts != NULL && row < end; row++)
        if (self->states[row].is_open && !self->states[row].is_isolated)
            start_row(self, row, heights, starts);
    free(heights);
    free(starts);
}

/* No root is beyond twice the largest |c[k] / c[n]|^(1 / (n - k)). A term's modulus is below
 * 2^(logb of its size + 2), even if subtracting the target overflowed. */
static int root_bound_exponent(const task *rows, int64_t row)
{
    double leading = logb(term_of(rows, row, rows->degree).size), steepest = -HUGE_VAL;
    for (int64_t power = 0; power < rows->degree; power++) {
        double height = fmin(logb(term_of(rows, row, power).size), DBL_MAX_EXP) + 2;
        steepest = fmax(steepest, (height - leading) / (double)(rows->degree - power));
    }
    return (int)ceil(steepest) + 1;
}

void bound_sweep_rows(void *batch, int64_t begin, int64_t end)
{
    const task *rows = &((const sweep_batch *)batch)->rows;
    for (int64_t row = begin; row < end; row++) {
        if (*status_at(rows, 0, row) != ROW_NO_CONVERGENCE)
            continue;
        claim all = {.root = {.error = 1, .multiplicity = (int32_t)rows->degree},
                     .is_doubtful = true};
        map_claim(rows, root_bound_exponent(rows, row), &all);
        found_root root;
        int64_t count = select_claims(rows, &all, 1);
        uint8_t status = roots_of_claims(rows, &all, count, &root);
        write_root_set(rows, (row_place){0, row}, &root, count, status);
    }
}
