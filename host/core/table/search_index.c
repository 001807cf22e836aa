#include "core/table/search_index.h"

#include <math.h>

enum {
    /* Edges further than this many knees from the centre share the outermost buckets. */
    MOST_KNEES = 256,
    /* An index of up to this many edges stays in the cache with four times the buckets, and then
     * seldom has more than two edges in one. */
    FEW_EDGES = 8192
};

/* No number of f32 is at a subnormal distance from a centre of this size, and a subnormal one is at
 * the distance of 0. So a device that flushes subnormals finds the same buckets. */
#define LEAST_F32_CENTRE 0x1p-100

typedef struct bucket_scale {
    precision precision;
    double centre, knee, reach;
    int shift;
} bucket_scale;

static int64_t ordinal_of(precision of, double positive)
{
    int64_t wide;
    int32_t narrow;
    memcpy(&wide, &positive, sizeof wide);
    memcpy(&narrow, &(float){(float)positive}, sizeof narrow);
    return of == PRECISION_F64 ? wide : narrow;
}

/* How many buckets lie between the centre and a number at that distance. */
static int64_t buckets_within(const bucket_scale *scale, double distance)
{
    precision of = scale->precision;
    double level =
        rounded_to(of, (distance < scale->reach ? distance : scale->reach) + scale->knee);
    return (ordinal_of(of, level) - ordinal_of(of, scale->knee)) >> scale->shift;
}

/* As the kernels find it, counting from the first bucket at or above the centre. */
static int64_t bucket_of(const bucket_scale *scale, double value)
{
    double distance = rounded_to(scale->precision, value - scale->centre);
    int64_t away = buckets_within(scale, fabs(distance));
    return distance < 0 ? -1 - away : away;
}

/* The centre is the median edge, and the knee reaches the further quartile. */
static bucket_scale choose_scale(precision of, const double *edges, int64_t count)
{
    double least = smallest_normal(of);
    double most = largest_finite(of) / (2 * MOST_KNEES);
    while (count > 0 && isinf(edges[count - 1]))
        count--;
    for (; count > 0 && isinf(edges[0]); count--)
        edges++;
    bucket_scale scale = {.precision = of, .knee = 1};
    if (count == 0)
        return scale;
    scale.centre = edges[count / 2];
    if (of == PRECISION_F32 && fabs(scale.centre) < LEAST_F32_CENTRE)
        scale.centre = -LEAST_F32_CENTRE;
    double quartile = fmax(scale.centre - edges[count / 4], edges[3 * count / 4] - scale.centre);
    double extreme = fmax(scale.centre - edges[0], edges[count - 1] - scale.centre);
    scale.knee = rounded_to(of, fmin(fmax(quartile > 0 ? quartile : extreme, least), most));
    scale.reach = rounded_to(of, fmin(extreme, MOST_KNEES * scale.knee));
    int64_t most_a_side = count <= 2 ? 1 : count <= FEW_EDGES ? 4 * count : count;
    while (buckets_within(&scale, HUGE_VAL) >= most_a_side)
        scale.shift++;
    return scale;
}

bool table_add_index(word_table *table, int64_t header, const double *edges, int64_t edge_count)
{
    bucket_scale scale = choose_scale(table->precision, edges, edge_count);
    int64_t side = buckets_within(&scale, HUGE_VAL) + 1;
    int64_t buckets = table_append(table, 2 * side * BUCKET_WORDS + edge_count);
    if (buckets < 0)
        return false;
    int64_t middle = buckets + side * BUCKET_WORDS;
    int64_t first_edge = middle + side * BUCKET_WORDS;
    table_set_real(table, header + INDEX_CENTRE, scale.centre);
    table_set_real(table, header + INDEX_KNEE, scale.knee);
    table_set_real(table, header + INDEX_REACH, scale.reach);
    table_set_whole(table, header + INDEX_SHIFT, scale.shift);
    table_set_whole(table, header + INDEX_MIDDLE, middle);
    table_set_whole(table, header + INDEX_EDGES, first_edge);

    int64_t edge = 0;
    for (int64_t bucket = -side; bucket < side; bucket++) {
        int64_t first = edge;
        for (; edge < edge_count && bucket_of(&scale, edges[edge]) == bucket; edge++)
            table_set_real(table, first_edge + edge, edges[edge]);
        int64_t at = middle + bucket * BUCKET_WORDS;
        table_set_whole(table, at + BUCKET_FIRST_CELL, first);
        table_set_whole(table, at + BUCKET_EDGE_COUNT, edge - first);
        for (int64_t i = 0; i < 2; i++)
            table_set_real(table, at + BUCKET_EDGES + i, first + i < edge ? edges[first + i] : NAN);
    }
    return true;
}

/* The first of the `width` cells that a path can lead to. Each turn halves what is left. */
static int64_t cell_at_path(int64_t path, int64_t width)
{
    int64_t cell = 0;
    for (; path != 0; path /= 2) {
        width /= 2;
        cell += path % 2 * width;
    }
    return cell;
}

/* Puts the lower halves of WINDOW_CELLS words of f64 before their upper halves. */
static void split_words(const word_table *table, int64_t address)
{
    uint64_t words[WINDOW_CELLS];
    uint32_t halves[2][WINDOW_CELLS];
    char *column = table->words + address * (int64_t)sizeof *words;
    memcpy(words, column, sizeof words);
    for (int i = 0; i < WINDOW_CELLS; i++) {
        halves[0][i] = (uint32_t)words[i];
        halves[1][i] = (uint32_t)(words[i] >> 32);
    }
    memcpy(column, halves, sizeof halves);
}

int64_t table_add_window(word_table *table, const double *edges, int64_t edge_count,
                         int64_t central_cell, int64_t records, int64_t record_words)
{
    int64_t width = edge_count < WINDOW_CELLS / 2 ? WINDOW_CELLS / 2 : WINDOW_CELLS;
    int64_t first = central_cell - width / 2;
    first = first > edge_count + 1 - width ? edge_count + 1 - width : first;
    first = first < 0 ? 0 : first;
    /* Whole vectors are loaded from it, so it starts on a cache line. */
    int64_t window = table_append(table, WINDOW_RECORDS + (record_words + 1) * WINDOW_CELLS);
    if (window < 0)
        return -1;
    window = (window + WINDOW_CELLS - 1) / WINDOW_CELLS * WINDOW_CELLS;
    table_set_real(table, window + WINDOW_LOW, first > 0 ? edges[first - 1] : NAN);
    table_set_real(table, window + WINDOW_HIGH,
                   first + width <= edge_count ? edges[first + width - 1] : NAN);
    table_set_real(table, window + WINDOW_IS_WIDE, width == WINDOW_CELLS);
    for (int64_t paths = 1; paths < width; paths *= 2) {
        for (int64_t path = 0; path < paths; path++) {
            int64_t edge = first + cell_at_path(paths + path, width) - 1;
            table_set_real(table, window + WINDOW_TREE + paths + path,
                           edge < edge_count ? edges[edge] : NAN);
        }
    }
    for (int64_t word = 0; word < record_words; word++) {
        int64_t column = window + WINDOW_RECORDS + word * WINDOW_CELLS;
        for (int64_t path = 0; path < width; path++) {
            int64_t cell = first + cell_at_path(path, width);
            if (cell <= edge_count)
                table_set_real(table, column + path,
                               table_real(table, records + cell * record_words + word));
        }
        if (width == WINDOW_CELLS && table->precision == PRECISION_F64)
            split_words(table, column);
    }
    return window;
}

int64_t cell_among(const double *edges, int64_t edge_count, double value)
{
    int64_t cell = 0;
    for (int64_t left = edge_count + 1; left > 1; left -= left / 2)
        cell += edges[cell + left / 2 - 1] <= value ? left / 2 : 0;
    return cell;
}
