/* Recognises a table that has one term a row, as R, statsmodels, scikit-learn and Excel save a
 * fitted model, and as a database holds coefficients:
 *
 *     term,estimate,std.error        sensor,power,coefficient
 *     (Intercept),1,0.1              a,0,1
 *     I(x^2),3,0.2                   a,1,2 */
#ifndef HORNER_IO_CSV_TERM_LAYOUT_H
#define HORNER_IO_CSV_TERM_LAYOUT_H

#include "io/csv/structure.h"

#define CSV_MAX_TERM_COLUMNS 64

typedef struct csv_term_layout {
    const csv_line *header; /* NULL if there is none */
    char header_delimiter;
    size_t unnamed_count; /* of the first columns, which the header leaves out */
    size_t column_count;  /* 0 if only the terms and their values can be told apart */
    size_t term_column, value_column;
    size_t first_row;                           /* in the sample */
    bool has_numeric_powers;                    /* 0, 1, 2 in place of names */
    bool has_numbered_terms;                    /* x1 and x2, and no power such as x^2 */
    size_t power_columns[HORNER_MAX_VARIABLES]; /* of numeric powers of several variables */
} csv_term_layout;

/* Whether the table is one. The layout points into the structure. In several variables a term is
 * named, as x^2*y, or has a column for each power, under the variables' names or under i, j, k, l.
 */
bool csv_find_term_layout(const io_variables *variables, const csv_structure *structure,
                          csv_record *record, csv_term_layout *layout);

#endif
