/* What each column of a file is for. */
#ifndef HORNER_IO_CSV_PLAN_H
#define HORNER_IO_CSV_PLAN_H

#include "io/csv/structure.h"
#include "io/numbers/numeral.h"
#include "io/source.h"

typedef enum csv_role {
    CSV_LABEL,
    CSV_ELEMENT,
    CSV_ALL_ELEMENTS,
    CSV_EXTRA
} csv_role;

typedef struct csv_column {
    io_text name; /* terminated; made up if the file gives none */
    csv_role role;
    int64_t slot; /* which element or extra */
    bool is_named;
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
    bool has_open_end; /* every cell after the columns is a coefficient */
    bool is_ascending; /* of those, or of a list in one cell */
    bool checks_alignment;
    bool may_repeat_header; /* which cannot be mistaken for a row, and is passed over */
    size_t full_width;      /* of the widest row in the sample that does not end in an empty cell */
    size_t least_cells;     /* a row with fewer is ambiguous */
    csv_filter *filters;    /* those of one column are neighbours */
    size_t filter_count;

    io_buffer names;
    int64_t *powers;
    const char **label_names;
} csv_plan;

/* Fills the plan, which starts as all zero, and the reader's layout and label names. */
bool csv_make_plan(io_reader *reader, const csv_structure *structure, io_text text,
                   csv_record *record, csv_plan *plan, io_error *error);
void csv_free_plan(csv_plan *plan);

/* The steps of csv_make_plan. */
bool csv_list_columns(const io_reader *reader, const csv_structure *structure, io_text text,
                      csv_record *record, csv_plan *plan, io_error *error);
bool csv_choose_coefficients(io_reader *reader, csv_plan *plan, csv_lines lines, io_error *error);
bool csv_read_filters(const io_reader *reader, csv_plan *plan, io_error *error);

#define CSV_NO_COLUMN SIZE_MAX

/* The column of this name: as written, or else in any case, or else without its unit, or else
 * whatever its spaces and underscores. Sets *count to how many match equally well. */
size_t csv_match_column(const csv_plan *plan, io_text name, size_t *count);
/* The one column of this name or 1-based position; or a failure that blames `option`. */
bool csv_find_column(const io_reader *reader, const csv_plan *plan, io_text name,
                     const char *option, size_t *column, io_error *error);
/* Appends, as size_t, the columns that --columns lists: names, positions and ranges A..C. */
bool csv_find_columns(const io_reader *reader, const csv_plan *plan, io_buffer *chosen,
                      io_error *error);

/* Whether a column has numbers and no other use so far. An unnamed index does not count. */
bool csv_is_spare_number(const io_reader *reader, const csv_plan *plan, size_t column);

/* The first few names, or those of the spare numeric columns, for a message. */
typedef struct csv_name_list {
    char string[320];
} csv_name_list;
csv_name_list csv_list_names(const io_reader *reader, const csv_plan *plan, bool only_spare);

/* Whether a record passes the filters. */
bool csv_passes_filters(const csv_plan *plan, csv_record *record);

#endif
