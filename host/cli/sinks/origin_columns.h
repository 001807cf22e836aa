/* The first columns of every CSV result, which say where a row came from: the labels of its
 * polynomial, those of its point, and `poly`. */
#ifndef HORNER_CLI_ORIGIN_COLUMNS_H
#define HORNER_CLI_ORIGIN_COLUMNS_H

#include "cli/pipeline/batch.h"
#include "io/csv_writer.h"

typedef struct origin_columns {
    int polynomial_labels, point_labels;
    int label_count; /* of both */
    bool shows_row;  /* one more column */
} origin_columns;

origin_columns choose_origin_columns(const inputs *given);

/* These fill in the columns from `next` on, and return their end. */
const char **name_origin_columns(const origin_columns *origin, const inputs *given,
                                 const char **next);
io_column *describe_origin_columns(const origin_columns *origin, const batch *cut, io_column *next);

/* Spreads a column with an element for each polynomial, or each point, over the batch's rows. */
io_column by_polynomial(const batch *cut, io_column column);
io_column by_point(const batch *cut, io_column column);

#endif
