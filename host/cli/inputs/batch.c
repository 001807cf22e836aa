#include "cli/inputs/batch.h"

#include "cli/frame/numbers.h"
#include "cli/inputs/grid.h"
#include "cli/inputs/shape.h"
#include "cli/inputs/source.h"

#include <inttypes.h>

/* --pair matches rows by position. If both files name their rows, the names should agree. */

static io_text label_at(const io_info *input, const span *rows, int64_t index, int column)
{
    return rows->block->labels[(rows->start + index) * input->label_count + column];
}

/* Compares the label columns that have one name in both inputs, over the rows that both spans have.
 * Returns true after a note on the first difference. `first_row` is the job's, for that note. */
static bool note_mismatched_labels(const io_info *polynomials, const span *polynomial_rows,
                                   const io_info *points, const span *point_rows, int64_t first_row)
{
    int64_t count =
        polynomial_rows->count < point_rows->count ? polynomial_rows->count : point_rows->count;
    for (int column = 0; column < polynomials->label_count; column++) {
        const char *name = polynomials->label_names[column];
        int other = find_label(points, name);
        for (int64_t i = 0; other >= 0 && i < count; i++) {
            io_text left = label_at(polynomials, polynomial_rows, i, column);
            io_text right = label_at(points, point_rows, i, other);
            if (io_texts_equal(left, right))
                continue;
            io_excerpt shown = io_excerpt_of(io_text_of(name));
            note("--pair matches rows by position, but in row %" PRId64 " (counting from 0) %s is "
                 "'%s' in %s and '%s' in %s; to match by that column, give --key %s instead",
                 first_row + i, shown.string, io_excerpt_of(left).string, polynomials->name,
                 io_excerpt_of(right).string, points->name, io_shell_word(io_text_of(name)).string);
            return true;
        }
    }
    return false;
}

enum {
    MOST_COPIED_BYTES = 8 << 20 /* of the coefficients that keys pick for one batch */
};

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static exit_status polynomials_from(inputs *given, int64_t index, span *rest)
{
    if (!given->is_piecewise && !is_one_function(given))
        return source_at(&given->polynomials, index, rest);
    /* A row of a curve is a point, so functions share a batch only in pairs or as components. */
    int64_t left = polynomial_count(given) - index;
    bool takes_all = (given->paired || given->needs.takes_components) && !given->needs.exact;
    *rest =
        (span){given->is_piecewise ? &given->table.functions : given->polynomials.current, index,
               left <= 0   ? 0
               : takes_all ? left
                           : 1};
    return EXIT_DONE;
}

/* Sets the batch's points to at most `limit` from `index` on. */
static exit_status take_points(inputs *given, int64_t index, int64_t limit, batch *cut)
{
    static const union {
        double f64;
        float f32;
    } zero = {0};
    cut->points = horner_array(given->point_type, &zero, 1);
    if (given->origin == POINTS_GRID) {
        cut->points = window_of(&given->grid, index, limit);
    } else if (given->origin == POINTS_READ) {
        exit_status status = source_at(&given->points, index, &cut->point_rows);
        if (status != EXIT_DONE || cut->point_rows.count == 0)
            return status;
        horner_points block = io_points(cut->point_rows.block);
        cut->points = window_of(&block, cut->point_rows.start, limit);
    }
    cut->point_rows.count = count_points(&cut->points);
    return EXIT_DONE;
}

static horner_polynomials some_of(horner_polynomials all, int64_t start, int64_t count)
{
    if (all.coefficients != NULL)
        all.coefficients = io_element_at(all.type, all.coefficients, start * all.stride);
    all.count = count;
    return all;
}

static horner_polynomials matrix_of(const inputs *given)
{
    horner_polynomials matrix = io_polynomials(given->polynomials.current);
    const char *order = given->call->polynomials.order;
    if (order == NULL || strcmp(order, "desc") != 0)
        return matrix;
    matrix = horner_descending(some_of(matrix, matrix.count - 1, matrix.count));
    matrix.stride = -matrix.stride;
    return matrix;
}

static horner_polynomials polynomials_of(const inputs *given, const batch *cut)
{
    const span *rows = &cut->polynomial_rows;
    if (given->needs.surface)
        return matrix_of(given);
    if (given->uses_curve)
        return horner_rows(rows->block->type, NULL, 0, rows->block->degree);
    return as_series(given, some_of(io_polynomials(rows->block), rows->start, rows->count),
                     cut->columns);
}

static horner_points extra_column(const span *rows, int extra, horner_type type)
{
    horner_points column = horner_array(type, rows->block->extras[extra], rows->block->count);
    return window_of(&column, rows->start, rows->count);
}

static exit_status cut_own(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    span *polynomials = &cut->polynomial_rows;
    exit_status status = polynomials_from(given, row, polynomials);
    if (status != EXIT_DONE || polynomials->count == 0)
        return status;
    cut->row_count = cut->point_rows.count = polynomials->count = least(polynomials->count, limit);
    cut->points = extra_column(polynomials, EXTRA_POINT, given->point_type);
    cut->pairing = HORNER_PAIR;
    return EXIT_DONE;
}

/* Until the points have been read to their end, every row belongs to the first polynomial. */
static exit_status cut_every(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    exit_status status = EXIT_DONE;
    if (point_count(given) == UNKNOWN)
        status = take_points(given, row, limit, cut);
    int64_t points = point_count(given);
    if (status != EXIT_DONE || points == 0)
        return status;

    span *polynomials = &cut->polynomial_rows;
    status = polynomials_from(given, points == UNKNOWN ? 0 : row / points, polynomials);
    if (status != EXIT_DONE || polynomials->count == 0)
        return status;
    if (points != UNKNOWN)
        status = take_points(given, row % points, limit, cut);
    bool has_all_points = cut->point_rows.count == points;
    polynomials->count = has_all_points ? least(polynomials->count, limit / points) : 1;
    cut->row_count = polynomials->count * cut->point_rows.count;
    return status;
}

static exit_status cut_pairs(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    bool repeats = is_stack(given);
    int64_t frame = polynomial_count(given);
    span *polynomials = &cut->polynomial_rows;
    exit_status status = polynomials_from(given, repeats ? row % frame : row, polynomials);
    if (status == EXIT_DONE)
        status = take_points(given, row, limit, cut);
    if (status != EXIT_DONE)
        return status;
    if ((polynomials->count == 0) != (cut->point_rows.count == 0))
        return fail("--pair cannot match the inputs: the %s end after %" PRId64 " rows, and the %s "
                    "go on",
                    polynomials->count == 0 ? "polynomials" : "points", row,
                    polynomials->count == 0 ? "points" : "polynomials");
    if (polynomials->count == 0)
        return EXIT_DONE;

    /* Whole frames if the polynomials are all at hand, or else as many pairs as are. */
    int64_t available = cut->point_rows.count;
    bool whole_frames = repeats && polynomials->count == frame && available >= frame;
    status = take_points(
        given, row, whole_frames ? available / frame * frame : least(available, polynomials->count),
        cut);
    cut->row_count = cut->point_rows.count;
    polynomials->count = least(polynomials->count, cut->row_count);
    cut->pairing = HORNER_PAIR;
    if (status == EXIT_DONE && cut->point_rows.block != NULL && !given->has_noted_mismatch)
        given->has_noted_mismatch =
            note_mismatched_labels(source_info(&given->polynomials), polynomials,
                                   source_info(&given->points), &cut->point_rows, row);
    return status;
}

static exit_status cut_keyed(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    const io_block *functions = &given->table.functions;
    if (!given->uses_curve)
        limit = least(limit, 1 + MOST_COPIED_BYTES / (functions->degree + 1) /
                                     (int64_t)horner_type_size(functions->type));
    exit_status status = take_points(given, row, limit, cut);
    if (status != EXIT_DONE || cut->point_rows.count == 0)
        return status;
    status =
        match_keys(&given->table, source_info(&given->polynomials), source_info(&given->points),
                   &cut->point_rows, !given->uses_curve, &given->matches);
    cut->row_count = cut->point_rows.count;
    cut->polynomial_rows = (span){&given->matches.functions, 0, cut->row_count};
    cut->keys = given->matches.keys.data;
    cut->pairing = HORNER_PAIR;
    return status;
}

/* Which of the batch's polynomials its index-th row has. */
static int64_t polynomial_of_row(const batch *cut, int64_t index)
{
    return cut->pairing == HORNER_PAIR ? index % cut->polynomial_rows.count
                                       : index / cut->point_rows.count;
}

static exit_status take_function_numbers(inputs *given, batch *cut)
{
    int32_t *keys = buffer_fit(&given->matches.keys, (size_t)cut->row_count * sizeof *keys);
    if (keys == NULL)
        return fail_memory();
    for (int64_t i = 0; i < cut->row_count; i++)
        keys[i] = (int32_t)(cut->polynomial_rows.start + polynomial_of_row(cut, i));
    cut->keys = keys;
    return EXIT_DONE;
}

static exit_status take_column(inputs *given, int extra, batch *cut)
{
    bool by_point = given->sides[extra] == SIDE_POINTS;
    const span *rows = by_point ? &cut->point_rows : &cut->polynomial_rows;
    horner_type real = io_real_type(given->point_type);
    horner_type type =
        !by_point && has_table(given)
            ? real
            : source_info(by_point ? &given->points : &given->polynomials)->extra_types[extra];
    horner_column *column = &cut->columns[extra];
    const void *own = extra_column(rows, extra, type).data;
    *column =
        (horner_column){own, rows->count, 1, by_point ? HORNER_EACH_POINT : HORNER_EACH_POLYNOMIAL};
    if (extra == EXTRA_GUESS || given->uses_curve)
        *column = (horner_column){own, cut->row_count, 1, HORNER_EACH_ROW};
    if (type == real && column->count == rows->count)
        return EXIT_DONE;

    void *copy = buffer_fit(&given->columns[extra], (size_t)column->count * horner_type_size(real));
    if (copy == NULL)
        return fail_memory();
    for (int64_t i = 0; i < column->count; i++) {
        int64_t index = column->count == rows->count ? i
                        : by_point                   ? i % rows->count
                                                     : polynomial_of_row(cut, i);
        set_number(real, copy, i, get_number(type, own, index));
    }
    column->data = copy;
    return EXIT_DONE;
}

static exit_status cut_rows(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    *cut =
        (batch){.given = given, .first_row = row, .has_no_targets = given->origin == POINTS_ZERO};
    if (given->is_keyed)
        return cut_keyed(given, row, limit, cut);
    if (given->origin == POINTS_OWN)
        return cut_own(given, row, limit, cut);
    return given->paired ? cut_pairs(given, row, limit, cut) : cut_every(given, row, limit, cut);
}

exit_status cut_batch(inputs *given, int64_t row, int64_t limit, batch *cut)
{
    exit_status status = cut_rows(given, row, limit, cut);
    if (status != EXIT_DONE || cut->row_count == 0)
        return status;
    if (given->is_piecewise && given->needs.exact) /* one function, which meets every point */
        cut->pairing = HORNER_EVERY;
    if (given->uses_curve && !given->is_keyed && polynomial_count(given) > 1)
        status = take_function_numbers(given, cut);
    for (int extra = 0; extra < EXTRA_COUNT && status == EXIT_DONE; extra++) {
        if (given->sides[extra] != SIDE_NEITHER && !(given->uses_curve && is_mapping(extra)))
            status = take_column(given, extra, cut);
    }
    cut->polynomials = polynomials_of(given, cut);
    cut->curve = given->curve;
    return status;
}

exit_status degree_at(inputs *given, int64_t row, int64_t *degree)
{
    batch cut;
    exit_status status = cut_rows(given, row, 1, &cut);
    *degree = status == EXIT_DONE && cut.row_count > 0 ? cut.polynomial_rows.block->degree : 0;
    return status;
}

batch single_row(const batch *whole, int64_t index)
{
    batch one = *whole;
    int64_t polynomial = polynomial_of_row(whole, index);
    int64_t point = index % whole->point_rows.count;
    one.first_row += index;
    one.row_count = one.polynomial_rows.count = one.point_rows.count = 1;
    one.polynomial_rows.start += polynomial;
    one.point_rows.start += point;
    one.points = window_of(&whole->points, point, 1);
    one.keys = whole->keys != NULL ? whole->keys + index : NULL;
    const int64_t places[] = {[HORNER_EACH_ROW] = index,
                              [HORNER_EACH_POLYNOMIAL] = polynomial,
                              [HORNER_EACH_POINT] = point};
    horner_type real = io_real_type(whole->points.type);
    for (horner_column *column = one.columns; column < one.columns + EXTRA_COUNT; column++) {
        if (column->data != NULL)
            *column = (horner_column){io_element_at(real, column->data, places[column->each]), 1, 1,
                                      column->each};
    }
    if (!whole->given->needs.surface)
        one.polynomials = polynomials_of(whole->given, &one);
    return one;
}
