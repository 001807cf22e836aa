#include "io/csv/head.h"

#include "io/csv/pivot.h"
#include "io/csv/planner.h"
#include "io/csv/suspicions.h"
#include "io/csv/transpose.h"
#include "io/csv/units.h"
#include "io/csv/window.h"
#include "io/numbers/scalar.h"

#include <stdio.h>
#include <stdlib.h>

/* Settles what 1,234 and 1.234 mean in a file, from its other numbers. */

typedef struct evidence {
    bool decimal_point, decimal_comma; /* 0.5 or 0,5: it can mean nothing else */
    bool point_groups, comma_groups;   /* 1.234,5 or 1,234.5 */
    bool doubtful_point;               /* 1.234 */
    bool comma_in_label;               /* 0,5 in a column that is only copied */
} evidence;

static void examine(io_text word, io_buffer *scratch, evidence *found)
{
    scratch->length = 0;
    io_numeral numeral = io_spell_plainly(word, IO_OPEN_NOTATION, scratch);
    found->doubtful_point |= numeral.kind == IO_NUMERAL_AMBIGUOUS && numeral.decimal_mark == '.';
    if (numeral.kind != IO_NUMERAL_DECIMAL)
        return;
    found->decimal_point |= numeral.decimal_mark == '.';
    found->decimal_comma |= numeral.decimal_mark == ',';
    found->point_groups |= numeral.group_mark == '.';
    found->comma_groups |= numeral.group_mark == ',';
}

/* Labels raise doubt, and settle nothing: 1,2 may be a pair of indices there, and 1.2 a version. */
static void examine_record(const csv_plan *plan, csv_record *record, evidence *found)
{
    for (size_t i = 0; i < record->width; i++) {
        csv_role role = i < plan->column_count ? plan->columns[i].role : CSV_ELEMENT;
        io_text text = io_trim(record->cells[i].text);
        if (role == CSV_ELEMENT || plan->columns[i].extras != 0)
            examine(text, &record->scratch, found);
        if (role == CSV_LABEL && plan->delimiter != ',' && !found->comma_in_label) {
            evidence label = {0};
            examine(text, &record->scratch, &label);
            found->comma_in_label = label.decimal_comma;
        }
        while (role == CSV_ALL_ELEMENTS && plan->delimiter != ',' && text.data)
            examine(io_take_until(&text, ' '), &record->scratch, found);
    }
}

static evidence gather_evidence(const csv_plan *plan, io_text body, csv_record *record)
{
    evidence found = {0};
    const char *limit = body.data + body.length;
    size_t count = 0;
    for (const char *at = body.data; at < limit; at = record->end) {
        if (csv_split(at, limit, plan->delimiter, record) > CSV_COMMENT ||
            (++count > CSV_SAMPLE_LINES && (found.decimal_point || found.decimal_comma)))
            break;
        examine_record(plan, record, &found);
    }
    return found;
}

/* `decimal_mark` is that of the option, or 0. `body` is the rows of the sample. */
static io_notation csv_find_notation(const io_reader *reader, const csv_plan *plan,
                                     char decimal_mark, io_text body, csv_record *record)
{
    const io_notation point = {IO_MARK_DECIMAL, IO_MARK_GROUP};
    const io_notation comma = {IO_MARK_GROUP, IO_MARK_DECIMAL};
    const io_notation usual = {IO_MARK_DECIMAL, IO_MARK_UNKNOWN};
    if (decimal_mark)
        return decimal_mark == ',' ? comma : point;
    if (plan->delimiter != ';' && !io_text_has(body, plan->delimiter == ',' ? '"' : ','))
        return usual;
    evidence found = gather_evidence(plan, body, record);
    bool for_point = found.decimal_point || found.comma_groups;
    bool for_comma = found.decimal_comma || found.point_groups;
    if ((for_point && for_comma) ||
        (!for_point && !for_comma && found.doubtful_point && found.comma_in_label))
        return IO_OPEN_NOTATION;
    if (for_comma && plan->delimiter == CSV_ONE_COLUMN)
        io_note(reader,
                "each line is read as one number with a decimal comma; %sdelimiter comma "
                "reads two columns",
                io_dialect_prefix(&reader->options));
    if (for_comma)
        return found.point_groups ? comma : (io_notation){IO_MARK_UNKNOWN, IO_MARK_DECIMAL};
    if (!for_point && found.doubtful_point && plan->delimiter == ';')
        io_note(reader,
                "the point in numbers such as 1.234 is read as a decimal point; %sdecimal "
                "comma reads it as a thousands separator",
                io_dialect_prefix(&reader->options));
    return found.comma_groups ? point : usual;
}

/* What the steps share. */
typedef struct reading {
    csv_hints hints;
    int64_t line; /* of the start of `text` */
    io_text text;
    csv_structure structure;
    csv_record record;
} reading;

static io_excerpt show_line(const char *begin)
{
    return io_excerpt_of(io_trim(io_text_between(begin, csv_line_end(begin))));
}

static void note_titles(const io_reader *reader, const reading *file)
{
    const csv_structure *structure = &file->structure;
    if (structure->remark_count > 0)
        io_note(reader, "%lld line%s at the top taken for comments",
                (long long)structure->remark_count, structure->remark_count == 1 ? "" : "s");
    if (structure->title_count > 0)
        io_note(reader, "%zu line%s above the %s passed over as a title: '%s'",
                structure->title_count, structure->title_count == 1 ? "" : "s",
                structure->has_header ? "header" : "numbers",
                show_line(structure->sample.lines[0].begin).string);
}

static void pass_units(const io_reader *reader, const csv_head *head, reading *file)
{
    csv_structure *structure = &file->structure;
    for (; structure->has_header && structure->first_row + 1 < structure->sample.count;
         structure->first_row++) {
        const csv_line *row = &structure->sample.lines[structure->first_row];
        if (csv_split(row->begin, row->end, head->plan.delimiter, &file->record) != CSV_RECORD ||
            !csv_is_row_of_units(&head->plan, &file->record))
            return;
        io_note(reader, "%s is passed over as units: '%s'",
                csv_place_of(head, row->number, 0).string, show_line(row->begin).string);
        structure->body = row->end;
        structure->body_line = row->number + row->line_count;
    }
}

static bool read_axis(const io_reader *reader, bool *is_turned, io_error *error)
{
    int64_t axis = 1;
    const char *given = reader->options.axis;
    if (given && !io_parse_integer(io_text_of(given), -2, 1, &axis, error))
        return io_fail(error, IO_FAULT_USAGE,
                       "--axis: %s is a table; give 1 if each row is a polynomial, or 0 if each "
                       "column is",
                       reader->info.name);
    *is_turned = axis % 2 == 0 && reader->options.content == IO_POLYNOMIALS;
    return true;
}

/* A table that is rearranged is held whole. */
static bool read_whole_table(io_reader *reader, reading *file, io_error *error)
{
    if (!csv_next_lines(&reader->input, IO_MAX_LINE_BYTES, file->line, &file->text, error))
        return false;
    return (reader->input.at_end && file->text.length == io_input_text(&reader->input).length) ||
           io_fail(error, IO_FAULT_DATA,
                   "%s: it is larger than the limit of %d MiB for a table that does not have one "
                   "polynomial a row; save it so, or as .npy",
                   reader->info.name, IO_MAX_LINE_BYTES >> 20);
}

static bool turn(io_reader *reader, csv_head *head, reading *file, io_error *error)
{
    if (!read_whole_table(reader, file, error))
        return false;
    /* Names, and so --header, belong to the turned table; here, any header is one more column. */
    csv_hints hints = {file->hints.delimiter, file->hints.decimal_mark, CSV_HEADER_DETECT};
    if (!csv_find_structure(&(io_options){.content = IO_MATRIX}, hints, file->text, file->line,
                            &file->record, &file->structure))
        return io_fail_memory(error);
    note_titles(reader, file);
    bool done = csv_transpose(reader, &file->structure, file->text, &file->hints,
                              &head->turned_lines, error);
    file->line = 1;
    return done;
}

static bool find_structure(const io_reader *reader, reading *file, io_error *error)
{
    memset(&file->structure, 0, sizeof file->structure);
    return csv_find_structure(&reader->options, file->hints, file->text, file->line, &file->record,
                              &file->structure) ||
           io_fail_memory(error);
}

static bool find_terms(const io_options *options, reading *file, csv_term_layout *layout)
{
    return !options->terms &&
           csv_find_term_layout(&options->variables, &file->structure, &file->record, layout);
}

/* Does nothing to a table that has one polynomial a row, or that options say has. */
static bool gather_terms(io_reader *reader, csv_head *head, reading *file, io_error *error)
{
    const io_options *options = &reader->options;
    csv_term_layout layout;
    if (options->content != IO_POLYNOMIALS || options->axis ||
        file->hints.header == CSV_HEADER_NO || !find_terms(options, file, &layout))
        return true;
    if (options->columns) {
        io_note(reader, "each row seems to be one term, but is read as a whole polynomial; without "
                        "--columns, the terms are added up");
        return true;
    }
    /* Reading on moves the text, into which the structure and the layout point. */
    if (!read_whole_table(reader, file, error) || !find_structure(reader, file, error))
        return false;
    if (!find_terms(options, file, &layout))
        return true;
    if (!layout.header && layout.first_row > 0)
        note_titles(reader, file);
    if (!csv_pivot(reader, &file->structure.sample, &layout, file->text.data + file->text.length,
                   &file->hints, &head->pivoted_lines, error))
        return false;
    head->plan.has_places = true;
    file->line = 1;
    return csv_first_lines(&reader->input, file->line, &file->text, error) &&
           find_structure(reader, file, error);
}

/* statsmodels prints several tables of different widths, and terms with spaces in them. */
static bool is_printed_summary(io_text text)
{
    static const char heading[] = "  coef    std err  ";
    size_t length = text.length < 4096 ? text.length : 4096;
    return length > 0 && memmem(text.data, length, heading, strlen(heading)) != NULL;
}

static bool read_head(io_reader *reader, csv_head *head, reading *file, io_error *error)
{
    csv_structure *structure = &file->structure;
    bool is_turned = false;
    if (!read_axis(reader, &is_turned, error) ||
        !csv_begin_text(reader, &file->hints, &file->line, error) ||
        (is_turned && !turn(reader, head, file, error)) ||
        !csv_first_lines(&reader->input, file->line, &file->text, error))
        return false;
    if (io_trim(file->text).length == 0 && (!io_has_one_number_a_row(&reader->options) ||
                                            reader->options.columns || reader->options.key))
        return io_fail(error, IO_FAULT_DATA, "%s: it is empty, so it has no rows",
                       reader->info.name);
    if (!file->hints.delimiter && is_printed_summary(file->text))
        file->hints.delimiter = CSV_WIDE_SPACES;
    if (!find_structure(reader, file, error) || !gather_terms(reader, head, file, error) ||
        !(head->plan.has_places || csv_check_suspicions(reader, structure, &file->record, error)) ||
        !csv_make_plan(reader, structure, file->text, &file->record, &head->plan, error))
        return false;
    note_titles(reader, file);
    if (!head->plan.has_places)
        pass_units(reader, head, file);
    io_text body = io_text_between(structure->body, file->text.data + file->text.length);
    head->plan.notation =
        structure->lines != CSV_LINES_OF_CELLS && !file->hints.decimal_mark
            ? IO_PLAIN_NOTATION
            : csv_find_notation(reader, &head->plan, file->hints.decimal_mark, body, &file->record);
    reader->input.start += file->text.length - body.length;
    head->body_line = structure->body_line;
    return true;
}

bool csv_read_head(io_reader *reader, csv_head *head, io_error *error)
{
    reading *file = calloc(1, sizeof *file);
    if (!file)
        return io_fail_memory(error);
    bool done = read_head(reader, head, file, error);
    csv_free_record(&file->record);
    free(file);
    return done;
}

void csv_free_head(csv_head *head)
{
    csv_free_plan(&head->plan);
    io_buffer_free(&head->turned_lines);
    io_buffer_free(&head->pivoted_lines);
}

csv_place csv_place_of(const csv_head *head, int64_t line, size_t column)
{
    csv_place place;
    const int64_t *lines = (const int64_t *)head->turned_lines.data;
    size_t count = head->turned_lines.length / sizeof *lines;
    if (line >= 2 && (size_t)line - 2 < head->pivoted_lines.length / sizeof *lines)
        (void)snprintf(place.string, sizeof place.string, "the terms from line %lld on",
                       (long long)((const int64_t *)head->pivoted_lines.data)[line - 2]);
    else if (count > 0 && (column == 0 || column > count))
        (void)snprintf(place.string, sizeof place.string, "column %lld", (long long)line);
    else if (column == 0)
        (void)snprintf(place.string, sizeof place.string, "line %lld", (long long)line);
    else
        (void)snprintf(place.string, sizeof place.string, "line %lld, column %lld",
                       (long long)(count > 0 ? lines[column - 1] : line),
                       count > 0 ? (long long)line : (long long)column);
    return place;
}
