/* horner_curve_create, horner_curve_describe and horner_curve_destroy. */
#include "common/parallel.h"
#include "common/serial.h"
#include "common/sized_struct.h"
#include "core/curve/making.h"
#include "kernels/curve/interface.h"

#include <math.h>
#include <stdlib.h>

/* What one thread found of its PIECES_A_SHARE pieces. */
typedef struct share_summary {
    int mapped;
    int64_t degree;
    int64_t coefficient_words;
    int64_t address; /* of its first word in the table */
} share_summary;

typedef struct curve_builder {
    const curve_source *source;
    horner_curve *curve;
    share_summary *shares;
} curve_builder;

/* ---- Pieces ---- */

static int64_t coefficient_words(const curve_piece *piece)
{
    return (piece->degree / BLOCK_WORDS + 1) * BLOCK_WORDS;
}

/* The block before a piece's coefficients, if the curve has such blocks. */
static int64_t tail_words(const horner_curve *curve)
{
    return curve->mapped == MAPPED_BY_DOMAIN ? BLOCK_WORDS : 0;
}

static int64_t end_of_share(const horner_curve *curve, int64_t share)
{
    return smaller((share + 1) * PIECES_A_SHARE, curve->summary.piece_count);
}

static curve_piece describe_piece(const curve_source *source, int64_t index)
{
    task_mapping mapping = source_mapping(source, index);
    return (curve_piece){.low = source_end(source, index, false),
                         .high = source_end(source, index, true),
                         .owns_low = true,
                         .owns_high = true,
                         .is_valid = !isnan(mapping.scale),
                         .mapping = mapping,
                         .domain = {source_mapping_number(source, index, 0),
                                    source_mapping_number(source, index, 1)},
                         .degree = source_degree(source, index)};
}

static void describe_shares(void *shared, int64_t begin, int64_t end)
{
    const curve_builder *self = shared;
    for (int64_t share = begin; share < end; share++) {
        share_summary found = {.mapped = NOT_MAPPED};
        for (int64_t i = share * PIECES_A_SHARE; i < end_of_share(self->curve, share); i++) {
            curve_piece *piece = &self->curve->pieces[i];
            *piece = describe_piece(self->source, i);
            int kind = piece->is_valid ? kind_of_mapping(piece->mapping) : NOT_MAPPED;
            found.mapped = kind > found.mapped ? kind : found.mapped;
            found.degree = piece->degree > found.degree ? piece->degree : found.degree;
            found.coefficient_words += coefficient_words(piece);
        }
        self->shares[share] = found;
    }
}

/* Finds the highest degree and the most general mapping, and starts a table in which each share has
 * room for its coefficients. False if there is no room. */
static bool place_shares(horner_curve *curve, share_summary *shares, int64_t share_count)
{
    int64_t words = 0;
    for (const share_summary *share = shares; share < shares + share_count; share++) {
        if (share->mapped > curve->mapped)
            curve->mapped = share->mapped;
        if (share->degree > curve->summary.degree)
            curve->summary.degree = share->degree;
        words += share->coefficient_words;
    }
    int64_t address = start_table(curve, words + tail_words(curve) * curve->summary.piece_count);
    if (address < 0)
        return false;
    for (share_summary *share = shares; share < shares + share_count; share++) {
        share->address = address;
        address += share->coefficient_words + tail_words(curve) * PIECES_A_SHARE;
    }
    return true;
}

/* Writes a piece's blocks from `address` on, and returns the address after them. */
static int64_t write_piece(const curve_builder *self, int64_t index, int64_t address)
{
    const word_table *table = &self->curve->table;
    curve_piece *piece = &self->curve->pieces[index];
    const double tails[BLOCK_WORDS] = {[PIECE_OFFSET_TAIL] = piece->mapping.offset_tail,
                                       [PIECE_SCALE_TAIL] = piece->mapping.scale_tail};
    for (int64_t word = 0; word < tail_words(self->curve); word++)
        table_set_real(table, address++, tails[word]);
    piece->coefficients = address;
    for (int64_t k = 0, words = coefficient_words(piece); k < words; k++) {
        double coefficient = k <= piece->degree ? source_coefficient(self->source, index, k) : 0;
        table_set_real(table, address++, coefficient);
        piece->is_valid = piece->is_valid && isfinite(coefficient);
    }
    return address;
}

static void write_shares(void *shared, int64_t begin, int64_t end)
{
    const curve_builder *self = shared;
    for (int64_t share = begin; share < end; share++) {
        int64_t address = self->shares[share].address;
        for (int64_t i = share * PIECES_A_SHARE; i < end_of_share(self->curve, share); i++)
            address = write_piece(self, i, address);
    }
}

/* Describes the pieces, and starts the table with their coefficients. False if there is no room. */
static bool add_pieces(const curve_source *source, int threads, horner_curve *curve)
{
    int64_t share_count = source->pieces.count / PIECES_A_SHARE + 1;
    curve_builder builder = {source, curve, malloc((size_t)share_count * sizeof *builder.shares)};
    if (builder.shares == NULL)
        return false;
    parallel_for(threads, share_count, 1, describe_shares, &builder);
    bool has_room = place_shares(curve, builder.shares, share_count);
    if (has_room)
        parallel_for(threads, share_count, 1, write_shares, &builder);
    free(builder.shares);
    return has_room;
}

/* ---- Functions ---- */

/* What is wrong with a piece's range, in words that follow "piece 3"; NULL if nothing is. Overlaps
 * are measured on the ranges as given, since rounding to f32 may widen them. */
static const char *fault_of_range(const curve_source *source, int64_t piece, bool is_first)
{
    double low = source_end(source, piece, false);
    double high = source_end(source, piece, true);
    if (isnan(low) || isnan(high))
        return "has no range";
    if (low > high)
        return "ends before it starts";
    if (is_first || low >= source_end(source, piece - 1, true))
        return NULL;
    const double *range = source->pieces.ranges + 2 * piece;
    return horner_is_slight_overlap(range - 2, range) ? NULL
                                                      : "starts before the previous one ends";
}

static bool check_ranges_of_function(const curve_source *source, int64_t index, horner_curve *curve)
{
    const curve_function *function = &curve->functions[index];
    horner_curve_summary *summary = &curve->summary;
    for (int64_t i = 0; i < function->piece_count; i++) {
        const char *fault = fault_of_range(source, function->first_piece + i, i == 0);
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

static void describe_functions(const curve_source *source, horner_curve *curve)
{
    for (int64_t index = 0; index < curve->summary.function_count; index++) {
        curve_function *function = &curve->functions[index];
        function->first_piece = source_first_piece(source, index);
        function->piece_count = source_first_piece(source, index + 1) - function->first_piece;
        function->is_valid = check_ranges_of_function(source, index, curve);
        if (function->is_valid)
            assign_knots(curve, function);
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
    if (!add_pieces(source, threads, curve))
        return false;
    describe_functions(source, curve);
    curve->summary.meets_if_shifted =
        curve->mapped == NOT_MAPPED && source_meets_if_shifted(source);
    return add_cells(curve, threads);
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
