#include "io/csv/sample.h"

#include "io/csv/powers.h"
#include "io/numbers/list.h"

#include <stdlib.h>

/* Only this many cells of a line are classified: more would add time and no evidence. */
enum {
    MAX_EXAMINED_CELLS = 512
};

/* Whether a cell starts as a number does, and is not a date, a time or a phrase: 1O, 1..5, <0.5,
 * $5. */
static bool is_damaged_number(io_text text)
{
    static const char *const marks[] = {"[",      "[",      "(",      "{",      "<",      ">",
                                        "=",      "~",      "'",      "$",      "\u20ac", "\u00a3",
                                        "\u2248", "\u2264", "\u2265", "\u00b1", NULL};
    size_t length = text.length;
    for (const char *const *mark = marks; *mark; mark++)
        io_take_prefix(&text, *mark);
    bool is_marked = text.length < length;
    io_take_sign(&text);
    io_take_prefix(&text, ".");
    if (io_count_digits(text) == 0)
        return false;
    if (is_marked && io_is_letter(text.data[text.length - 1 - (text.length > 1)]))
        return false; /* the unit [1/s] */
    size_t letters = 0, dashes = 0, dots = 0;
    for (size_t i = 0; i < text.length; i++) {
        letters += io_is_letter(text.data[i]);
        dashes += text.data[i] == '-' || text.data[i] == '/';
        dots += text.data[i] == '.' && i + 1 < text.length && io_is_digit(text.data[i + 1]);
    }
    return letters < 3 && dashes < 2 && !io_text_has(text, ':') && (dots < 2 || text.length < 8);
}

csv_content csv_content_of(io_text cell, io_buffer *scratch)
{
    cell = io_trim(cell);
    if (cell.length == 0)
        return CSV_EMPTY;
    if (io_is_number(cell, scratch) || io_is_missing(cell))
        return CSV_NUMBER;
    /* A long list shows what it is in its first numbers. */
    const char *space = cell.length > 4096 ? memrchr(cell.data, ' ', 4096) : NULL;
    if (io_is_spaced_list(space ? io_text_between(cell.data, space) : cell, scratch))
        return CSV_LIST;
    return is_damaged_number(cell) ? CSV_DAMAGED_NUMBER : CSV_TEXT;
}

static bool has_cell(const csv_record *record, io_text name)
{
    for (size_t i = 0; i < record->width; i++) {
        io_text cell = io_trim(record->cells[i].text);
        if (io_texts_equal_any_case(cell, name) ||
            io_texts_equal_any_case(csv_without_unit(cell), name))
            return true;
    }
    return false;
}

/* Whether the record has the first name in --columns. A number there may be a position instead. */
static bool has_chosen_name(const io_options *options, const csv_record *record)
{
    for (io_text list = io_text_of(options->columns); list.data;) {
        io_text name = io_take_until(&list, io_has_one_number_a_row(options) ? '\0' : ',');
        const char *dots = memmem(name.data, name.length, "..", 2);
        name = io_trim(dots ? io_text_between(name.data, dots) : name);
        if (io_count_digits(name) < name.length)
            return has_cell(record, name);
    }
    return false;
}

static bool has_power_names(const csv_record *record, size_t number_count, bool is_first)
{
    io_text names[MAX_EXAMINED_CELLS];
    int64_t powers[MAX_EXAMINED_CELLS];
    size_t count = record->width < MAX_EXAMINED_CELLS ? record->width : MAX_EXAMINED_CELLS;
    size_t ones = 0;
    bool has_caret = false;
    for (size_t i = 0; i < count; i++) {
        names[i] = io_trim(record->cells[i].text);
        has_caret |= io_text_has(names[i], '^');
        ones += io_text_equals(names[i], "1");
        if (number_count == 0 && csv_names_a_list(names[i]))
            return true;
    }
    /* Rows of data may have labels such as A0 and A1. */
    if (number_count > 1 || (number_count > ones && !is_first) || number_count == count)
        return false;
    csv_powers found = csv_find_powers(names, count, powers);
    if (number_count == 0)
        return found.count > 1 || (found.count == 1 && !found.is_explicit) ||
               (found.doubt && count > 1);
    return (found.count > 1 && found.is_explicit) || found.count > 2 ||
           (found.doubt && count > 2 && has_caret);
}

/* The row of one term, such as x,1, has no two cells that name terms with variables in them. */
static bool has_term_names(const io_options *options, const csv_record *record,
                           const csv_line *line)
{
    size_t count = 0, ones = line->number == 1;
    for (size_t i = 0; i < record->width; i++) {
        io_term_key key = 0;
        ones |= io_text_equals(record->cells[i].text, "1");
        count += io_read_term_name(&options->variables, record->cells[i].text, &key) && key != 0;
    }
    return count > 1 && line->number_count <= ones;
}

static bool is_known(const io_options *options, const csv_record *record, const csv_line *line)
{
    if (options->columns)
        return has_chosen_name(options, record);
    if (options->variables.count > 0)
        return has_term_names(options, record, line);
    if (options->content == IO_POLYNOMIALS)
        return has_power_names(record, line->number_count, line->number == 1);
    return options->content == IO_POINTS && options->default_column && line->number_count == 0 &&
           has_cell(record, io_text_of(options->default_column));
}

/* Whole numbers in even steps, which fill a record but for words in front. */
typedef struct progression {
    size_t word_count, count; /* a count of 0 if the record is no such thing */
    long long first, step;
} progression;

static progression find_progression(const csv_record *record)
{
    progression found = {.step = 1};
    while (found.word_count < record->width &&
           io_count_digits(record->cells[found.word_count].text) == 0)
        found.word_count++;
    long long previous = 0;
    for (size_t i = found.word_count; i < record->width; i++, found.count++) {
        io_text digits = record->cells[i].text;
        long long number = io_take_whole_number(&digits);
        found.first = found.count == 0 ? number : found.first;
        found.step = found.count == 1 ? number - previous : found.step;
        if (number < 0 || digits.length > 0 || (found.count > 0 && number - previous != found.step))
            return (progression){0};
        previous = number;
    }
    return found;
}

static void classify_progression(csv_record *record, csv_line *line)
{
    progression run = find_progression(record);
    line->is_counting = run.count > 0 && run.word_count <= 1 && run.first == 0 && run.step == 1;
    bool has_caption = run.word_count > 0 && run.count > 1;
    for (size_t i = 0; has_caption && i < run.word_count; i++)
        has_caption = csv_content_of(record->cells[i].text, &record->scratch) != CSV_NUMBER;
    line->has_years = (has_caption || (run.word_count == 0 && run.count > 2)) &&
                      run.first >= 1900 && run.first <= 2100 && run.step != 0 &&
                      llabs(run.step) <= (run.count > 2 ? 10 : 1);
    line->has_periods = has_caption && run.first <= 1 && run.step == 1 &&
                        csv_names_an_identifier(record->cells[0].text);
}

static bool is_awkward(const csv_record *record, size_t index, csv_content content, char delimiter)
{
    const csv_cell *cell = &record->cells[index];
    io_text text = cell->text;
    if (cell->is_quoted || content == CSV_EMPTY)
        return false;
    if (delimiter == CSV_SPACES && index + 1 < record->width && !cell->needs_copy &&
        cell[1].start == cell->end + 1 && !cell[1].needs_copy && !cell[1].is_quoted) {
        /* 17 37/89 is one number if it stands alone, or the other gaps are wider. */
        io_text pair = {text.data, cell[1].end - cell->start};
        bool is_apart = (index == 0 || cell->start > cell[-1].end + 1) &&
                        (index + 2 == record->width || cell[2].start > cell[1].end + 1);
        io_take_sign(&pair);
        if (is_apart && io_mixed_number_length(pair) > 0)
            return true;
    }
    if (content == CSV_NUMBER)
        return false;
    if (csv_is_spaced(delimiter))
        return content == CSV_LIST || io_text_has(text, ',') || io_text_has(text, ';');
    char first = text.data[0], last = text.data[text.length - 1];
    return content == CSV_LIST || first == ',' || first == ';' || last == ',' || last == ';';
}

static bool is_terse(io_text cell, char delimiter)
{
    if (delimiter == CSV_SPACES)
        return cell.length <= 2 || csv_is_numbered(cell);
    return !io_text_has(csv_without_unit(cell), ' ');
}

bool csv_classify(const io_options *options, csv_record *record, const char *begin, char delimiter,
                  csv_line *line)
{
    *line = (csv_line){.begin = begin,
                       .end = record->end,
                       .number = line->number,
                       .line_count = record->line_count,
                       .count = record->count,
                       .width = record->width,
                       .is_all_numbers = true,
                       .is_words = record->width > 0,
                       .is_quoted = true};
    classify_progression(record, line);
    size_t terse_count = 0, examined = 0;
    for (; examined < record->width && examined < MAX_EXAMINED_CELLS; examined++) {
        io_text text = record->cells[examined].text;
        csv_content content = csv_content_of(text, &record->scratch);
        bool is_numeric = content == CSV_NUMBER || content == CSV_LIST;
        line->number_count += is_numeric;
        line->numeric_cells |= examined < 64 ? (uint64_t)is_numeric << examined : 0;
        line->is_all_numbers &= is_numeric || content == CSV_EMPTY;
        line->is_words &= content == CSV_TEXT || content == CSV_EMPTY;
        line->is_quoted &= record->cells[examined].is_quoted;
        line->is_awkward |= is_awkward(record, examined, content, delimiter);
        line->has_point |= is_numeric && io_text_has(text, '.');
        terse_count += is_terse(text, delimiter);
    }
    line->is_terse = delimiter == CSV_SPACES ? 2 * terse_count > examined : terse_count == examined;
    line->is_known = is_known(options, record, line);
    return !record->scratch.failed;
}

bool csv_take_sample(const io_options *options, io_text text, int64_t first_line, char delimiter,
                     csv_record *record, csv_sample *sample)
{
    const char *limit = text.data + text.length;
    sample->delimiter = delimiter;
    sample->count = 0;
    int64_t number = first_line;
    for (const char *at = text.data; at < limit && sample->count < CSV_SAMPLE_LINES;) {
        csv_outcome outcome = csv_split(at, limit, delimiter, record);
        if (outcome > CSV_COMMENT)
            return outcome != CSV_NO_MEMORY;
        if (outcome == CSV_RECORD && record->width > 0) {
            csv_line *line = &sample->lines[sample->count++];
            line->number = number;
            if (!csv_classify(options, record, at, delimiter, line))
                return false;
        }
        number += record->line_count;
        at = record->end;
    }
    return true;
}
