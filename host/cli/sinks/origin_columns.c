#include "cli/sinks/origin_columns.h"

origin_columns choose_origin_columns(const inputs *given)
{
    origin_columns origin = {0};
    if (given->needs.surface)
        return origin;
    origin.polynomial_labels = source_info(&given->polynomials)->label_count;
    if (given->origin == POINTS_READ)
        origin.point_labels = source_info(&given->points)->label_count;
    origin.label_count = origin.polynomial_labels + origin.point_labels;
    origin.shows_row = given->call->polynomials.texts.count != 1;
    return origin;
}

const char **name_origin_columns(const origin_columns *origin, const inputs *given,
                                 const char **next)
{
    for (int j = 0; j < origin->polynomial_labels; j++)
        *next++ = source_info(&given->polynomials)->label_names[j];
    for (int j = 0; j < origin->point_labels; j++)
        *next++ = source_info(&given->points)->label_names[j];
    if (origin->shows_row)
        *next++ = "poly";
    return next;
}

io_column by_polynomial(const batch *cut, io_column column)
{
    if (cut->pairing == HORNER_EVERY)
        column.repeat = cut->point_rows.count;
    else if (cut->polynomial_rows.count < cut->row_count)
        column.period = cut->polynomial_rows.count;
    return column;
}

io_column by_point(const batch *cut, io_column column)
{
    if (cut->point_rows.count < cut->row_count)
        column.period = cut->point_rows.count;
    return column;
}

static io_column label_column(const span *rows, int label, int label_count)
{
    const io_text *first = rows->block->labels + rows->start * label_count + label;
    return (io_column){.cell = IO_CELL_LABEL, .data = first, .stride = label_count};
}

static io_column row_number_column(const span *rows)
{
    if (rows->block->rows != NULL)
        return (io_column){.cell = IO_CELL_INT64, .data = rows->block->rows + rows->start};
    return (io_column){.cell = IO_CELL_COUNTER, .start = rows->block->first + rows->start};
}

io_column *describe_origin_columns(const origin_columns *origin, const batch *cut, io_column *next)
{
    for (int j = 0; j < origin->polynomial_labels; j++)
        *next++ =
            by_polynomial(cut, label_column(&cut->polynomial_rows, j, origin->polynomial_labels));
    for (int j = 0; j < origin->point_labels; j++)
        *next++ = by_point(cut, label_column(&cut->point_rows, j, origin->point_labels));
    if (origin->shows_row)
        *next++ = by_polynomial(cut, row_number_column(&cut->polynomial_rows));
    return next;
}
