/* horner_curve_create, horner_curve_describe and horner_curve_destroy. */
#include "common/parallel.h"
#include "common/serial.h"
#include "common/sized_struct.h"
#include "core/curve/cells.h"
#include "core/curve/source.h"
#include "kernels/curve/interface.h"

#include <math.h>
#include <stdlib.h>

enum {
    PIECES_A_SHARE = 1 << 15 /* of one thread */
};

typedef struct curve_builder {
    const curve_source *source;
    horner_curve *curve;
} curve_builder;

/* ---- Pieces ---- */

static void describe_pieces(void *shared, int64_t begin, int64_t end)
{
    const curve_builder *self = shared;
    const curve_source *source = self->source;
    for (int64_t i = begin; i < end; i++) {
        curve_piece *piece = &self->curve->pieces[i];
        *piece = (curve_piece){
            .low = source_end(source, i, false),
            .high = source_end(source, i, true),
            .owns_low = true,
            .owns_high = true,
            .mapping = source_mapping(source, i),
            .domain = {source_mapping_number(source, i, 0), source_mapping_number(source, i, 1)},
            .degree = source_degree(source, i)};
        piece->is_valid = !isnan(piece->mapping.scale);
    }
}

static int64_t coefficient_words(const curve_piece *piece)
{
    return (piece->degree / BLOCK_WORDS + 1) * BLOCK_WORDS;
}

/* The block before a piece's coefficients, if the curve has such blocks. */
static int64_t tail_words(const horner_curve *curve)
{
    return curve->mapped == MAPPED_BY_DOMAIN ? BLOCK_WORDS : 0;
}

/* Finds the highest degree and the most general mapping, and starts a table in which each piece
 * has the address of its coefficients. False if there is no room. */
static bool place_pieces(horner_curve *curve)
{
    curve_piece *end = curve->pieces + curve->summary.piece_count;
    int64_t words = 0;
    for (const curve_piece *piece = curve->pieces; piece < end; piece++) {
        int kind = piece->is_valid ? kind_of_mapping(piece->mapping) : NOT_MAPPED;
        if (kind > curve->mapped)
            curve->mapped = kind;
        if (piece->degree > curve->summary.degree)
            curve->summary.degree = piece->degree;
        words += coefficient_words(piece);
    }
    int64_t address = start_table(curve, words + tail_words(curve) * curve->summary.piece_count);
    if (address < 0)
        return false;
    for (curve_piece *piece = curve->pieces; piece < end; piece++) {
        piece->coefficients = address + tail_words(curve);
        address = piece->coefficients + coefficient_words(piece);
    }
    return true;
}

static void copy_coefficients(void *shared, int64_t begin, int64_t end)
{
    const curve_builder *self = shared;
    const word_table *table = &self->curve->table;
    for (int64_t i = begin; i < end; i++) {
        curve_piece *piece = &self->curve->pieces[i];
        if (tail_words(self->curve) != 0) {
            int64_t tails = piece->coefficients - BLOCK_WORDS;
            table_set_real(table, tails + PIECE_OFFSET_TAIL, piece->mapping.offset_tail);
            table_set_real(table, tails + PIECE_SCALE_TAIL, piece->mapping.scale_tail);
        }
        for (int64_t k = 0; k <= piece->degree; k++) {
            double coefficient = source_coefficient(self->source, i, k);
            table_set_real(table, piece->coefficients + k, coefficient);
            piece->is_valid = piece->is_valid && isfinite(coefficient);
        }
    }
}

/* ---- Functions ---- */

/* What is wrong with a piece's range, in words that follow "piece 3"; NULL if nothing is. Overlaps
 * are measured on the ranges as given, since rounding to f32 may widen them. */
static const char *fault_of_range(const curve_builder *self, int64_t index, bool is_first)
{
    const curve_piece *piece = &self->curve->pieces[index];
    if (isnan(piece->low) || isnan(piece->high))
        return "has no range";
    if (piece->low > piece->high)
        return "ends before it starts";
    if (is_first || piece->low >= piece[-1].high)
        return NULL;
    const double *range = self->source->pieces.ranges + 2 * index;
    return horner_is_slight_overlap(range - 2, range) ? NULL
                                                      : "starts before the previous one ends";
}

static bool check_ranges_of_function(const curve_builder *self, int64_t index)
{
    const curve_function *function = &self->curve->functions[index];
    horner_curve_summary *summary = &self->curve->summary;
    for (int64_t i = 0; i < function->piece_count; i++) {
        const char *fault = fault_of_range(self, function->first_piece + i, i == 0);
        if (fault == NULL)
            continue;
        if (summary->invalid_function_count++ == 0) {
            summary->first_invalid_function = index;
            summary->first_invalid_piece = function->first_piece + i;
            summary->why_invalid = fault;
        }
        return false;
    }
    return true;
}

/* Gives each knot to one of its two pieces. Where they overlap slightly, the other piece is cut
 * back to the owner's end. */
static void assign_knots(horner_curve *curve, const curve_function *function)
{
    for (int64_t i = 1; i < function->piece_count; i++) {
        curve_piece *upper = &curve->pieces[function->first_piece + i];
        curve_piece *lower = upper - 1;
        if (lower->high < upper->low)
            continue;
        if (lower->high > upper->low && curve->summary.overlap_count++ == 0)
            curve->summary.first_overlapping_piece = function->first_piece + i;
        if (curve->knots_to_upper) {
            lower->owns_high = false;
            lower->high = lower->high > upper->low ? upper->low : lower->high;
        } else {
            upper->owns_low = false;
            upper->low = lower->high > upper->low ? lower->high : upper->low;
        }
    }
}

static void describe_functions(const curve_builder *self)
{
    for (int64_t index = 0; index < self->curve->summary.function_count; index++) {
        curve_function *function = &self->curve->functions[index];
        function->first_piece = source_first_piece(self->source, index);
        function->piece_count = source_first_piece(self->source, index + 1) - function->first_piece;
        function->is_valid = check_ranges_of_function(self, index);
        if (function->is_valid)
            assign_knots(self->curve, function);
    }
}

/* ---- The curve ---- */

static bool fill_curve(const curve_source *source, int threads, horner_curve *curve)
{
    const int64_t count = source->pieces.count;
    *curve = (horner_curve){.summary = {.size = sizeof curve->summary,
                                        .type = source->pieces.type,
                                        .basis = source->pieces.basis,
                                        .function_count = source->options.function_count,
                                        .piece_count = count,
                                        .first_invalid_function = -1,
                                        .first_invalid_piece = -1,
                                        .first_overlapping_piece = -1},
                            .precision = source->precision,
                            .lowest_power = source->pieces.lowest_power,
                            .has_ranges = source->pieces.ranges != NULL,
                            .extrapolates = source->options.extrapolate != 0,
                            .knots_to_upper = source->options.knots_to_upper != 0,
                            .serial = new_table_serial(),
                            .table.precision = source->precision};
    curve->pieces = allocate_large(((size_t)count + 1) * sizeof *curve->pieces);
    curve->functions = calloc((size_t)curve->summary.function_count + 1, sizeof *curve->functions);
    if (curve->pieces == NULL || curve->functions == NULL)
        return false;
    curve->pieces[count] = (curve_piece){0};
    curve_builder builder = {source, curve};
    parallel_for(threads, count, PIECES_A_SHARE, describe_pieces, &builder);
    if (!place_pieces(curve))
        return false;
    parallel_for(threads, count, PIECES_A_SHARE, copy_coefficients, &builder);
    describe_functions(&builder);
    curve->summary.meets_if_shifted =
        curve->mapped == NOT_MAPPED && source_meets_if_shifted(source);
    return add_cells(curve);
}

horner_status make_curve(horner_context *context, const horner_polynomials *pieces,
                         const horner_curve_options *options, horner_curve **curve)
{
    curve_source source;
    *curve = NULL;
    horner_status status = read_curve_source(context, pieces, options, &source);
    if (status != HORNER_OK)
        return status;
    horner_curve *made = malloc(sizeof *made);
    if (made == NULL || !fill_curve(&source, context->threads, made)) {
        horner_curve_destroy(made);
        fail(context, HORNER_ERROR_MEMORY,
             "out of memory for the curve's table, which may hold at most 2^31 numbers");
        return HORNER_ERROR_MEMORY;
    }
    *curve = made;
    return HORNER_OK;
}

horner_status horner_curve_create(horner_context *context, const horner_polynomials *pieces,
                                  const horner_curve_options *options, horner_curve **curve)
{
    if (curve != NULL)
        *curve = NULL;
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, curve == NULL ? fail(context, HORNER_ERROR_ARGUMENT, "curve: NULL")
                                            : make_curve(context, pieces, options, curve));
}

void horner_curve_destroy(horner_curve *curve)
{
    if (curve == NULL)
        return;
    free(curve->bounds);
    free(curve->pieces);
    free(curve->functions);
    free(curve->table.words);
    free(curve);
}

horner_status horner_curve_describe(horner_context *context, const horner_curve *curve,
                                    horner_curve_summary *summary)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (curve == NULL || summary == NULL)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "curve or summary: NULL"));
    size_t size;
    horner_status status = struct_size(context, "summary", summary, &size);
    if (status == HORNER_OK)
        write_struct(summary, size, &curve->summary, sizeof curve->summary);
    return call_end(&started, status);
}
