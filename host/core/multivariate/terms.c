#include "core/multivariate/terms.h"

#include "common/growth.h"
#include "common/sized_struct.h"

#include <inttypes.h>
#include <stdlib.h>

_Static_assert(MOST_VARIABLES == HORNER_MAX_VARIABLES, "the kernels take every variable");
_Static_assert(HORNER_MAX_POWER <= UINT8_MAX, "a key has a byte for each power");

horner_polynomials coefficient_rows(const horner_multivariate *polynomials)
{
    horner_polynomials rows = horner_rows(polynomials->type, polynomials->coefficients,
                                          polynomials->count, polynomials->term_count - 1);
    rows.stride = polynomials->stride;
    rows.power_stride = polynomials->term_stride;
    return rows;
}

horner_status fetch_first_polynomial(horner_context *context,
                                     const horner_multivariate *polynomials)
{
    return engine_read_array(context, precision_of(polynomials->type), polynomials->coefficients,
                             polynomials->term_count, polynomials->term_stride);
}

double first_coefficient(const horner_multivariate *polynomials, int64_t term)
{
    return real_in(precision_of(polynomials->type), polynomials->coefficients,
                   term * polynomials->term_stride);
}

void powers_of_term(const horner_multivariate *polynomials, int64_t term,
                    int32_t powers[MOST_VARIABLES])
{
    int variables = polynomials->variable_count;
    memset(powers, 0, MOST_VARIABLES * sizeof *powers);
    for (int v = variables - 1; v >= 0; v--) {
        if (polynomials->powers != NULL) {
            powers[v] = polynomials->powers[term * variables + v];
        } else {
            powers[v] = (int32_t)(term % (polynomials->degrees[v] + 1));
            term /= polynomials->degrees[v] + 1;
        }
    }
}

static horner_status check_powers(horner_context *context, const char *what,
                                  const horner_multivariate *own)
{
    bool is_table = own->powers == NULL;
    const int32_t *powers = is_table ? own->degrees : own->powers;
    int64_t table_size = 1;
    for (int64_t i = 0; i < own->variable_count * (is_table ? 1 : own->term_count); i++) {
        if (powers[i] < 0 || powers[i] > HORNER_MAX_POWER)
            return fail(context, powers[i] < 0 ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_LIMIT,
                        "%s: a power of %d; in several variables it may be 0 to %d", what,
                        (int)powers[i], HORNER_MAX_POWER);
        table_size *= is_table ? powers[i] + 1 : 1;
    }
    if (is_table && table_size != own->term_count)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: a table of these degrees has %" PRId64 " terms, not %" PRId64, what,
                    table_size, own->term_count);
    return HORNER_OK;
}

horner_status read_multivariate(horner_context *context, const char *what,
                                const horner_multivariate *given, horner_multivariate *own)
{
    if (given == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: NULL", what);
    horner_status status = read_struct(context, what, given, own);
    if (status != HORNER_OK)
        return status;
    if (own->variable_count < 2 || own->variable_count > HORNER_MAX_VARIABLES)
        return fail(context, own->variable_count < 2 ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_LIMIT,
                    "%s: %d variables; there may be 2 to %d", what, (int)own->variable_count,
                    HORNER_MAX_VARIABLES);
    if (own->term_count < 1 || own->term_count > HORNER_MAX_TERMS)
        return fail(context, own->term_count < 1 ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_LIMIT,
                    "%s: %" PRId64 " terms; there may be 1 to %d", what, own->term_count,
                    HORNER_MAX_TERMS);
    if (is_complex_type(own->type))
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: several variables take real numbers only",
                    what);
    for (int v = 0; v < own->variable_count && status == HORNER_OK; v++) {
        horner_polynomials rows = coefficient_rows(own);
        horner_polynomials checked;
        rows.offset = own->offsets[v];
        rows.scale = own->scales[v];
        status = read_polynomials(context, &rows, &checked);
        own->offsets[v] = status == HORNER_OK ? checked.offset : 0;
        own->scales[v] = status == HORNER_OK ? checked.scale : 1;
    }
    return status == HORNER_OK ? check_powers(context, what, own) : status;
}

void set_variable(const word_table *settings, int64_t address, double offset, double scale)
{
    table_set_real(settings, address + VARIABLE_OFFSET, offset);
    table_set_real(settings, address + VARIABLE_SCALE, scale);
    table_set_real(settings, address + VARIABLE_FLOOR, mapping_floor(settings->precision, scale));
}

/* ---- The plan ---- */

/* Byte k of the key is the power at level k. */
typedef struct keyed_term {
    uint32_t key;
    int32_t column;
} keyed_term;

static int by_falling_key(const void *a, const void *b)
{
    uint32_t first = ((const keyed_term *)a)->key;
    uint32_t second = ((const keyed_term *)b)->key;
    return (first < second) - (first > second);
}

static int power_at(const keyed_term *term, int level)
{
    return (int)(term->key >> (8 * level) & UINT8_MAX);
}

static horner_status append_line(horner_context *context, nesting_plan *plan,
                                 const keyed_term *terms, int64_t count, int carries)
{
    int length = count > 0 ? power_at(terms, 0) + 1 : 1;
    if (plan->step_count + length > HORNER_MAX_NESTING)
        return fail(context, HORNER_ERROR_LIMIT,
                    "these terms, with the absent ones below them, number over %d",
                    HORNER_MAX_NESTING);
    if (!grow_array(&plan->words, &plan->capacity, plan->word_count + LINE_COLUMNS + length))
        return fail_memory(context);
    int32_t *line = plan->words + plan->word_count;
    line[LINE_TERMS] = length;
    line[LINE_CARRIES] = carries;
    for (int k = 0; k < length; k++)
        line[LINE_COLUMNS + k] = ABSENT_TERM;
    for (int64_t i = 0; i < count; i++)
        line[LINE_COLUMNS + length - 1 - power_at(&terms[i], 0)] = terms[i].column;
    plan->word_count += LINE_COLUMNS + length;
    plan->step_count += length;
    plan->line_count++;
    return HORNER_OK;
}

/* The terms, which may be none, agree in their powers above `level`. Their last line carries
 * through `carries` levels. */
static horner_status append_level(horner_context *context, nesting_plan *plan,
                                  const keyed_term *terms, int64_t count, int level, int carries)
{
    if (level == 0 || count == 0)
        return append_line(context, plan, terms, count, carries);
    horner_status status = HORNER_OK;
    int64_t first = 0;
    for (int power = power_at(terms, level); power >= 0 && status == HORNER_OK; power--) {
        int64_t end = first;
        while (end < count && power_at(&terms[end], level) == power)
            end++;
        status = append_level(context, plan, terms + first, end - first, level - 1,
                              power > 0 ? level : carries);
        first = end;
    }
    return status;
}

horner_status append_plan(horner_context *context, const horner_multivariate *polynomials,
                          nesting_plan *plan)
{
    keyed_term *terms = malloc((size_t)polynomials->term_count * sizeof *terms);
    if (terms == NULL)
        return fail_memory(context);
    for (int64_t term = 0; term < polynomials->term_count; term++) {
        int32_t powers[MOST_VARIABLES];
        powers_of_term(polynomials, term, powers);
        terms[term] = (keyed_term){0, (int32_t)term};
        for (int v = 0; v < polynomials->variable_count; v++)
            terms[term].key = terms[term].key << 8 | (uint32_t)powers[v];
    }
    qsort(terms, (size_t)polynomials->term_count, sizeof *terms, by_falling_key);
    horner_status status = HORNER_OK;
    for (int64_t i = 1; i < polynomials->term_count && status == HORNER_OK; i++)
        if (terms[i].key == terms[i - 1].key)
            status = fail(context, HORNER_ERROR_ARGUMENT, "terms %d and %d have the same powers",
                          (int)terms[i - 1].column, (int)terms[i].column);
    int64_t kept = 0;
    for (int64_t i = 0; i < polynomials->term_count; i++) {
        /* A -0 stays, so that a row has the same bits alone as in a batch. */
        double value =
            polynomials->count == 1 ? first_coefficient(polynomials, terms[i].column) : 1;
        if (value != 0 || signbit(value))
            terms[kept++] = terms[i];
    }
    int top = polynomials->variable_count - 1;
    if (status == HORNER_OK)
        status = append_level(context, plan, terms, kept, top, top);
    free(terms);
    return status;
}
