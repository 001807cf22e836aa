/* Runs the inverse's kernel: on the whole table, or on one of just the pieces that a chunk needs.
 * "Few targets" in docs/solve-proofs.md says why the bits are the same. */
#include "core/inverse/preparation.h"

#include "common/growth.h"

#include <float.h>
#include <stdlib.h>

enum {
    /* The overhead of a chunk's table, in units of the time to prepare one piece, is
     * PIECES_A_TABLE + function_count / FUNCTIONS_A_PIECE. */
    PIECES_A_TABLE = 4,
    FUNCTIONS_A_PIECE = 64,
    /* A pick needs the two nearest branches that reach the target. A piece that brackets it has
     * one, and the third piece settles distances that round alike. */
    BRACKETS_A_SIDE = 3
};

/* ---- The pieces that a chunk needs ---- */

typedef struct piece_list {
    int64_t *pieces;
    int64_t count, room;
    bool is_out_of_memory;
} piece_list;

static void list_piece(piece_list *list, int64_t piece)
{
    if (grow_array(&list->pieces, &list->room, list->count + 1))
        list->pieces[list->count++] = piece;
    else
        list->is_out_of_memory = true;
}

/* Lists the candidate pieces from `from` on, until `brackets` of them bracket all the targets. */
static void list_candidates(piece_list *list, const function_view *view, int64_t from,
                            int direction, interval targets, int64_t brackets)
{
    const piece_span span = pieces_in_view(view);
    const int64_t to = direction > 0 ? span.last : span.first;
    for (int64_t piece = from;
         brackets > 0 && (piece = next_candidate(view, piece, to, direction, targets)) >= 0;
         piece += direction) {
        const interval part = part_of_piece(view, piece), ends = endpoint_range(view, piece);
        list_piece(list, piece);
        brackets -= part.low < part.high && ends.low <= targets.low && targets.high <= ends.high;
    }
}

/* Lists the pieces that determine the record of y's cell; function_branches gives the rule. */
static void list_pieces_for_target(piece_list *list, const function_view *view, bool picks,
                                   double y)
{
    const piece_span span = pieces_in_view(view);
    const interval target = {y, y};
    if (view->curve->precision == PRECISION_F32 && fabs(y) <= FLT_MIN) {
        /* Any piece with values near 0 can leave this target undecided; see cut_line. */
        list_candidates(list, view, span.first, 1, (interval){-2 * FLT_MIN, 2 * FLT_MIN},
                        INT64_MAX);
    } else if (picks) {
        const int64_t centre =
            first_piece_up_to(view->curve, span.first, span.last, view->pick_point);
        list_candidates(list, view, centre - 1, -1, target, BRACKETS_A_SIDE);
        list_candidates(list, view, centre, 1, target, BRACKETS_A_SIDE);
    } else {
        const int64_t piece = bracketing_piece(view, y);
        list_candidates(list, view, piece >= 0 ? piece : span.first, 1, target,
                        piece >= 0 ? 1 : INT64_MAX);
    }
}

static int compare_pieces(const void *left, const void *right)
{
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* Ascending, and with at least one piece of each function that a row meets. */
static void list_pieces_for_chunk(piece_list *list, const task *chunk,
                                  const inverse_settings *settings)
{
    list_piece(list, 0);
    for (int64_t row = 0; row < chunk->inner_count; row++) {
        function_view view;
        double y;
        const uint8_t status = read_curve_row(&settings->functions, chunk, row, &view, &y);
        if (status == ROW_UNKNOWN_KEY || view.first > view.last)
            continue;
        list_piece(list, view.first);
        if (status == ROW_OK)
            list_pieces_for_target(list, &view, settings->pick != HORNER_PICK_ALL, y);
    }
    if (list->is_out_of_memory)
        return;
    qsort(list->pieces, (size_t)list->count, sizeof *list->pieces, compare_pieces);
    int64_t distinct = 1;
    for (int64_t i = 1; i < list->count; i++)
        if (list->pieces[i] != list->pieces[distinct - 1])
            list->pieces[distinct++] = list->pieces[i];
    list->count = distinct;
}

/* ---- Running ---- */

/* A table that no later call will use has the serial 0. */
static horner_status run_kernel_on_table(horner_context *context, const task *chunk,
                                         const horner_curve *curve, const inverse_table *table,
                                         uint64_t serial)
{
    task work = *chunk;
    if (!table->records_hold_pieces)
        select_piece(curve, 0, &work);
    work.kernel = !table->records_hold_pieces ? KERNEL_invert
                  : work.basis == MONOMIAL    ? KERNEL_invert_pieces
                                              : KERNEL_invert_series;
    work.degree = table->degree > 0 ? table->degree : 1;
    work.row_cost = 8 * (double)work.degree + 100;
    work.integers[FUNCTION_COUNT] = curve->summary.function_count;
    work.operands[GUESSES] = (operand){0};
    work.operands[CURVE_TABLE] = words_operand(&table->words);
    if (serial != 0)
        work.tables[1] = lasting_table(&table->words, serial);
    return engine_run(context, &work);
}

horner_status run_inverse(horner_context *context, const task *chunk,
                          const inverse_settings *settings, prepared_inverse *inverse)
{
    const horner_curve *curve = settings->functions.curve;
    if (inverse->is_whole)
        return run_kernel_on_table(context, chunk, curve, &inverse->table, inverse->serial);
    horner_status status = engine_read(context, chunk, POINTS);
    if (status == HORNER_OK)
        status = engine_read(context, chunk, KEYS);
    if (status != HORNER_OK)
        return status;
    piece_list list = {0};
    inverse_table table = {0};
    list_pieces_for_chunk(&list, chunk, settings);
    inverse->spent +=
        PIECES_A_TABLE + list.count + curve->summary.function_count / FUNCTIONS_A_PIECE;
    status = !list.is_out_of_memory && make_inverse_table(settings, list.pieces, list.count, &table)
                 ? run_kernel_on_table(context, chunk, curve, &table, 0)
                 : fail_memory(context);
    free(list.pieces);
    free(table.words.words);
    return status;
}
