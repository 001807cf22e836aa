/* One polynomial as K interleaved Horner chains. With r = (n + 1) mod K and z = x^K,
 *
 *     p(x) = c_0 + ... + c_(r-1) x^(r-1) + x^r (q_0(z) + x q_1(z) + ... + x^(K-1) q_(K-1)(z))
 *
 * where q_j has the coefficients c_(r+j), c_(r+j+K), ... The q_j are K polynomials stored as
 * planes, so the ordinary kernel runs them side by side; it then runs the short outer polynomial
 * too. */
#include "common/series.h"
#include "core/evaluation/methods.h"

#include <math.h>

enum {
    NESTING_ELEMENTS = 1 << 18
};

typedef struct double_word {
    double high, low;
} double_word;

static double_word multiply(double_word a, double_word b)
{
    double high = a.high * b.high;
    double low = fma(a.high, b.low, fma(a.low, b.high, fma(a.high, b.high, -high)));
    return (double_word){high + low, low - ((high + low) - high)};
}

/* ((x - offset) / scale)^count, within two roundings; or 0 if it is near the end of the range.
 * Plain products would err by `count` roundings. */
static double mapped_power(const task *work, double x, int64_t count)
{
    double scale = work->reals[MAP_SCALE];
    double shift_error;
    double shifted = sum_with_tail(PRECISION_F64, x, -work->reals[MAP_OFFSET], &shift_error);
    double_word base = {shifted / scale, 0};
    base.low = (fma(-base.high, scale, shifted) + shift_error) / scale;
    double_word power = {1, 0};
    for (; count > 0; count /= 2) {
        if (count % 2 != 0)
            power = multiply(power, base);
        base = multiply(base, base);
    }
    double limit = work->precision == PRECISION_F64 ? 0x1p900 : 0x1p100;
    bool in_range =
        fabs(power.high) < limit && fabs(power.high) > 1 / limit && fabs(shifted) > 0x1p-900;
    return in_range ? rounded_to(work->precision, power.high) : 0;
}

/* The q_j of `line`'s one polynomial, at the powers in `z`. */
static task chain_task(const task *line, int64_t chains, int64_t head, void *z)
{
    const operand *coefficients = &line->operands[COEFFICIENTS];
    int64_t stride = coefficients->column_stride;
    int64_t terms = (line->degree + 1) / chains;
    task inner = {.precision = line->precision,
                  .outer_count = line->inner_count,
                  .inner_count = chains,
                  .degree = terms - 1};
    /* The identity mapping changes no value, and widens the bound to cover the rounding of z. */
    inner.mapped = line->operands[BOUNDS].data != NULL;
    inner.reals[MAP_SCALE] = 1;
    inner.reals[MAP_FLOOR] = line->reals[MAP_FLOOR];
    inner.operands[COEFFICIENTS] = (operand){operand_at(coefficients, 0, 0, head),
                                             OPERAND_IN,
                                             coefficients->element_size,
                                             terms,
                                             0,
                                             stride,
                                             chains * stride};
    inner.operands[POINTS] = (operand){z, OPERAND_IN, coefficients->element_size, 1, 1, 0, 0};
    return inner;
}

/* Where x^K or a chain left the range, plain Horner decides whether p(x) does. */
static horner_status redo_out_of_range(horner_context *context, const task *line, const char *z,
                                       int64_t *rows)
{
    horner_status status = engine_read(context, line, VALUES);
    int64_t count = 0;
    for (int64_t row = 0; row < line->inner_count; row++)
        if (task_read_real(line, z + row * real_size(line->precision)) == 0 ||
            !row_is_finite(line, VALUES, 0, row))
            rows[count++] = row;
    return status == HORNER_OK ? run_on_rows(context, line, rows, count, evaluate_plain, NULL)
                               : status;
}

/* `line` is one line of rows that share a polynomial with no leading zeros. */
static horner_status split_line(horner_context *context, const task *line, int64_t chains,
                                const nesting *nest)
{
    int64_t size = real_size(line->precision);
    int64_t head = nest->width - chains;
    int64_t *rows =
        scratch_take(context, (size_t)(line->inner_count * (size + (int64_t)sizeof *rows)));
    if (rows == NULL)
        return fail_memory(context);
    char *z = (char *)(rows + line->inner_count);
    for (int64_t row = 0; row < line->inner_count; row++) {
        double x[2];
        task_point(line, 0, row, x);
        task_write_real(line, z + row * size, mapped_power(line, x[0], chains));
        for (int64_t power = 0; power < head; power++)
            memcpy((char *)nest->coefficients + (row * nest->width + power) * size,
                   operand_at(&line->operands[COEFFICIENTS], 0, 0, power), (size_t)size);
        if (nest->uncertainties != NULL)
            memset((char *)nest->uncertainties + row * nest->width * size, 0,
                   (size_t)(head * size));
    }
    horner_status status =
        evaluate_coefficients(context, chain_task(line, chains, head, z), nest, head);
    if (status == HORNER_OK)
        status = evaluate_nested(context, *line, nest, (axis_steps){0, 1});
    if (status == HORNER_OK)
        status = redo_out_of_range(context, line, z, rows);
    scratch_return(context, rows);
    return status;
}

static horner_status split_polynomial(horner_context *context, task shared, int64_t chains)
{
    shared.degree = last_coefficient(&shared, 0, 0);
    shared.operands[COEFFICIENTS].columns = shared.degree + 1;
    if (chains > shared.degree)
        return evaluate_plain(context, &shared, NULL);
    int64_t width = chains + (shared.degree + 1) % chains;
    int64_t batch = NESTING_ELEMENTS / width + 1;
    nesting nest;
    horner_status status =
        nesting_take(context, &shared, smaller(batch, shared.inner_count), width, &nest);
    if (status != HORNER_OK)
        return status;
    task line;
    for (task_cursor cursor = {0};
         status == HORNER_OK && task_next(&shared, batch, &cursor, &line);)
        status = split_line(context, &line, chains, &nest);
    nesting_return(context, &nest);
    return status;
}

horner_status evaluate_split(horner_context *context, const task *chunk, const void *settings)
{
    horner_status status = engine_read(context, chunk, COEFFICIENTS);
    if (status == HORNER_OK)
        status = engine_read(context, chunk, POINTS);
    int64_t rows = chunk->operands[COEFFICIENTS].inner_stride == 0 ? chunk->inner_count : 1;
    task shared;
    for (task_cursor cursor = {0}; status == HORNER_OK && task_next(chunk, rows, &cursor, &shared);)
        status = split_polynomial(context, shared, *(const int64_t *)settings);
    return status;
}
