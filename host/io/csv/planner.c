#include "io/csv/planner.h"

#include "io/csv/coefficients.h"
#include "io/csv/columns.h"
#include "io/csv/filters.h"
#include "io/csv/names.h"
#include "io/csv/several_variables.h"

#include <stdio.h>
#include <stdlib.h>

static void note_point_column(const io_reader *reader, const csv_column *column, size_t index)
{
    io_note(reader, "the numbers are taken from column %zu%s%s%s; --column picks another",
            index + 1, column->is_named ? " (" : "",
            column->is_named ? io_excerpt_of(column->name).string : "",
            column->is_named ? ")" : "");
}

static bool choose_point_column(io_reader *reader, csv_plan *plan, size_t *chosen, io_error *error)
{
    const io_options *options = &reader->options;
    if (options->columns)
        return csv_find_column(reader, plan, io_text_of(options->columns), "--column", chosen,
                               error);
    size_t count = 0;
    if (options->default_column)
        *chosen = csv_match_column(plan, io_text_of(options->default_column), &count);
    if (count == 1)
        return true;
    count = 0;
    size_t named_count = 0, last_named = 0;
    bool has_rival = false; /* "12 mV" is more likely what was meant than the time beside it */
    for (size_t i = 0; i < plan->column_count; i++) {
        if (csv_is_spare_number(plan, i) && count++ == 0)
            *chosen = i;
        has_rival |= plan->columns[i].has_damage && !plan->columns[i].has_numbers;
        if ((plan->columns[i].is_named || !plan->has_header) && i != plan->key_column) {
            named_count++;
            last_named = i;
        }
    }
    if (named_count == 1)
        *chosen = last_named;
    else if (count == 1 && !has_rival)
        note_point_column(reader, &plan->columns[*chosen], *chosen);
    else if (plan->has_header)
        return io_fail(error, IO_FAULT_USAGE, "%s: pick one of the columns %s with --column",
                       reader->info.name, csv_list_names(plan, count > 1).string);
    else
        return io_fail(
            error, IO_FAULT_USAGE,
            "%s: it has %zu columns and no header; pick one by its position with --column%s",
            reader->info.name, plan->column_count,
            plan->delimiter == ',' && plan->column_count == 2
                ? ", or give --points-decimal comma if each line is one number"
                : "");
    return true;
}

static bool choose_points(io_reader *reader, csv_plan *plan, io_error *error)
{
    size_t chosen = 0;
    if (!choose_point_column(reader, plan, &chosen, error))
        return false;
    plan->columns[chosen].role = CSV_ELEMENT;
    reader->layout.width = 1;
    return true;
}

/* A matrix is read by position, so names of powers in its header must agree with that. */
static bool check_matrix_header(const io_reader *reader, const csv_plan *plan, size_t first,
                                io_error *error)
{
    bool agrees = true;
    for (size_t i = first; plan->has_header && i < plan->column_count; i++) {
        csv_name name = csv_read_name(plan->columns[i].name);
        if (name.kind == CSV_NAME_POWER || name.kind == CSV_NAME_CONSTANT ||
            (name.kind == CSV_NAME_INDEXED && name.number == 0))
            agrees &=
                name.number == (int64_t)(i - first) || io_text_equals(plan->columns[i].name, "1");
    }
    return agrees ||
           io_fail(error, IO_FAULT_USAGE,
                   "%s: the columns of a matrix are read in order, as powers 0, 1, 2, and the "
                   "header %s names others; list them in that order with --columns",
                   reader->info.name, csv_list_names(plan, false).string);
}

/* A matrix takes every column but the names of the rows, unless --columns lists them. */
static bool choose_matrix(io_reader *reader, csv_plan *plan, io_error *error)
{
    io_buffer chosen = {0};
    bool done = !reader->options.columns || csv_find_columns(reader, plan, &chosen, error);
    const csv_column *first = &plan->columns[0];
    bool has_row_names = plan->column_count > 1 && ((first->has_text && !first->has_numbers) ||
                                                    (plan->has_header && !first->is_named));
    done = done &&
           (reader->options.columns || check_matrix_header(reader, plan, has_row_names, error));
    for (size_t i = has_row_names; !reader->options.columns && i < plan->column_count; i++)
        io_buffer_append(&chosen, &i, sizeof i);
    reader->layout.width = (int64_t)csv_count_indices(&chosen);
    return csv_make_elements(plan, &chosen, done, error);
}

static bool find_extra(const io_reader *reader, const csv_plan *plan, const io_extra *extra,
                       size_t *found, io_error *error)
{
    size_t count = 0;
    *found = csv_match_column(plan, io_text_of(extra->name), &count);
    return (!extra->required_by && count <= 1) ||
           csv_find_column(reader, plan, io_text_of(extra->name),
                           extra->required_by ? extra->required_by : extra->name, found, error);
}

/* Finds the columns of the extras first, so that none is chosen as a row's element unasked. */
static bool reserve_extras(const io_reader *reader, csv_plan *plan, io_error *error)
{
    const io_extra *extras = reader->options.extras;
    for (int i = 0; i < IO_MAX_EXTRAS; i++) {
        size_t found = CSV_NO_COLUMN;
        if (extras[i].name && !find_extra(reader, plan, &extras[i], &found, error))
            return false;
        if (found != CSV_NO_COLUMN)
            plan->columns[found].is_reserved = true;
    }
    return true;
}

/* In an option that names two columns, as --piecewise does. */
static bool check_pairs(const io_reader *reader, const csv_plan *plan, io_error *error)
{
    const io_options *options = &reader->options;
    bool done = true;
    for (const io_extra *first = options->extras;
         done && first + 1 < options->extras + IO_MAX_EXTRAS; first++) {
        if (!first->required_by || !first[1].required_by ||
            strcmp(first->required_by, first[1].required_by) != 0)
            continue;
        char pair[256];
        (void)snprintf(pair, sizeof pair, "%s,%s", first->name, first[1].name);
        done = csv_check_positions(reader, plan, first->required_by, io_text_of(pair), error);
    }
    return done;
}

static bool choose_extra(io_reader *reader, csv_plan *plan, int index, io_error *error)
{
    const io_extra *extra = &reader->options.extras[index];
    size_t found = CSV_NO_COLUMN;
    if (!find_extra(reader, plan, extra, &found, error))
        return false;
    csv_column *column = found != CSV_NO_COLUMN ? &plan->columns[found] : NULL;
    bool is_free = column && column->role == CSV_LABEL && found != plan->key_column;
    if (!column || (!is_free && !extra->may_share))
        return !extra->required_by ||
               io_fail(error, IO_FAULT_USAGE, "%s: the column '%s' of %s already has another use",
                       extra->required_by, extra->name, reader->info.name);
    column->role = is_free ? CSV_EXTRA : column->role;
    column->extras |= UINT32_C(1) << index;
    plan->extra_columns[index] = found;
    plan->has_shared_column |= column->role != CSV_EXTRA;
    reader->layout.has_extra[index] = true;
    reader->layout.extra_is_f64[index] = extra->always_f64;
    return true;
}

/* The extras that need a column to themselves are placed before those that may share one. */
static bool choose_extras(io_reader *reader, csv_plan *plan, io_error *error)
{
    const io_extra *extras = reader->options.extras;
    for (int sharing = 0; sharing <= 1; sharing++)
        for (int i = 0; i < IO_MAX_EXTRAS; i++)
            if (extras[i].name && extras[i].may_share == sharing &&
                !choose_extra(reader, plan, i, error))
                return false;
    return true;
}

static bool find_key(const io_reader *reader, csv_plan *plan, io_error *error)
{
    plan->key_column = CSV_NO_COLUMN;
    return !reader->options.key || csv_find_column(reader, plan, io_text_of(reader->options.key),
                                                   "--key", &plan->key_column, error);
}

static bool list_labels(io_reader *reader, csv_plan *plan, io_error *error)
{
    plan->label_names = calloc(plan->column_count + 1, sizeof *plan->label_names);
    plan->label_columns = calloc(plan->column_count + 1, sizeof *plan->label_columns);
    if (!plan->label_names || !plan->label_columns)
        return io_fail_memory(error);
    for (size_t i = 0; i < plan->column_count; i++) {
        if (plan->columns[i].role != CSV_LABEL)
            continue;
        if (i == plan->key_column)
            reader->info.key_label = reader->layout.label_count;
        plan->label_columns[reader->layout.label_count] = i;
        plan->label_names[reader->layout.label_count++] = plan->columns[i].name.data;
    }
    reader->info.label_names = plan->label_names;
    return !reader->options.key || reader->info.key_label >= 0 ||
           io_fail(error, IO_FAULT_USAGE, "--key: the column '%s' of %s already has another use",
                   reader->options.key, reader->info.name);
}

/* A row may stop early where that can only mean that the rest is empty: what is left out is text,
 * or powers above all that are there. Under x^2,x,1 the row 1,2 may be x^2 + 2x or x + 2. */
static size_t count_least_cells(const csv_plan *plan, int64_t width)
{
    size_t least = plan->column_count;
    for (int64_t highest = width - 1; least > 1; least--) {
        const csv_column *last = &plan->columns[least - 1];
        bool is_highest = last->role == CSV_ELEMENT && plan->content == IO_POLYNOMIALS &&
                          last->slot == highest && highest > 0;
        if (last->extras != 0 || least - 1 == plan->key_column)
            break;
        if (!is_highest && (last->role != CSV_LABEL || last->has_numbers))
            break;
        highest -= is_highest;
    }
    return plan->has_open_end ? plan->column_count + 1 : least;
}

/* With spaces for delimiters, a name of two words makes every row look short. */
static void guard_spaced_rows(const csv_structure *structure, csv_plan *plan)
{
    bool has_full_row = false;
    for (size_t i = structure->first_row; i < structure->sample.count; i++)
        has_full_row |= structure->sample.lines[i].width >= plan->column_count;
    if (!has_full_row && plan->columns[0].role != CSV_ELEMENT)
        plan->least_cells = plan->column_count;
    plan->checks_alignment = structure->header.end == structure->body;
}

static size_t find_full_width(const csv_structure *structure)
{
    size_t width = 0;
    for (size_t i = structure->first_row; i < structure->sample.count; i++) {
        const csv_line *row = &structure->sample.lines[i];
        width = row->width == row->count && row->width > width ? row->width : width;
    }
    return width;
}

static bool may_repeat_header(const csv_plan *plan)
{
    for (size_t i = 0; i < plan->column_count; i++) {
        const csv_column *column = &plan->columns[i];
        if (column->is_named && column->role != CSV_LABEL && io_is_letter(column->name.data[0]))
            return column->role != CSV_ALL_ELEMENTS || column->name.length > 1;
    }
    return false;
}

static bool choose_elements(io_reader *reader, const csv_structure *structure, csv_plan *plan,
                            io_error *error)
{
    bool has_several = reader->options.variables.count > 0;
    if (plan->has_places)
        return true;
    for (size_t i = 0; plan->content == IO_POLYNOMIALS && !reader->options.columns &&
                       !reader->options.terms && i < plan->column_count;
         i++)
        if (csv_is_orthogonal_term(plan->columns[i].name))
            return csv_fail_orthogonal(reader, plan->columns[i].name, error);
    if (plan->content == IO_MATRIX)
        return choose_matrix(reader, plan, error);
    if (plan->content == IO_POINTS)
        return has_several ? csv_choose_coordinates(reader, plan, error)
                           : choose_points(reader, plan, error);
    return has_several ? csv_choose_terms(reader, plan, error)
                       : csv_choose_coefficients(reader, plan, structure->lines, error);
}

bool csv_make_plan(io_reader *reader, const csv_structure *structure, io_text text,
                   csv_record *record, csv_plan *plan, io_error *error)
{
    plan->content = reader->options.content;
    plan->empty_is_zero = plan->content == IO_POLYNOMIALS;
    plan->delimiter = structure->sample.delimiter;
    plan->has_header = structure->has_header;
    if (!csv_list_columns(reader, structure, text, record, plan, error))
        return false;
    plan->has_open_end = reader->layout.has_places = plan->has_places;
    plan->column_count -= plan->has_places; /* the last name stands over all the pairs */
    bool done = csv_read_filters(reader, plan, error) && find_key(reader, plan, error) &&
                check_pairs(reader, plan, error) && reserve_extras(reader, plan, error) &&
                (!reader->options.columns ||
                 csv_check_positions(reader, plan, io_columns_option(&reader->options),
                                     io_text_of(reader->options.columns), error)) &&
                choose_elements(reader, structure, plan, error);
    if (!done || !choose_extras(reader, plan, error) || !list_labels(reader, plan, error))
        return false;
    reader->layout.is_filtered = plan->filter_count > 0;
    plan->least_cells =
        count_least_cells(plan, reader->options.variables.count > 0 ? 0 : reader->layout.width);
    plan->full_width = find_full_width(structure);
    plan->may_repeat_header = may_repeat_header(plan);
    if (csv_is_spaced(plan->delimiter) && plan->has_header)
        guard_spaced_rows(structure, plan);
    return true;
}

void csv_free_plan(csv_plan *plan)
{
    free(plan->columns);
    free(plan->filters);
    free(plan->powers);
    free(plan->label_names);
    free(plan->label_columns);
    io_buffer_free(&plan->names);
}
