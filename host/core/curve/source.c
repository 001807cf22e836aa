#include "core/curve/making.h"

#include "common/sized_struct.h"
#include "core/engine.h"

#include <inttypes.h>
#include <math.h>

enum {
    KNOTS_JUDGED = 256
};

/* Pieces meet if they jump by under this share of their values, as a table of four digits may. */
static const double SMALL_JUMP = 2e-3;

static horner_status check_starts(horner_context *context, const curve_source *source)
{
    const int64_t *starts = source->options.starts;
    int64_t most_terms =
        1 + (source->pieces.basis == HORNER_BASIS_MONOMIAL ? HORNER_MAX_DEGREE
                                                           : HORNER_MAX_SERIES_DEGREE);
    int64_t count = source->pieces.count;
    for (int64_t i = 0; i < count; i++)
        if (starts[i] < 0 || starts[i + 1] <= starts[i] || starts[i + 1] - starts[i] > most_terms)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "starts: piece %" PRId64 " runs from %" PRId64 " to %" PRId64
                        ", and must have 1 to %" PRId64 " coefficients",
                        i, starts[i], starts[i + 1], most_terms);
    if (source->pieces.power_stride == 0 || !reach_fits(starts[count], source->pieces.power_stride))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "with starts, power_stride must not be 0, nor reach beyond memory");
    return HORNER_OK;
}

static horner_status count_functions(horner_context *context, curve_source *source)
{
    const int64_t *firsts = source->options.first_pieces;
    int64_t count = source->options.function_count;
    if (firsts == NULL) {
        source->options.function_count = source->pieces.ranges != NULL ? 1 : source->pieces.count;
        return count == 0 || count == source->options.function_count
                   ? HORNER_OK
                   : fail(context, HORNER_ERROR_ARGUMENT,
                          "function_count is set, but first_pieces is not");
    }
    if (source->pieces.ranges == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "first_pieces needs pieces that have ranges");
    bool ascends =
        count >= 0 && count < INT32_MAX && firsts[0] == 0 && firsts[count] == source->pieces.count;
    for (int64_t i = 0; ascends && i < count; i++)
        ascends = firsts[i] <= firsts[i + 1];
    return ascends ? HORNER_OK
                   : fail(context, HORNER_ERROR_ARGUMENT,
                          "first_pieces must ascend from 0 to the number of pieces, %" PRId64,
                          source->pieces.count);
}

static horner_status read_mapping_columns(horner_context *context, curve_source *source)
{
    horner_status status = HORNER_OK;
    for (int i = 0; i < 2 && status == HORNER_OK; i++) {
        horner_column *column = &source->mapping.columns[i];
        const char *name = source->mapping.names[i];
        if (column->data != NULL && column->each != HORNER_EACH_POLYNOMIAL)
            status = fail(context, HORNER_ERROR_ARGUMENT,
                          "%s: a curve takes one for each piece, as HORNER_EACH_POLYNOMIAL", name);
        else if (column->data != NULL)
            status = check_column(context, source->precision, name, column, source->pieces.count);
        if (status == HORNER_OK)
            status = engine_read_array(context, source->precision, column->data, column->count,
                                       column->stride);
    }
    return status;
}

/* A kernel may have written them, and left them on its device. */
static horner_status fetch_coefficients(horner_context *context, const curve_source *source)
{
    const horner_polynomials *given = &source->pieces;
    const int64_t *starts = source->options.starts;
    task pieces = {.outer_count = 1, .inner_count = given->count};
    pieces.operands[COEFFICIENTS] =
        (operand){.data = (void *)given->coefficients,
                  .element_size = real_size(source->precision),
                  .columns = starts != NULL ? starts[given->count] : given->degree + 1,
                  .inner_stride = starts != NULL ? 0 : given->stride,
                  .column_stride = given->power_stride};
    return engine_read(context, &pieces, COEFFICIENTS);
}

horner_status read_curve_source(horner_context *context, const horner_polynomials *pieces,
                                const horner_curve_options *options, curve_source *source)
{
    horner_polynomials given;
    if (read_struct(context, "options", options, &source->options) != HORNER_OK ||
        read_struct(context, "pieces", pieces, &given) != HORNER_OK)
        return HORNER_ERROR_ARGUMENT;
    if (source->options.starts != NULL) {
        given.degree = 0;
        given.stride = 1;
    }
    horner_status status =
        read_polynomials(context, pieces != NULL ? &given : NULL, &source->pieces);
    if (status != HORNER_OK)
        return status;
    if (is_complex_type(given.type))
        return fail(context, HORNER_ERROR_ARGUMENT, "a curve takes real numbers only");
    if (given.count >= INT32_MAX)
        return fail(context, HORNER_ERROR_LIMIT, "a curve has fewer than 2^31 pieces");
    source->precision = precision_of(given.type);
    source->mapping = mapping_as_given(&source->pieces);
    status = source->options.starts != NULL ? check_starts(context, source) : HORNER_OK;
    if (status == HORNER_OK)
        status = count_functions(context, source);
    if (status == HORNER_OK)
        status = fetch_coefficients(context, source);
    return status == HORNER_OK ? read_mapping_columns(context, source) : status;
}

int64_t source_first_piece(const curve_source *source, int64_t function)
{
    if (source->options.first_pieces != NULL)
        return source->options.first_pieces[function];
    return source->pieces.ranges != NULL ? function * source->pieces.count : function;
}

double source_coefficient(const curve_source *source, int64_t piece, int64_t k)
{
    const horner_polynomials *pieces = &source->pieces;
    const int64_t *starts = source->options.starts;
    return real_in(source->precision, pieces->coefficients,
                   starts != NULL ? (starts[piece] + k) * pieces->power_stride
                                  : piece * pieces->stride + k * pieces->power_stride);
}

int64_t source_degree(const curve_source *source, int64_t piece)
{
    const int64_t *starts = source->options.starts;
    int64_t degree = starts != NULL ? starts[piece + 1] - starts[piece] - 1 : source->pieces.degree;
    while (degree > 0 && source_coefficient(source, piece, degree) == 0)
        degree--;
    return degree;
}

double source_mapping_number(const curve_source *source, int64_t piece, int which)
{
    const horner_column *column = &source->mapping.columns[which];
    return column->data != NULL ? real_in(source->precision, column->data, piece * column->stride)
                                : source->mapping.scalars[which];
}

task_mapping source_mapping(const curve_source *source, int64_t piece)
{
    return mapping_from(source->precision, source->mapping.mapped,
                        source_mapping_number(source, piece, 0),
                        source_mapping_number(source, piece, 1));
}

double source_end(const curve_source *source, int64_t piece, bool is_high)
{
    if (source->pieces.ranges == NULL)
        return is_high ? HUGE_VAL : -HUGE_VAL;
    return rounded_to(source->precision, source->pieces.ranges[2 * piece + is_high]);
}

static double value_of_piece(const curve_source *source, int64_t piece, double t)
{
    double sum = 0;
    for (int64_t k = source_degree(source, piece); k >= 0; k--)
        sum = sum * t + source_coefficient(source, piece, k);
    return sum;
}

/* The largest jump at a knot, as a share of the largest value at an end of that function's pieces.
 * fmax passes over what is not a number. */
static double largest_jump(const curve_source *source, bool is_shifted)
{
    double largest = 0;
    int knots = 0;
    for (int64_t f = 0; f < source->options.function_count && knots < KNOTS_JUDGED; f++) {
        double jump = 0;
        double size = 0;
        int64_t end = source_first_piece(source, f + 1);
        for (int64_t i = source_first_piece(source, f) + 1; i < end && knots < KNOTS_JUDGED; i++) {
            double low = source_end(source, i - 1, false);
            double knot = source_end(source, i, false);
            const double *range = source->pieces.ranges + 2 * i;
            bool adjoins = knot == source_end(source, i - 1, true) ||
                           horner_is_slight_overlap(range - 2, range);
            if (!adjoins || !isfinite(knot - low))
                continue;
            double at_low = value_of_piece(source, i - 1, is_shifted ? 0 : low);
            double below = value_of_piece(source, i - 1, is_shifted ? knot - low : knot);
            double above = value_of_piece(source, i, is_shifted ? 0 : knot);
            jump = fmax(jump, fabs(above - below));
            size = fmax(size, fmax(fabs(at_low), fabs(below)));
            knots++;
        }
        largest = fmax(largest, jump / size);
    }
    return largest;
}

bool source_meets_if_shifted(const curve_source *source)
{
    const horner_polynomials *pieces = &source->pieces;
    if (pieces->ranges == NULL || pieces->basis != HORNER_BASIS_MONOMIAL ||
        pieces->lowest_power != 0)
        return false;
    double shifted = largest_jump(source, true);
    return shifted < SMALL_JUMP && largest_jump(source, false) > fmax(100 * shifted, 1e-6);
}
