#include "core/inverse/preparation.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Stretches near a turning point get 2^-depth times as short as their piece. Each level costs
     * time and memory for every piece, so a curve of many gets few. */
    DEPTH_OF_ONE_PIECE = 14,
    DEPTH_OF_FEW_PIECES = 9,
    DEPTH_OF_ONE_AMONG_KEYS = 5,
    DEPTH_OF_MANY_PIECES = 3,
    FEW_PIECES = 64,
    LOW_DEGREE = 16
};

/* ---- The branches of a piece ---- */

static int depth_of_piece(const function_branches *source, int64_t degree)
{
    const int64_t piece_count = source->view.last - source->view.first + 1;
    if (piece_count > FEW_PIECES)
        return DEPTH_OF_MANY_PIECES;
    if (source->settings->is_keyed)
        return DEPTH_OF_ONE_AMONG_KEYS;
    return piece_count > 1 || degree > LOW_DEGREE ? DEPTH_OF_FEW_PIECES : DEPTH_OF_ONE_PIECE;
}

/* A target that misses an end by rounding alone must come to the host, which applies the rule for
 * knots, or reports or clamps it. So the branch at that end is said to reach it, and to reach every
 * target that the piece brackets. */
static void cover_endpoint(const stored_series *series, double x, branch *outer)
{
    const endpoint end = endpoint_at(series, x);
    const double bracketed = bracketing_value(series, x);
    outer->least = fmin(outer->least, fmin(bracketed, end.value - 2 * end.allowance));
    outer->greatest = fmax(outer->greatest, fmax(bracketed, end.value + 2 * end.allowance));
}

/* Every branch is held within the piece's enclosure. So only the candidates for a target have a say
 * in its cell, and a table of those alone gives it the same record. */
static void add_branches_of_piece(function_branches *source, int64_t place)
{
    const int64_t piece = source->pieces[place];
    const curve_piece *given = &source->view.curve->pieces[piece];
    const stored_series stored = series_of_piece(source->view.curve, piece);
    const interval part = part_of_piece(&source->view, piece);
    if (!holds_a_number(part))
        return;
    branch_list *list = &source->list;
    const int64_t first = list->branch_count;
    const interval t = variable_around(given, part);
    if (given->is_valid && given->degree <= MOST_PREPARED_DEGREE) {
        short_series series = {.basis = stored.basis, .degree = (int)given->degree};
        for (int k = 0; k <= series.degree; k++)
            series.coefficients[k] = real_in(stored.precision, stored.coefficients, k);
        add_branches(list, place, &series, t.low, t.high, depth_of_piece(source, given->degree));
    } else {
        const interval values = given->is_valid ? enclose_series(&stored, part).values : WHOLE_LINE;
        add_unresolved(list, (branch){place, t.low, t.high, values.low, values.high, 0, 0});
    }
    if (list->is_out_of_memory)
        return;
    branch *lowest = &list->branches[first], *highest = &list->branches[list->branch_count - 1];
    cover_endpoint(&stored, part.low, given->mapping.scale > 0 ? lowest : highest);
    cover_endpoint(&stored, part.high, given->mapping.scale > 0 ? highest : lowest);
    const interval values = values_of_piece(&source->view, piece);
    for (branch *each = lowest; each <= highest; each++) {
        each->least = fmax(each->least, values.low);
        each->greatest = fmin(each->greatest, values.high);
    }
}

/* ---- The choice among branches ---- */

/* A lower bound on the distance from `point` to a branch. The low-order parts (tails) of the offset
 * and scale are added since they matter in f32; in f64, `rounding` covers them. */
static double distance_to_branch(task_mapping mapping, const branch *part, double point)
{
    double scale = mapping.scale + mapping.scale_tail;
    double offset = mapping.offset + mapping.offset_tail;
    double from = fma(part->low, scale, offset);
    double to = fma(part->high, scale, offset);
    double nearest = fmin(fmax(point, fmin(from, to)), fmax(from, to));
    double rounding = 4 * DBL_EPSILON * (fabs(nearest) + fabs(offset) + fabs(point));
    return fmax(fabs(nearest - point) - rounding - DBL_MIN, 0);
}

/* For the smallest or the largest root, a branch's place in the order of x stands for a distance.
 */
static void measure_branches(const function_branches *source, double *distances)
{
    const branch *branches = source->list.branches;
    const int64_t count = source->list.branch_count;
    const double point = source->view.pick_point;
    for (int64_t first = 0, end = 0; first < count; first = end) {
        while (end < count && branches[end].piece == branches[first].piece)
            end++;
        const int64_t piece = source->pieces[branches[first].piece];
        const task_mapping mapping = source->view.curve->pieces[piece].mapping;
        for (int64_t i = first; i < end; i++) {
            double place = (double)(mapping.scale > 0 ? i : first + end - 1 - i);
            distances[i] = isfinite(point) ? distance_to_branch(mapping, &branches[i], point)
                           : point < 0     ? place
                                           : -place;
        }
    }
}

/* A function's only piece takes every target; see bracketing_piece. */
static void find_endpoint_ranges(const function_branches *source, interval *ranges)
{
    const function_view *view = &source->view;
    for (int64_t i = 0; i < source->piece_count; i++) {
        const int64_t piece = source->pieces[i];
        const interval values = values_of_piece(view, piece);
        ranges[i] = view->first == view->last ? WHOLE_LINE : endpoint_range(view, piece);
        if (view->first < view->last && !isnan(ranges[i].low))
            ranges[i] = intersection(ranges[i], values);
    }
}

static bool is_one_to_one(const branch_list *list)
{
    int direction = 0;
    for (int64_t i = 0; i < list->branch_count; i++) {
        const branch *after = &list->branches[i];
        if (after->stretch_count == 0)
            return false;
        if (i == 0)
            continue;
        const branch *before = after - 1;
        double allowed =
            SLIGHT_OVERLAP * fmin(after->greatest - after->least, before->greatest - before->least);
        int step = after->least >= before->greatest - allowed   ? 1
                   : after->greatest <= before->least + allowed ? -1
                                                                : 0;
        if (step == 0 || step == -direction)
            return false;
        direction = step;
    }
    return true;
}

/* ---- The table ---- */

/* `source` and `cells` keep their memory from one function to the next. */
static bool add_function(inverse_table *table, function_branches *source, cell_list *cells)
{
    if (!is_valid_view(&source->view))
        return add_status_record(table, source->view.function, ROW_INVALID);
    branch_list *list = &source->list;
    list->branch_count = list->stretch_count = 0;
    for (int64_t i = 0; i < source->piece_count && !list->is_out_of_memory; i++)
        add_branches_of_piece(source, i);
    table->is_one_to_one &= is_one_to_one(list);

    const bool picks = source->settings->pick != HORNER_PICK_ALL;
    interval *ranges = picks ? NULL : malloc((size_t)(source->piece_count + 1) * sizeof *ranges);
    double *distances = picks ? malloc((size_t)(list->branch_count + 1) * sizeof *distances) : NULL;
    if (ranges != NULL)
        find_endpoint_ranges(source, ranges);
    if (distances != NULL)
        measure_branches(source, distances);
    source->endpoint_ranges = ranges;
    source->distances = distances;
    const bool is_done = (ranges != NULL || distances != NULL) && !list->is_out_of_memory &&
                         cut_into_cells(source, cells) && add_records(table, source, cells);
    free(ranges);
    free(distances);
    return is_done;
}

static int64_t highest_prepared_degree(const horner_curve *curve)
{
    if (curve->summary.degree <= MOST_PREPARED_DEGREE)
        return curve->summary.degree;
    int64_t highest = 0;
    for (int64_t piece = 0; piece < curve->summary.piece_count; piece++) {
        const int64_t degree = curve->pieces[piece].degree;
        if (degree <= MOST_PREPARED_DEGREE && degree > highest)
            highest = degree;
    }
    return highest;
}

/* If none of a function's pieces is listed, no row of the chunk uses that function. It gets a copy
 * of the index for unknown keys, which is stored after the last function's index. */
static bool add_functions(const inverse_settings *settings, const int64_t *pieces, int64_t count,
                          inverse_table *table)
{
    const horner_curve *curve = settings->functions.curve;
    const int64_t function_count = curve->summary.function_count;
    const int64_t index_bytes = INDEX_WORDS * real_size(curve->precision);
    function_branches source = {.settings = settings, .pieces = pieces};
    cell_list cells = {0};
    bool is_done = table_append(&table->words, (function_count + 1) * INDEX_WORDS) >= 0 &&
                   add_status_record(table, function_count, ROW_UNKNOWN_KEY);
    for (int64_t function = 0; is_done && function < function_count; function++) {
        source.view = view_of_function(&settings->functions, function);
        source.pieces += source.piece_count;
        source.piece_count = 0;
        while (source.pieces + source.piece_count < pieces + count &&
               source.pieces[source.piece_count] <= source.view.last)
            source.piece_count++;
        if (source.piece_count > 0 || source.view.first > source.view.last || function == 0)
            is_done = add_function(table, &source, &cells);
        else
            memcpy(table->words.words + function * index_bytes,
                   table->words.words + function_count * index_bytes, (size_t)index_bytes);
    }
    free_branches(&source.list);
    free(cells.edges);
    free(cells.cells);
    return is_done;
}

bool make_inverse_table(const inverse_settings *settings, const int64_t *pieces, int64_t count,
                        inverse_table *table)
{
    const horner_curve *curve = settings->functions.curve;
    const horner_curve_summary *summary = &curve->summary;
    *table =
        (inverse_table){.words.precision = curve->precision,
                        .records_hold_pieces = settings->is_keyed || summary->piece_count != 1 ||
                                               summary->basis != HORNER_BASIS_MONOMIAL,
                        .degree = highest_prepared_degree(curve),
                        .is_one_to_one = true};
    if (pieces != NULL)
        return add_functions(settings, pieces, count, table);
    int64_t *all = malloc((size_t)(summary->piece_count + 1) * sizeof *all);
    for (int64_t piece = 0; all != NULL && piece < summary->piece_count; piece++)
        all[piece] = piece;
    const bool is_done = all != NULL && add_functions(settings, all, summary->piece_count, table);
    free(all);
    return is_done;
}
