#include "core/curve/making.h"

#include "common/parallel.h"
#include "common/rounding.h"
#include "core/table/search_index.h"
#include "kernels/curve/interface.h"

#include <math.h>
#include <stdlib.h>

int64_t start_table(horner_curve *curve, int64_t coefficient_words)
{
    word_table *table = &curve->table;
    int64_t function_count = curve->summary.function_count;
    int64_t head_words =
        CURVE_FUNCTIONS + (function_count + 1) * (curve->has_ranges ? INDEX_WORDS : CELL_WORDS);
    /* A piece usually takes a record, an edge and up to two buckets. */
    int64_t cell_words = curve->has_ranges ? CELL_WORDS + 1 + 2 * BUCKET_WORDS : 0;
    table_reserve(table, head_words + coefficient_words +
                             cell_words * (curve->summary.piece_count + 3 * (function_count + 1)));
    if (table_append(table, head_words) < 0)
        return -1;
    for (int64_t word = ZERO_BLOCK + BLOCK_WORDS; word < CURVE_HEAD; word++)
        table_set_real(table, word, NAN);
    table_set_whole(table, CURVE_FUNCTION_COUNT, function_count);
    table_set_whole(table, CURVE_HAS_RANGES, curve->has_ranges);
    return table_append_unset(table, coefficient_words);
}

/* A cell is named by its piece or, if it has none, by minus its status. */
static void write_record(const horner_curve *curve, int64_t address, int64_t cell)
{
    if (cell >= 0 && !curve->pieces[cell].is_valid)
        cell = -ROW_INVALID;
    const curve_piece none = {.coefficients = -cell * BLOCK_WORDS, .mapping.scale = 1};
    const curve_piece *piece = cell >= 0 ? &curve->pieces[cell] : &none;
    table_set_whole(&curve->table, address + CELL_COEFFICIENTS, piece->coefficients);
    table_set_whole(&curve->table, address + CELL_DEGREE, piece->degree);
    table_set_real(&curve->table, address + CELL_OFFSET, piece->mapping.offset);
    table_set_real(&curve->table, address + CELL_SCALE, piece->mapping.scale);
}

/* The real line, cut into the cells of one function. Cell i runs from edge i - 1 up to, but
 * without, edge i. */
typedef struct partition {
    double *edges;
    int64_t *cells;
    int64_t edge_count;
} partition;

/* Starts a cell at `edge`, in place of the last one if that would be empty. */
static void start_cell(partition *line, double edge, int64_t cell)
{
    double last_edge = line->edge_count > 0 ? line->edges[line->edge_count - 1] : -HUGE_VAL;
    if (edge > last_edge)
        line->edges[line->edge_count++] = edge;
    line->cells[line->edge_count] = cell;
}

static void partition_function(const horner_curve *curve, int64_t index, partition *line)
{
    line->edge_count = 0;
    line->cells[0] = -ROW_UNKNOWN_KEY;
    if (index == curve->summary.function_count)
        return;
    const curve_function *function = &curve->functions[index];
    line->cells[0] = function->is_valid ? -ROW_OUT_OF_RANGE : -ROW_INVALID;
    for (int64_t i = 0; function->is_valid && i < function->piece_count; i++) {
        const curve_piece *piece = &curve->pieces[function->first_piece + i];
        double begin =
            piece->owns_low ? piece->low : next_number(curve->precision, piece->low, HUGE_VAL);
        double end =
            piece->owns_high ? next_number(curve->precision, piece->high, HUGE_VAL) : piece->high;
        if (curve->extrapolates && i == 0)
            begin = -HUGE_VAL;
        if (curve->extrapolates && i == function->piece_count - 1)
            end = HUGE_VAL;
        if (!(begin < end))
            continue;
        start_cell(line, begin, function->first_piece + i);
        if (end < HUGE_VAL)
            start_cell(line, end, -ROW_OUT_OF_RANGE);
    }
}

/* Whether the function whose entry is at `header` has these edges. */
static bool has_same_edges(const word_table *table, int64_t header, const partition *line)
{
    bool is_same = table_whole(table, header + FUNCTION_EDGE_COUNT) == line->edge_count;
    int64_t edges = table_whole(table, header + INDEX_EDGES);
    for (int64_t i = 0; is_same && i < line->edge_count; i++)
        is_same = table_real(table, edges + i) == line->edges[i];
    return is_same;
}

/* Neighbouring functions with the same edges, such as the components of a spline, share an index.
 */
static bool add_index(word_table *table, int64_t header, const partition *line)
{
    int64_t previous = header - INDEX_WORDS;
    if (previous < CURVE_FUNCTIONS || !has_same_edges(table, previous, line))
        return table_add_index(table, header, line->edges, line->edge_count);
    int64_t size = real_size(table->precision);
    memcpy(table->words + header * size, table->words + previous * size,
           (size_t)(INDEX_WORDS * size));
    return true;
}

typedef struct record_writer {
    const horner_curve *curve;
    const int64_t *cells;
    int64_t address; /* of the first record */
} record_writer;

static void write_records(void *shared, int64_t begin, int64_t end)
{
    const record_writer *self = shared;
    for (int64_t cell = begin; cell < end; cell++)
        write_record(self->curve, self->address + cell * CELL_WORDS, self->cells[cell]);
}

static bool add_function(horner_curve *curve, int threads, int64_t index, partition *line)
{
    partition_function(curve, index, line);
    if (!curve->has_ranges) {
        write_record(curve, CURVE_FUNCTIONS + index * CELL_WORDS, line->cells[0]);
        return true;
    }
    int64_t header = CURVE_FUNCTIONS + index * INDEX_WORDS;
    int64_t records = table_append_unset(&curve->table, (line->edge_count + 1) * CELL_WORDS);
    if (records < 0 || !add_index(&curve->table, header, line))
        return false;
    table_set_whole(&curve->table, header + FUNCTION_CELLS, records);
    table_set_whole(&curve->table, header + FUNCTION_EDGE_COUNT, line->edge_count);
    parallel_for(threads, line->edge_count + 1, PIECES_A_SHARE, write_records,
                 &(record_writer){curve, line->cells, records});
    return true;
}

bool add_cells(horner_curve *curve, int threads)
{
    size_t most_cells = 2 * (size_t)(curve->has_ranges ? curve->summary.piece_count : 1) + 1;
    partition line = {allocate_large(most_cells * sizeof *line.edges),
                      allocate_large(most_cells * sizeof *line.cells), 0};
    bool has_room = line.edges != NULL && line.cells != NULL;
    for (int64_t index = 0; has_room && index <= curve->summary.function_count; index++)
        has_room = add_function(curve, threads, index, &line);
    free(line.edges);
    free(line.cells);
    return has_room;
}
