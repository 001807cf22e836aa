#include "core/inverse/preparation.h"

#include "common/rounding.h"
#include "core/table/search_index.h"

#include <float.h>

/* ---- From x to t ---- */

/* The ends in t, each moved outwards by `share` of its size and by `margin`, or inwards if these
 * are negative. */
static interval variable_of(task_mapping mapping, interval range, double share, double margin)
{
    double t[2] = {range.low, range.high};
    bool is_mapped = kind_of_mapping(mapping) != NOT_MAPPED;
    for (int end = 0; end < 2 && is_mapped; end++) {
        /* The wider exponent keeps the difference from overflowing. */
        long double shifted = (long double)t[end] - mapping.offset - mapping.offset_tail;
        double outwards = (end == 0) == (mapping.scale > 0) ? -1 : 1;
        t[end] = (double)(shifted / ((long double)mapping.scale + mapping.scale_tail));
        if (isinf(t[end]))
            t[end] = outwards * share * t[end] < 0 ? copysign(DBL_MAX / 2, t[end]) : t[end];
        else if (shifted != 0 || margin != 0)
            t[end] += outwards * (share * (fabs(t[end]) + DBL_MIN) + margin);
    }
    return mapping.scale > 0 ? (interval){t[0], t[1]} : (interval){t[1], t[0]};
}

/* Two subtractions, a division and the scale's tail each cost t one rounding. */
#define MAPPING_SHARE (4 * DBL_EPSILON)

interval variable_around(const curve_piece *piece, interval range)
{
    return variable_of(piece->mapping, range, MAPPING_SHARE, 0);
}

/* One fused operation gives x, and rounding is monotonic; but a domain's tails are added after. */
interval variable_within(precision of, const curve_piece *piece, interval range)
{
    task_mapping mapping = piece->mapping;
    if (mapping.offset_tail == 0 && mapping.scale_tail == 0)
        return variable_of(mapping, range, -MAPPING_SHARE, 0);
    /* A domain's ends differ, so its middle is under 4 / u half-widths: this cannot overflow. */
    double rounding = 2 * unit_roundoff_of(of);
    return variable_of(mapping, range, -MAPPING_SHARE - rounding,
                       -rounding * fabs(mapping.offset / mapping.scale));
}

/* ---- Records ---- */

static void write_status_record(const word_table *words, int64_t at, int status, double clamped_x)
{
    table_set_real(words, at + RECORD_TARGET, NAN);
    table_set_real(words, at + RECORD_START, status);
    table_set_real(words, at + RECORD_LOW, clamped_x);
    table_set_real(words, at + RECORD_HIGH, NAN);
}

/* Horner's rule errs by at most u times the sum of |b_k| |t|^k over its computed sums, and
 * underflow by 8 times the least normal number a step. The computed sums exceed the exact ones by a
 * share under 2^-18; the last factor covers that share and the roundings in this function. */
static double noise_of_stretch(precision of, const stretch *part, int64_t degree, double least)
{
    double radius = fmax(fabs(part->proved_low), fabs(part->proved_high));
    double underflow = 0;
    for (int64_t k = degree; k > 0; k--)
        underflow = underflow * radius + 8 * least;
    return (unit_roundoff_of(of) * part->magnitude + underflow) * (1 + 0x1p-10);
}

/* The x in the cell's piece that, under near:X, are nearer to X than the second-nearest branch. */
static interval wanted_interval(const function_branches *source, const cell *target_cell)
{
    precision of = source->view.curve->precision;
    interval range = numbers_of_piece(&source->view, target_cell->piece);
    double point = source->view.pick_point, radius = target_cell->second_nearest;
    if (isinf(point) || isinf(radius))
        return range;
    return (interval){
        fmax(range.low, next_number(of, rounded_upward(of, point - radius), HUGE_VAL)),
        fmin(range.high, next_number(of, rounded_downward(of, point + radius), -HUGE_VAL))};
}

static void write_piece(const word_table *words, int64_t at, const horner_curve *curve,
                        const curve_piece *piece)
{
    table_set_real(words, at + RECORD_MAPPING + MAP_OFFSET, piece->mapping.offset);
    table_set_real(words, at + RECORD_MAPPING + MAP_SCALE, piece->mapping.scale);
    table_set_real(words, at + RECORD_MAPPING + MAP_OFFSET_TAIL, piece->mapping.offset_tail);
    table_set_real(words, at + RECORD_MAPPING + MAP_SCALE_TAIL, piece->mapping.scale_tail);
    for (int64_t k = 0; k <= piece->degree; k++)
        table_set_real(words, at + RECORD_COEFFICIENTS + k,
                       table_real(&curve->table, piece->coefficients + k));
}

static void write_stretch(inverse_table *table, int64_t at, const function_branches *source,
                          const cell *target_cell)
{
    const horner_curve *curve = source->view.curve;
    const word_table *words = &table->words;
    precision of = curve->precision;
    const curve_piece *piece = &curve->pieces[target_cell->piece];
    const stretch *part = &source->list.stretches[target_cell->stretch];
    interval wanted = variable_within(of, piece, wanted_interval(source, target_cell));
    double low = rounded_upward(of, fmax(wanted.low, part->proved_low));
    double high = rounded_downward(of, fmin(wanted.high, part->proved_high));
    /* A device may flush a subnormal end outwards, or a subnormal scale to 0, and a subnormal
     * reciprocal would lose the margin that it was rounded up by. */
    double least = smallest_normal(of);
    low = fabs(low) >= least ? low : low > 0 ? least : 0;
    high = fabs(high) >= least ? high : high < 0 ? -least : 0;
    if (!(low < high && fabs(part->reciprocal_slope) >= least &&
          fabs(piece->mapping.scale) >= least &&
          isfinite(rounded_to(of, part->at_low) + rounded_to(of, part->at_high)))) {
        write_status_record(words, at, ROW_NO_CONVERGENCE, NAN);
        return;
    }
    table_set_real(words, at + RECORD_TARGET, part->target);
    table_set_real(words, at + RECORD_SCALE, part->scale);
    for (int k = 0; k <= START_DEGREE; k++)
        table_set_real(words, at + RECORD_START + k, part->start[k]);
    table_set_real(words, at + RECORD_RECIPROCAL_SLOPE, fabs(part->reciprocal_slope));
    table_set_real(words, at + RECORD_NOISE, noise_of_stretch(of, part, piece->degree, least));
    table_set_real(words, at + RECORD_LOW, low);
    table_set_real(words, at + RECORD_HIGH, high);
    if (table->records_hold_pieces)
        write_piece(words, at, curve, piece);
    table->has_stretches = true;
}

/* A cell with no root is clamped in the kernel if all its targets have the same nearest end. */
static void write_rootless(const word_table *words, int64_t at, const function_branches *source,
                           double start, double end)
{
    const function_view *view = &source->view;
    const endpoint nearest = source->settings->clamp == HORNER_CLAMP_ALWAYS
                                 ? nearest_endpoint(view, start, false)
                                 : (endpoint){NAN, NAN, NAN};
    if (isnan(nearest.value)) {
        bool is_between = interval_holds(hull_of_endpoints(view), start);
        write_status_record(words, at, is_between ? ROW_NO_ROOT : ROW_OUT_OF_RANGE, NAN);
        return;
    }
    bool is_certain = nearest.value == nearest_endpoint(view, end, false).value;
    write_status_record(words, at, is_certain ? ROW_CLAMPED : ROW_NO_CONVERGENCE, nearest.x);
}

/* Returns the address of the first record, or -1. */
static int64_t add_index(inverse_table *table, int64_t function, const double *edges,
                         int64_t cell_count)
{
    word_table *words = &table->words;
    if (!table_add_index(words, function * INDEX_WORDS, edges, cell_count - 1))
        return -1;
    int64_t records =
        table_append(words, cell_count * RECORD_WORDS(table->records_hold_pieces, table->degree));
    table_set_whole(words, function * INDEX_WORDS + INDEX_RECORDS, records);
    return records;
}

/* The cell on which to centre the table's window if not all cells fit in it: the one whose roots
 * are nearest to the pick point, or to x = 0 if that point is infinite. */
static int64_t central_cell(const function_branches *source, const cell_list *cells)
{
    const curve_piece *pieces = source->view.curve->pieces;
    double point = isfinite(source->view.pick_point) ? source->view.pick_point : 0;
    int64_t best = 0;
    double least = HUGE_VAL;
    for (int64_t i = 0; i < cells->count; i++) {
        const cell *target_cell = &cells->cells[i];
        if (target_cell->stretch < 0)
            continue;
        task_mapping map = pieces[target_cell->piece].mapping;
        double x = map.offset + map.scale * source->list.stretches[target_cell->stretch].start[0];
        if (fabs(x - point) < least) {
            least = fabs(x - point);
            best = i;
        }
    }
    return best;
}

bool add_records(inverse_table *table, const function_branches *source, const cell_list *cells)
{
    int64_t records = add_index(table, source->view.function, cells->edges + 1, cells->count);
    for (int64_t i = 0; records >= 0 && i < cells->count; i++) {
        int64_t at = records + i * RECORD_WORDS(table->records_hold_pieces, table->degree);
        if (cells->cells[i].stretch >= 0)
            write_stretch(table, at, source, &cells->cells[i]);
        else if (cells->cells[i].stretch == ROOTLESS && !source->settings->extrapolates_if_rootless)
            write_rootless(&table->words, at, source, cells->edges[i],
                           i + 1 < cells->count ? cells->edges[i + 1] : HUGE_VAL);
        else
            write_status_record(&table->words, at, ROW_NO_CONVERGENCE, NAN);
    }
    if (records < 0 || source->settings->is_keyed)
        return records >= 0;
    int64_t window = table_add_window(&table->words, cells->edges + 1, cells->count - 1,
                                      central_cell(source, cells), records,
                                      RECORD_WORDS(table->records_hold_pieces, table->degree));
    table_set_whole(&table->words, INDEX_WINDOW, window);
    return window >= 0;
}

bool add_status_record(inverse_table *table, int64_t function, int status)
{
    int64_t record = add_index(table, function, &(double){0}, 1);
    if (record >= 0)
        write_status_record(&table->words, record, status, NAN);
    return record >= 0;
}
