/* A result that is not finite is invalid if an input was not, and otherwise an overflow. */
#include "common/parallel.h"
#include "common/row_polynomial.h"
#include "core/evaluation/methods.h"

#include <math.h>
#include <string.h>

enum {
    ROWS_A_PIECE = 1 << 15,
    GROUP = 512
};

/* A quick test of packed real values, which the compiler can vectorise. */
static bool words_are_finite(const task *chunk, const void *values, int64_t words)
{
    bool wide = chunk->precision == PRECISION_F64;
    uint64_t exponents = wide ? 0x7ff0000000000000U : 0x7f8000007f800000U;
    uint64_t lowest_bits = exponents & ~(exponents << 1);
    uint64_t carries = 0;
    for (int64_t i = 0; i < words; i++) {
        uint64_t word;
        memcpy(&word, (const char *)values + i * (int64_t)sizeof word, sizeof word);
        carries |= (word & exponents) + lowest_bits;
    }
    return (carries & ~exponents) == 0;
}

static uint8_t status_of(const task *chunk, int64_t outer, int64_t inner)
{
    if (row_is_finite(chunk, VALUES, outer, inner) &&
        row_is_finite(chunk, DERIVATIVES, outer, inner) &&
        row_is_finite(chunk, SLOPES, outer, inner))
        return ROW_OK;
    uint8_t status = polynomial_of_row(chunk, outer, inner).status;
    if (status != ROW_OK)
        return status;
    bool valid = row_is_finite(chunk, COEFFICIENTS, outer, inner) &&
                 row_is_finite(chunk, SECOND_POINTS, outer, inner);
    return valid ? ROW_OVERFLOW : ROW_INVALID;
}

/* For packed real values with no other results. A gap in the data is told from its point alone. */
static void classify_packed(const task *chunk, int64_t outer, int64_t first, int64_t count)
{
    const operand *points = &chunk->operands[POINTS];
    const char *values = operand_at(&chunk->operands[VALUES], outer, first, 0);
    uint8_t *statuses = status_at(chunk, outer, first);
    int64_t size = real_size(chunk->precision);
    memset(statuses, ROW_OK, (size_t)count);
    if (count * size % 8 == 0 && words_are_finite(chunk, values, count * size / 8))
        return;
    int32_t failed[GROUP];
    int64_t failed_count = 0;
    for (int32_t i = 0; i < count; i++) {
        failed[failed_count] = i;
        failed_count += !isfinite(task_read_real(chunk, values + i * size));
    }
    bool points_tell = points->data != NULL && chunk->operands[KEYS].data == NULL;
    for (int64_t i = 0; i < failed_count; i++) {
        int64_t inner = first + failed[i];
        bool is_gap = points_tell && !isfinite(task_real(chunk, POINTS, outer, inner, 0));
        statuses[failed[i]] = is_gap ? ROW_INVALID : status_of(chunk, outer, inner);
    }
}

static void classify_range(void *shared, int64_t begin, int64_t end)
{
    const task *chunk = shared;
    const operand *values = &chunk->operands[VALUES];
    bool packed = values->inner_stride == 1 && chunk->operands[STATUSES].inner_stride == 1 &&
                  !task_is_complex(chunk, VALUES) && chunk->operands[DERIVATIVES].data == NULL &&
                  chunk->operands[SLOPES].data == NULL;
    int64_t outer = begin / chunk->inner_count;
    int64_t inner = begin % chunk->inner_count;
    for (int64_t row = begin, count; row < end; row += count) {
        count = smaller(smaller(chunk->inner_count - inner, end - row), GROUP);
        if (packed)
            classify_packed(chunk, outer, inner, count);
        else
            for (int64_t i = inner; i < inner + count; i++)
                *status_at(chunk, outer, i) = status_of(chunk, outer, i);
        inner += count;
        if (inner == chunk->inner_count) {
            inner = 0;
            outer++;
        }
    }
}

horner_status classify_values(horner_context *context, const task *chunk, const void *settings)
{
    (void)settings;
    if (chunk->operands[STATUSES].data == NULL)
        return HORNER_OK;
    task shared = *chunk;
    horner_status status = engine_claim(context, chunk);
    if (status == HORNER_OK)
        parallel_for(context->threads, task_rows(chunk), ROWS_A_PIECE, classify_range, &shared);
    return status;
}
