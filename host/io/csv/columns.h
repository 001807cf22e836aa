/* The columns of a file: their names, what the sample shows in them, and finding them by name. */
#ifndef HORNER_IO_CSV_COLUMNS_H
#define HORNER_IO_CSV_COLUMNS_H

#include "io/csv/plan.h"

bool csv_list_columns(const io_reader *reader, const csv_structure *structure, io_text text,
                      csv_record *record, csv_plan *plan, io_error *error);

#define CSV_NO_COLUMN SIZE_MAX

/* The column of this name: as written, or else in any case, or else without its unit, or else
 * whatever its spaces and underscores. Sets *count to how many match equally well. If the name of
 * column N is missing, shared or a number, or has a comma or colon, `columnN` matches it too. */
size_t csv_match_column(const csv_plan *plan, io_text name, size_t *count);
/* What to type for a column, in any option. It cannot be read as a number. */
io_word csv_spell_column(const csv_plan *plan, size_t index);
/* A header's names may be numbers. Refuses a list of columns that would take one number as a name
 * and another as a position, and notes one that can be read either way. */
bool csv_check_positions(const io_reader *reader, const csv_plan *plan, const char *option,
                         io_text list, io_error *error);
/* The one column of this name or 1-based position; or a failure that blames `option`. */
bool csv_find_column(const io_reader *reader, const csv_plan *plan, io_text name,
                     const char *option, size_t *column, io_error *error);
/* Appends, as size_t, the columns that --columns lists: names, positions and ranges A..C. */
bool csv_find_columns(const io_reader *reader, const csv_plan *plan, io_buffer *chosen,
                      io_error *error);

/* Refuses a term for which csv_is_orthogonal_term holds. */
bool csv_fail_orthogonal(const io_reader *reader, io_text name, io_error *error);

/* Whether the header names a column. pandas writes "Unnamed: 0" for one that had no name. */
bool csv_has_own_name(const csv_column *column);

/* Whether a column has numbers and no other use so far. An unnamed index does not count. */
bool csv_is_spare_number(const csv_plan *plan, size_t column);

/* The first few names, or those of the spare numeric columns, for a message. */
typedef struct csv_name_list {
    char string[320];
} csv_name_list;
csv_name_list csv_list_names(const csv_plan *plan, bool only_spare);

/* A list of columns is a buffer of their indices. */
static inline size_t csv_count_indices(const io_buffer *list)
{
    return list->data ? list->length / sizeof(size_t) : 0;
}

static inline size_t csv_index_at(const io_buffer *list, size_t i)
{
    return ((const size_t *)list->data)[i];
}

void csv_list_spare_numbers(const csv_plan *plan, io_buffer *list);

/* If `done`, makes the listed columns a row's elements, in that order. Frees the list. */
bool csv_make_elements(csv_plan *plan, io_buffer *list, bool done, io_error *error);

#endif
