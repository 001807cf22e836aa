/* What each column of a file is for. */
#ifndef HORNER_IO_CSV_PLAN_H
#define HORNER_IO_CSV_PLAN_H

#include "io/csv/structure.h"
#include "io/numbers/numeral.h"
#include "io/rows/source.h"

typedef enum csv_role {
    CSV_LABEL,
    CSV_ELEMENT,
    CSV_ALL_ELEMENTS,
    CSV_EXTRA
} csv_role;

_Static_assert(IO_MAX_EXTRAS <= 32, "a column has a bit for each");

typedef struct csv_column {
    io_text name; /* terminated; made up if the file gives none */
    csv_role role;
    int64_t slot;    /* which element */
    uint32_t extras; /* a bit for each extra that is read from it, whatever its role */
    bool is_named;
    bool is_reserved;                       /* an extra is to be read from it */
    bool has_numbers, has_text, has_damage; /* in the sample */
    uint32_t start, end;                    /* of the name, in its line */
} csv_column;

/* One --where. */
typedef struct csv_filter {
    size_t column;
    io_text value;
    bool is_negated, is_number;
    double number;
} csv_filter;

typedef struct csv_plan {
    io_content content;
    char delimiter;
    io_notation notation;
    csv_column *columns;
    size_t column_count;
    bool has_header;
    bool has_repaired_header; /* it was not UTF-8 */
    bool has_open_end;        /* every cell after the columns is a coefficient */
    bool has_places;          /* or those cells are pairs: an element's index, and its number */
    bool is_ascending;        /* of those, or of a list in one cell */
    bool empty_is_zero;       /* of a coefficient; otherwise an empty cell is a missing number */
    bool checks_alignment;
    bool has_shared_column; /* an extra is also an element or a label */
    size_t key_column;      /* SIZE_MAX if there is none */
    bool may_repeat_header; /* which cannot be mistaken for a row, and is passed over */
    size_t full_width;      /* of the widest row in the sample that does not end in an empty cell */
    size_t least_cells;     /* a row with fewer is ambiguous */
    csv_filter *filters;    /* those of one column are neighbours */
    size_t filter_count;

    io_buffer names;
    int64_t *powers;
    const char **label_names;
    size_t *label_columns, extra_columns[IO_MAX_EXTRAS];
} csv_plan;

#endif
