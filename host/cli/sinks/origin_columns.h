/* The first columns of every CSV result, which say where a row came from: the labels of its
 * polynomial, those of its point, and `poly`. */
#ifndef HORNER_CLI_ORIGIN_COLUMNS_H
#define HORNER_CLI_ORIGIN_COLUMNS_H

#include "cli/inputs/batch.h"
#include "cli/sinks/csv_table.h"
#include "io/csv_writer.h"

typedef struct origin_columns {
    int polynomial_labels, point_labels;
    int hidden_label; /* the polynomial's key, which the point has too; or -1 */
    bool shows_row;   /* one more column */
} origin_columns;

/* Adds them to a table that has no columns yet. */
origin_columns add_origin_columns(const inputs *given, csv_table *table);

/* Fills them in from `next` on, and returns their end. */
io_column *describe_origin_columns(const origin_columns *origin, const batch *cut, io_column *next);

/* Spreads a column with an element for each point over the batch's rows. */
io_column by_point(const batch *cut, io_column column);

/* ---- coordinate_columns.c: the columns of points in several variables ---- */

/* Describes a column for each variable. The context spells a grid's values out into `axes`. */
exit_status describe_coordinates(horner_context *context, const batch *cut, buffer *axes,
                                 io_column *columns);

#endif
