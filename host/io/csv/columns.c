#include "io/csv/columns.h"

#include "io/csv/names.h"

#include <stdio.h>
#include <stdlib.h>

static void add_name(csv_plan *plan, size_t index, const csv_cell *cell)
{
    csv_column *column = &plan->columns[index];
    io_text name = cell ? io_trim(cell->text) : io_text_of("");
    size_t start = plan->names.length;
    column->is_named = name.length > 0;
    if (column->is_named)
        io_buffer_append(&plan->names, name.data, name.length);
    else if (index == 0)
        io_buffer_print(&plan->names, "label");
    else
        io_buffer_print(&plan->names, "column%zu", index + 1);
    column->name.length = plan->names.length - start;
    io_buffer_append(&plan->names, "", 1);
    if (cell) {
        column->start = cell->start;
        column->end = cell->end;
    }
}

static void profile(const csv_structure *structure, const char *limit, csv_record *record,
                    csv_plan *plan)
{
    const csv_sample *sample = &structure->sample;
    for (size_t row = structure->first_row; row < sample->count; row++) {
        if (csv_split(sample->lines[row].begin, limit, sample->delimiter, record) != CSV_RECORD)
            continue;
        for (size_t i = 0; i < record->width && i < plan->column_count; i++) {
            csv_content content = csv_content_of(record->cells[i].text, &record->scratch);
            plan->columns[i].has_numbers |= content == CSV_NUMBER;
            plan->columns[i].has_text |= content == CSV_TEXT;
            plan->columns[i].has_damage |= content == CSV_DAMAGED_NUMBER || content == CSV_LIST;
        }
    }
}

/* Without a header, the first row says how many columns there are. */
static size_t count_unnamed_columns(const io_reader *reader, const csv_structure *structure)
{
    const csv_sample *sample = &structure->sample;
    if (structure->first_row == sample->count)
        return 1;
    const csv_line *first = &sample->lines[structure->first_row];
    size_t count = first->width > 0 ? first->width : 1;
    for (size_t row = structure->first_row; row < sample->count; row++)
        if (sample->lines[row].count == first->count && sample->lines[row].width > count)
            count = sample->lines[row].width;
    /* In rows of coefficients of any length, only the first few columns can be labels. */
    bool has_open_end = reader->options.content == IO_POLYNOMIALS && !reader->options.columns &&
                        reader->options.variables.count == 0;
    return has_open_end && count > 64 ? 64 : count;
}

bool csv_list_columns(const io_reader *reader, const csv_structure *structure, io_text text,
                      csv_record *record, csv_plan *plan, io_error *error)
{
    const char *limit = text.data + text.length;
    if (plan->has_header && csv_split(structure->header.begin, structure->header.end,
                                      structure->header_delimiter, record) != CSV_RECORD)
        return io_fail_memory(error);
    plan->has_repaired_header = plan->has_header && record->was_repaired;
    size_t unnamed =
        plan->has_header ? structure->has_row_names : count_unnamed_columns(reader, structure);
    plan->column_count = unnamed + (!plan->has_header ? 0 : record->width > 0 ? record->width : 1);
    plan->columns = calloc(plan->column_count, sizeof *plan->columns);
    if (!plan->columns)
        return io_fail_memory(error);
    for (size_t i = 0; i < plan->column_count; i++)
        add_name(plan, i, i < unnamed ? NULL : &record->cells[i - unnamed]);
    if (plan->names.failed)
        return io_fail_memory(error);
    const char *name = plan->names.data;
    for (size_t i = 0; i < plan->column_count; i++) {
        plan->columns[i].name.data = name;
        name += plan->columns[i].name.length + 1;
    }
    profile(structure, limit, record, plan);
    return true;
}

static io_text skip_word_breaks(io_text text)
{
    while (text.length > 0 && (text.data[0] == ' ' || text.data[0] == '_'))
        text = io_text_after(text, 1);
    return text;
}

/* Whether two names differ only in case, spaces and underscores: t_min, T min and Tmin. */
static bool has_same_letters(io_text a, io_text b)
{
    for (;; a = io_text_after(a, 1), b = io_text_after(b, 1)) {
        a = skip_word_breaks(a);
        b = skip_word_breaks(b);
        if (a.length == 0 || b.length == 0 || io_lower(a.data[0]) != io_lower(b.data[0]))
            return a.length + b.length == 0;
    }
}

static bool is_called(io_text own, io_text name, int leniency)
{
    if (leniency == 0)
        return io_texts_equal(own, name);
    own = leniency > 1 ? csv_without_unit(own) : own;
    /* x_ and _x are not the x that a command looks for unasked. */
    return leniency < 3 || name.length < 2 ? io_texts_equal_any_case(own, name)
                                           : has_same_letters(own, name);
}

static size_t match_by_name(const csv_plan *plan, io_text name, size_t *count)
{
    size_t found = CSV_NO_COLUMN;
    *count = 0;
    for (int leniency = 0; leniency < 4 && *count == 0; leniency++)
        for (size_t i = 0; i < plan->column_count; i++)
            if (is_called(plan->columns[i].name, name, leniency) && (*count)++ == 0)
                found = i;
    return found;
}

/* Whether every option that takes a column would find this one by its name in the header. */
static bool has_usable_name(const csv_plan *plan, size_t index)
{
    io_text name = plan->columns[index].name;
    io_buffer scratch = {0};
    bool is_number = io_is_number(name, &scratch);
    io_buffer_free(&scratch);
    size_t count = 0;
    match_by_name(plan, name, &count);
    return plan->columns[index].is_named && !is_number && count == 1 &&
           !io_text_has_any(name, ",:") && io_text_equals(name, io_excerpt_of(name).string);
}

/* The column at the position, from 1, that `digits` gives; or CSV_NO_COLUMN. */
static size_t column_at(const csv_plan *plan, io_text digits)
{
    long long position = io_take_whole_number(&digits);
    return digits.length == 0 && position >= 1 && (size_t)position <= plan->column_count
               ? (size_t)position - 1
               : CSV_NO_COLUMN;
}

size_t csv_match_column(const csv_plan *plan, io_text name, size_t *count)
{
    size_t found = match_by_name(plan, name, count);
    if (*count > 0 || !io_take_prefix(&name, "column"))
        return found;
    found = column_at(plan, name);
    *count = found != CSV_NO_COLUMN && !has_usable_name(plan, found);
    return *count > 0 ? found : CSV_NO_COLUMN;
}

io_word csv_spell_column(const csv_plan *plan, size_t index)
{
    io_word word;
    size_t count = 0;
    (void)snprintf(word.string, sizeof word.string, "column%zu", index + 1);
    bool is_found = csv_match_column(plan, io_text_of(word.string), &count) == index;
    return is_found ? word : io_shell_word(plan->columns[index].name);
}

bool csv_fail_orthogonal(const io_reader *reader, io_text name, io_error *error)
{
    return io_fail(
        error, IO_FAULT_DATA,
        "%s: '%s' is an orthogonal polynomial that R made from the fitted data, so its "
        "coefficient alone does not give the curve; fit again with poly(..., raw = TRUE)",
        reader->info.name, io_excerpt_of(name).string);
}

bool csv_has_own_name(const csv_column *column)
{
    io_text name = column->name;
    return column->is_named && !io_take_prefix(&name, "Unnamed: ");
}

bool csv_is_spare_number(const csv_plan *plan, size_t index)
{
    const csv_column *column = &plan->columns[index];
    bool is_index =
        plan->has_header && !csv_has_own_name(column) && (index == 0 || column->is_named);
    return column->role == CSV_LABEL && column->has_numbers && !column->is_reserved &&
           index != plan->key_column && !is_index;
}

csv_name_list csv_list_names(const csv_plan *plan, bool only_spare)
{
    csv_name_list list = {{0}};
    size_t used = 0;
    for (size_t i = 0; i < plan->column_count; i++) {
        if (only_spare && !csv_is_spare_number(plan, i))
            continue;
        bool is_full = used + 2 * sizeof(io_excerpt) > sizeof list.string;
        used += (size_t)snprintf(list.string + used, sizeof list.string - used, "%s%s",
                                 used > 0 ? "," : "",
                                 is_full ? "..." : io_excerpt_of(plan->columns[i].name).string);
        if (is_full)
            break;
    }
    return list;
}

bool csv_find_column(const io_reader *reader, const csv_plan *plan, io_text name,
                     const char *option, size_t *column, io_error *error)
{
    size_t count = 0;
    name = io_trim(name);
    *column = csv_match_column(plan, name, &count);
    if (count == 0) {
        io_text digits = name;
        io_take_prefix(&digits, "column");
        *column = column_at(plan, digits);
        count = *column != CSV_NO_COLUMN;
    }
    if (count == 1)
        return true;
    if (count > 1)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: %s has %zu columns named '%s'; give the position of one, such as %s",
                       option, reader->info.name, count, io_excerpt_of(name).string,
                       csv_spell_column(plan, *column).string);
    if (!plan->has_header)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: %s has no column '%s': it has no header, so give one of column1 to "
                       "column%zu, or %sheader yes",
                       option, reader->info.name, io_excerpt_of(name).string, plan->column_count,
                       io_dialect_prefix(&reader->options));
    return io_fail(error, IO_FAULT_USAGE, "%s: %s has no column '%s'; it has %s", option,
                   reader->info.name, io_excerpt_of(name).string,
                   csv_list_names(plan, false).string);
}

/* Removes the first column of a list such as 1,3..5, and gives the separator that followed it. */
static io_text take_listed(io_text *list, const char **separator)
{
    for (size_t length = 0;; length++) {
        io_text item = {list->data, length}, rest = io_text_after(*list, length);
        *separator = io_take_prefix(&rest, ",") ? "," : io_take_prefix(&rest, "..") ? ".." : "";
        if (**separator != '\0' || rest.length == 0) {
            *list = rest;
            return io_trim(item);
        }
    }
}

bool csv_check_positions(const io_reader *reader, const csv_plan *plan, const char *option,
                         io_text list, io_error *error)
{
    io_buffer positions = {0}; /* the list, with each position spelled so that it is no name */
    io_text name = {0}, position = {0};
    size_t named_column = 0;
    bool are_all_positions = true;
    for (io_text rest = list; rest.length > 0;) {
        const char *separator = NULL;
        io_text item = take_listed(&rest, &separator);
        size_t count = 0, placed = column_at(plan, item);
        size_t named = placed != CSV_NO_COLUMN ? match_by_name(plan, item, &count) : placed;
        if (named != placed && count == 0)
            position = item;
        if (named != placed && count > 0) {
            name = item;
            named_column = named;
        }
        are_all_positions &= placed != CSV_NO_COLUMN && !plan->columns[placed].is_reserved;
        io_word word =
            placed != CSV_NO_COLUMN ? csv_spell_column(plan, placed) : io_shell_word(item);
        io_buffer_print(&positions, "%s%s", word.string, separator);
    }
    bool is_mixed = name.data && position.data;
    if (is_mixed)
        io_fail(error, IO_FAULT_USAGE,
                "%s: in '%s', %s is the name of column %zu of %s, but %s can only be a position; "
                "give %s %s for positions, or else only names, of %s",
                option, io_excerpt_of(list).string, io_excerpt_of(name).string, named_column + 1,
                reader->info.name, io_excerpt_of(position).string, option,
                io_buffer_string(&positions), csv_list_names(plan, false).string);
    else if (name.data && are_all_positions)
        io_note(reader, "%s is taken as the name of column %zu; give %s %s for positions",
                io_excerpt_of(name).string, named_column + 1, option, io_buffer_string(&positions));
    io_buffer_free(&positions);
    return !is_mixed;
}

static bool find_range(const io_reader *reader, const csv_plan *plan, io_text item, size_t ends[2],
                       io_error *error)
{
    size_t count = 0;
    csv_match_column(plan, io_trim(item), &count);
    const char *dots = count == 0 ? memmem(item.data, item.length, "..", 2) : NULL;
    io_text first = dots ? io_text_between(item.data, dots) : item;
    io_text last = dots ? io_text_after(item, first.length + 2) : item;
    const char *option = io_columns_option(&reader->options);
    return csv_find_column(reader, plan, first, option, &ends[0], error) &&
           csv_find_column(reader, plan, last, option, &ends[1], error);
}

bool csv_find_columns(const io_reader *reader, const csv_plan *plan, io_buffer *chosen,
                      io_error *error)
{
    bool *is_chosen = calloc(plan->column_count, sizeof *is_chosen);
    bool done = is_chosen || io_fail_memory(error);
    for (io_text list = io_text_of(reader->options.columns); is_chosen && done && list.data;) {
        size_t ends[2] = {0};
        done = find_range(reader, plan, io_take_until(&list, ','), ends, error);
        for (size_t i = ends[0]; done; i = ends[0] < ends[1] ? i + 1 : i - 1) {
            done = !is_chosen[i] || io_fail(error, IO_FAULT_USAGE, "%s names '%s' twice",
                                            io_columns_option(&reader->options),
                                            io_excerpt_of(plan->columns[i].name).string);
            is_chosen[i] = true;
            io_buffer_append(chosen, &i, sizeof i);
            if (i == ends[1])
                break;
        }
    }
    free(is_chosen);
    return done && (!chosen->failed || io_fail_memory(error));
}

void csv_list_spare_numbers(const csv_plan *plan, io_buffer *list)
{
    for (size_t i = 0; i < plan->column_count; i++)
        if (csv_is_spare_number(plan, i))
            io_buffer_append(list, &i, sizeof i);
}

bool csv_make_elements(csv_plan *plan, io_buffer *list, bool done, io_error *error)
{
    done = done && (!list->failed || io_fail_memory(error));
    for (size_t i = 0; done && i < csv_count_indices(list); i++) {
        csv_column *column = &plan->columns[csv_index_at(list, i)];
        column->role = CSV_ELEMENT;
        column->slot = (int64_t)i;
    }
    io_buffer_free(list);
    return done;
}
