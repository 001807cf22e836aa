#include "core/pieces.h"

#include "core/subset.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Neighbours in one piece run where they lie if there are this many; fewer are gathered. */
    LONG_RUN = 2048
};

static int compare_edges(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The last cell that starts at or below `value`; the first, for NaN. */
static int64_t cell_of(const piece_map *map, double value)
{
    int64_t cell = 0;
    for (int64_t left = map->cell_count; left > 1; left -= left / 2)
        cell += map->edges[cell + left / 2] <= value ? left / 2 : 0;
    return cell;
}

/* skips[cell] leads past cells that are taken, so that overlapping claims cost no more. */
static int64_t next_free_cell(int64_t *skips, int64_t cell)
{
    while (skips[cell] != cell)
        cell = skips[cell] = skips[skips[cell]];
    return cell;
}

horner_status piece_map_make(horner_context *context, const double *claims, int64_t piece_count,
                             piece_map *map)
{
    size_t most_edges = 2 * (size_t)piece_count + 2;
    *map = (piece_map){piece_count, 1, malloc(most_edges * sizeof(double)),
                       malloc(2 * most_edges * sizeof(int64_t))};
    if (map->edges == NULL || map->pieces == NULL)
        return fail_memory(context);
    map->edges[0] = -HUGE_VAL;
    for (int64_t piece = 0; piece < piece_count; piece++) {
        if (claims[2 * piece] <= claims[2 * piece + 1]) {
            map->edges[map->cell_count++] = claims[2 * piece];
            map->edges[map->cell_count++] = nextafter(claims[2 * piece + 1], HUGE_VAL);
        }
    }
    map->edges[map->cell_count] = HUGE_VAL;
    qsort(map->edges, (size_t)map->cell_count, sizeof(double), compare_edges);

    int64_t *skips = map->pieces + most_edges;
    for (int64_t cell = 0; cell <= map->cell_count; cell++) {
        map->pieces[cell] = NO_PIECE;
        skips[cell] = cell;
    }
    for (int64_t piece = 0; piece < piece_count; piece++) {
        if (!(claims[2 * piece] <= claims[2 * piece + 1]))
            continue;
        int64_t last = cell_of(map, claims[2 * piece + 1]);
        for (int64_t cell = next_free_cell(skips, cell_of(map, claims[2 * piece])); cell <= last;
             cell = next_free_cell(skips, cell)) {
            map->pieces[cell] = piece;
            skips[cell] = cell + 1;
        }
    }
    return HORNER_OK;
}

void piece_map_free(piece_map *map)
{
    free(map->edges);
    free(map->pieces);
}

task with_piece(const task *rows, const horner_polynomials *polynomials, int64_t piece)
{
    task selected = *rows;
    selected.operands[COEFFICIENTS].data = (char *)polynomials->coefficients +
                                           piece * polynomials->stride * real_size(rows->precision);
    return selected;
}

static double point_of(const task *chunk, int64_t row)
{
    if (chunk->grids[0].total == 0)
        return task_read_real(chunk, operand_at(&chunk->operands[POINTS], 0, row, 0));
    double parts[2];
    task_point(chunk, 0, row, parts);
    return parts[0];
}

static bool is_in_cell(const piece_map *map, int64_t cell, double value)
{
    return map->edges[cell] <= value && value < map->edges[cell + 1] && value > -HUGE_VAL;
}

/* The end of the run of rows that share the cell of row `first`. A grid is monotonic. */
static int64_t end_of_run(const task *chunk, const piece_map *map, int64_t cell, int64_t first)
{
    int64_t end = first + 1;
    if (chunk->grids[0].total == 0) {
        while (end < chunk->inner_count && is_in_cell(map, cell, point_of(chunk, end)))
            end++;
        return end;
    }
    for (int64_t beyond = chunk->inner_count; end < beyond;) {
        int64_t middle = end + (beyond - end) / 2;
        if (is_in_cell(map, cell, point_of(chunk, middle)))
            end = middle + 1;
        else
            beyond = middle;
    }
    return end;
}

typedef struct piece_call {
    piece_function *run;
    int64_t piece;
    const void *settings;
} piece_call;

static horner_status run_piece_call(horner_context *context, const task *rows, const void *settings)
{
    const piece_call *target = settings;
    return target->run(context, rows, target->piece, target->settings);
}

/* Rows of short runs, with a counting sort by piece. Bucket 0 is NO_PIECE's. */
typedef struct strays {
    int64_t count;
    int64_t *rows, *buckets, *sorted;
    int64_t *bucket_ends;
} strays;

static horner_status run_strays(horner_context *context, const task *chunk, const piece_map *map,
                                const strays *left, piece_call target)
{
    int64_t *ends = left->bucket_ends;
    for (int64_t bucket = 0, start = 0; bucket <= map->piece_count; bucket++) {
        int64_t size = ends[bucket];
        ends[bucket] = start;
        start += size;
    }
    for (int64_t i = 0; i < left->count; i++)
        left->sorted[ends[left->buckets[i]]++] = left->rows[i];
    horner_status status = HORNER_OK;
    for (int64_t bucket = 0, start = 0; status == HORNER_OK && bucket <= map->piece_count;
         start = ends[bucket++]) {
        target.piece = bucket - 1;
        status = run_on_rows(context, chunk, left->sorted + start, ends[bucket] - start,
                             run_piece_call, &target);
    }
    return status;
}

horner_status run_by_piece(horner_context *context, const task *chunk, const piece_map *map,
                           piece_function *run, const void *settings)
{
    int64_t count = chunk->inner_count;
    int64_t *lists =
        scratch_take(context, (size_t)(3 * count + map->piece_count + 1) * sizeof *lists);
    if (lists == NULL)
        return fail_memory(context);
    strays left = {0, lists, lists + count, lists + 2 * count, lists + 3 * count};
    memset(left.bucket_ends, 0, (size_t)(map->piece_count + 1) * sizeof *lists);

    horner_status status = engine_read(context, chunk, POINTS);
    for (int64_t first = 0, end; status == HORNER_OK && first < count; first = end) {
        double value = point_of(chunk, first);
        int64_t cell = cell_of(map, value);
        int64_t piece = isfinite(value) ? map->pieces[cell] : NO_PIECE;
        end = isfinite(value) ? end_of_run(chunk, map, cell, first) : first + 1;
        if (end - first >= LONG_RUN || end - first == count) {
            task rows = task_slice(chunk, 0, 1, first, end - first);
            status = run(context, &rows, piece, settings);
            continue;
        }
        left.bucket_ends[piece + 1] += end - first;
        for (int64_t row = first; row < end; row++) {
            left.rows[left.count] = row;
            left.buckets[left.count++] = piece + 1;
        }
    }
    if (status == HORNER_OK)
        status = run_strays(context, chunk, map, &left, (piece_call){run, NO_PIECE, settings});
    scratch_return(context, lists);
    return status;
}
