/* Each candidate delimiter gives a reading of the first lines, and the reading that explains them
 * best wins. Nothing here refuses a file: a wrong guess meets the strict reading of the rows. */
#include "io/csv/structure.h"

#include "io/csv/record.h"
#include "io/numbers/formula.h"
#include "io/numbers/list.h"

#include <stdlib.h>

/* Lines that are not rows of cells. */

static bool is_enclosed(const csv_cell *cell)
{
    io_text text = cell->text;
    return cell->is_quoted || text.data[0] == '[' || text.data[0] == '{' ||
           (text.data[0] == '(' && !io_text_has((io_text){text.data, text.length - 1}, ')') &&
            io_text_has(text, ','));
}

static csv_lines classify_line(const csv_cell *cell, bool is_first, io_buffer *scratch)
{
    io_text text = cell->text;
    bool is_list = io_text_has_any(text, ",;\t") || io_is_spaced_list(text, scratch);
    /* Without a sign, "1 x x^2" is a header. */
    bool is_text = !is_list && !cell->is_quoted && (!is_first || io_text_has_any(text, "+-=\xe2"));
    if ((!is_text && !is_enclosed(cell)) || (is_first && io_is_number(text, scratch)))
        return CSV_LINES_OF_CELLS;
    /* "Q2 - 2024" is a title, though it could be read as Q^2 - 2024. */
    if (is_first && !io_text_has_any(text, "=^") &&
        io_study_formula(text, scratch).spelling != IO_SPELLED_IN_LETTERS)
        return CSV_LINES_OF_CELLS;
    io_parser parser = {.type = HORNER_COMPLEX_F64, .notation = IO_PLAIN_NOTATION};
    io_buffer elements = {0};
    io_error ignored;
    bool is_polynomial = io_read_polynomial(&parser, text, true, true, &elements, &ignored)
                             ? !is_first || elements.length > io_element_size(&parser)
                             : parser.met_lower_power;
    io_buffer_free(&elements);
    io_free_parser(&parser);
    if (!is_polynomial)
        return CSV_LINES_OF_CELLS;
    return is_enclosed(cell) ? CSV_LINES_OF_LISTS : CSV_LINES_OF_TEXT;
}

/* The first two lines decide, since a title may be a formula. */
static csv_lines csv_classify_lines(io_text text, csv_record *record)
{
    const char *limit = text.data + text.length;
    csv_lines first = CSV_LINES_OF_CELLS;
    for (const char *at = text.data; at < limit; at = record->end) {
        if (csv_split(at, limit, CSV_ONE_COLUMN, record) > CSV_COMMENT)
            break;
        if (record->width == 0)
            continue;
        csv_lines kind =
            classify_line(record->cells, first == CSV_LINES_OF_CELLS, &record->scratch);
        if (kind == CSV_LINES_OF_CELLS || first != CSV_LINES_OF_CELLS)
            return kind == CSV_LINES_OF_LISTS || kind == CSV_LINES_OF_CELLS ? kind : first;
        first = kind;
    }
    return first;
}

static bool is_remark(io_text line)
{
    if (io_take_prefix(&line, "%%"))
        return true;
    return (io_take_prefix(&line, "%") || io_take_prefix(&line, "//") ||
            io_take_prefix(&line, "!")) &&
           (line.length == 0 || line.data[0] == ' ' || line.data[0] == '\t');
}

/* Removes the comments at the top that start with %, // or !, as those of MATLAB, C and Fortran
 * do, and advances `line`. Further down, such a start could be a label's. Returns their count. */
static int64_t csv_take_remarks(io_text *text, int64_t *line)
{
    const char *limit = text->data + text->length;
    int64_t count = 0, number = *line;
    for (const char *at = text->data; at < limit; at = csv_next_line(at), number++) {
        io_text next = io_trim(io_text_between(at, csv_line_end(at)));
        if (is_remark(next)) {
            *text = io_text_between(csv_next_line(at), limit);
            *line = number + 1;
            count++;
        } else if (next.length > 0) {
            break;
        }
    }
    return count;
}

#define NO_LINE SIZE_MAX

static bool is_pandas_header(const csv_line *line)
{
    return line->is_counting && line->is_all_numbers && !(line->numeric_cells & 1);
}

/* R leaves out the name of its row names and quotes the rest; pandas prints spaces there. */
static bool may_omit_row_names(const csv_line *header, char delimiter)
{
    return header->is_quoted || (csv_is_spaced(delimiter) && header->begin[0] == ' ');
}

static size_t find_known_header(const csv_sample *sample)
{
    size_t found = NO_LINE;
    for (size_t i = 0; i < sample->count; i++) {
        const csv_line *line = &sample->lines[i];
        /* A title may mention the names; a second header, or one of units, is no better. */
        bool replaces =
            found == NO_LINE || (sample->lines[found].width != line->width &&
                                 line->number_count <= sample->lines[found].number_count);
        if (line->is_known && replaces)
            found = i;
        else if (line->is_all_numbers || (found != NO_LINE && line->number_count > 0))
            break;
    }
    return found;
}

static bool has_earlier_twin(const csv_sample *sample, size_t index)
{
    const csv_line *row = &sample->lines[index];
    for (size_t i = 0; i < index; i++)
        if (sample->lines[i].width == row->width &&
            sample->lines[i].numeric_cells == row->numeric_cells && row->numeric_cells != 0)
            return true;
    return false;
}

/* Whether `above` is the header, and `line` a row of units or of bad data, rather than a title and
 * the header. */
static bool is_header_above(const csv_line *above, const csv_line *line)
{
    return above->is_words && above->width == line->width && above->end == line->begin &&
           (line->width > 1 || above->is_terse);
}

/* Years name the columns if a caption stands before them, and no row is like them. */
static bool is_header_of_years(const csv_sample *sample, size_t index)
{
    const csv_line *line = &sample->lines[index];
    bool holds = line->has_years && !(line->numeric_cells & 1) && index + 1 < sample->count;
    for (const csv_line *row = line + 1; holds && row < sample->lines + sample->count; row++)
        holds = !row->has_years && row->width <= line->width;
    return holds && (index == 0 || sample->lines[index - 1].width < line->width);
}

static size_t find_other_header(const csv_sample *sample, bool needs_rows)
{
    for (size_t i = 0; i < sample->count; i++) {
        const csv_line *line = &sample->lines[i];
        if ((is_pandas_header(line) && i + 1 < sample->count) || is_header_of_years(sample, i))
            return i;
        if (line->is_all_numbers)
            break;
        if (!line->is_words || (i + 1 < sample->count && line[1].number_count == 0))
            continue;
        size_t room = line->width + may_omit_row_names(line, sample->delimiter);
        if (i + 1 < sample->count && line[1].width > room && (line->width == 1 || !line->is_terse))
            continue;
        if (i + 1 < sample->count ? has_earlier_twin(sample, i + 1)
                                  : needs_rows && i > 0 && line[-1].number_count > 1)
            break;
        while (i > 0 && is_header_above(&sample->lines[i - 1], &sample->lines[i]))
            i--;
        return i;
    }
    return sample->count > 1 && sample->lines[0].is_words && sample->lines[1].number_count == 0 &&
                   sample->lines[0].width == sample->lines[1].width
               ? 0
               : NO_LINE;
}

static bool has_row_names(const csv_structure *structure)
{
    const csv_sample *sample = &structure->sample;
    const csv_line *header = &structure->header;
    bool holds =
        structure->first_row < sample->count && may_omit_row_names(header, sample->delimiter);
    size_t full_rows = 0;
    for (size_t i = structure->first_row; holds && i < sample->count; i++) {
        const csv_line *row = &sample->lines[i];
        holds = row->count == header->count + 1 && (!header->is_quoted || row->begin[0] == '"');
        full_rows += row->width == row->count;
    }
    return holds && full_rows > 0;
}

static void place_header(csv_structure *structure, csv_header_choice choice, io_content content)
{
    const csv_sample *sample = &structure->sample;
    size_t header = choice == CSV_HEADER_YES && sample->count > 0 ? 0 : NO_LINE;
    if (choice == CSV_HEADER_DETECT)
        header = find_known_header(sample);
    if (choice == CSV_HEADER_DETECT && header == NO_LINE)
        header = find_other_header(sample, content != IO_POINTS);
    structure->has_header = header != NO_LINE;
    structure->header_delimiter = sample->delimiter;
    structure->title_count = structure->has_header ? header : 0;
    structure->has_row_names = false;
    while (choice == CSV_HEADER_DETECT && !structure->has_header &&
           structure->title_count + 1 < sample->count &&
           sample->lines[structure->title_count].is_words)
        structure->title_count++;
    structure->first_row = structure->title_count + structure->has_header;
    if (structure->has_header) {
        structure->header = sample->lines[header];
        structure->has_row_names = has_row_names(structure);
    }
}

typedef struct tally {
    size_t good, bad; /* rows that speak for and against the delimiter */
    size_t split;     /* rows with numbers that it splits, however oddly */
    size_t too_wide, full;
} tally;

static tally count_rows(const csv_structure *structure)
{
    const csv_sample *sample = &structure->sample;
    size_t least = sample->delimiter == CSV_ONE_COLUMN ? 1 : 2;
    size_t width = structure->header.width + structure->has_row_names;
    tally rows = {0};
    for (size_t i = structure->first_row; i < sample->count; i++) {
        const csv_line *row = &sample->lines[i];
        bool is_split = row->width >= least && row->number_count > 0;
        rows.split += is_split;
        rows.good += is_split && !row->is_awkward;
        rows.bad += row->number_count == 0 || row->is_awkward;
        rows.too_wide += structure->has_header && row->width > width;
        rows.full += structure->has_header && row->count >= width;
    }
    return rows;
}

static int score(const io_options *options, csv_hints hints, const csv_structure *structure)
{
    tally rows = count_rows(structure);
    const csv_line *header = structure->has_header ? &structure->header : NULL;
    const char delimiter = structure->sample.delimiter;
    int points = rows.good > 0 && rows.good >= rows.bad;
    if (delimiter == CSV_ONE_COLUMN) {
        /* Under a title, 1,5 is more likely two coefficients than one. */
        bool is_wanted = io_has_one_number_a_row(options) || hints.decimal_mark == ',';
        if (header && header->is_known && options->content != IO_POINTS &&
            options->variables.count == 0)
            return 8;
        if (!is_wanted || rows.bad > rows.good)
            return 0;
    } else if (!header || header->width < 2) {
        bool splits_decimals = delimiter == ',' && hints.decimal_mark == ',' &&
                               structure->first_row < structure->sample.count &&
                               structure->sample.lines[structure->first_row].begin[0] != '"';
        return splits_decimals ? 0 : points;
    }
    if (!header)
        return points;
    bool fits = rows.split > 0 && 2 * rows.too_wide <= rows.split;
    bool fits_all = fits && rows.too_wide == 0;
    size_t row_count = structure->sample.count - structure->first_row;
    return points + 4 * (header->is_known && (rows.split > 0 || rows.bad == 0)) + 2 * fits +
           (fits_all && rows.full > 0) + (fits_all && rows.full == row_count);
}

/* For a file that no reading explains, the delimiter that will give the plainest message. */
static char guess_delimiter(io_text text)
{
    io_text line =
        io_text_between(text.data, text.length > 0 ? csv_line_end(text.data) : text.data);
    for (const char *delimiter = ",;\t"; *delimiter; delimiter++)
        if (io_text_has(line, *delimiter))
            return *delimiter;
    return ',';
}

static bool read_with(const io_options *options, csv_hints hints, io_text text, int64_t first_line,
                      csv_record *record, csv_structure *structure)
{
    if (!csv_take_sample(options, text, first_line, hints.delimiter, record, &structure->sample))
        return false;
    place_header(structure, hints.header, options->content);
    const csv_line *last =
        &structure->sample.lines[structure->first_row - (structure->first_row > 0)];
    structure->body = structure->first_row > 0 ? last->end : text.data;
    structure->body_line = structure->first_row > 0 ? last->number + last->line_count : first_line;
    return true;
}

/* A delimiter that never occurs scores nothing, and need not be tried. */
static bool may_split(io_text text, char delimiter)
{
    if (delimiter == CSV_WIDE_SPACES && !io_text_has(text, '\t'))
        return text.length > 0 && memmem(text.data, text.length, "  ", 2) != NULL;
    return delimiter == CSV_ONE_COLUMN || io_text_has(text, delimiter) ||
           (csv_is_spaced(delimiter) && io_text_has(text, '\t'));
}

static bool choose_delimiter(const io_options *options, csv_hints *hints, io_text text,
                             int64_t first_line, csv_record *record, csv_structure *structure)
{
    /* Of two that score the same, the one less likely to be inside a cell comes first. */
    static const char candidates[] = {'\t',          ';', '|', ',', CSV_SPACES, CSV_WIDE_SPACES,
                                      CSV_ONE_COLUMN};
    char best = guess_delimiter(text);
    int best_score = 0;
    for (size_t i = 0; i < sizeof candidates; i++) {
        if (!may_split(text, candidates[i]))
            continue;
        csv_hints trial = *hints;
        trial.delimiter = candidates[i];
        if (!read_with(options, trial, text, first_line, record, structure))
            return false;
        int points = score(options, trial, structure);
        if (points > best_score) {
            best = candidates[i];
            best_score = points;
        }
    }
    hints->delimiter = best;
    return true;
}

/* Tries one line, which is not a record of the file's own dialect, as the header. */
static bool try_loose_header(const io_options *options, const char *begin, int64_t number,
                             bool is_last, csv_record *record, csv_structure *structure)
{
    const csv_sample *sample = &structure->sample;
    const char delimiters[] = {sample->delimiter, ',', ';', '\t', CSV_SPACES};
    const char *end = csv_next_line(begin);
    size_t width = 0;
    for (size_t i = structure->first_row; i < sample->count; i++)
        width = sample->lines[i].width > width ? sample->lines[i].width : width;
    for (size_t i = 0; i < sizeof delimiters; i++) {
        csv_line line = {.number = number};
        if (csv_split(begin, end, delimiters[i], record) != CSV_RECORD ||
            !csv_classify(options, record, begin, delimiters[i], &line))
            continue;
        bool has_names =
            line.is_terse || (options->content == IO_POINTS && delimiters[i] == CSV_SPACES);
        bool fits =
            line.is_known
                ? line.width == width || (line.width > 1 && line.is_terse && !line.is_awkward)
                : is_last && line.is_words && has_names && width > 1 && line.width == width;
        if (fits) {
            structure->has_header = true;
            structure->header = line;
            structure->header_delimiter = delimiters[i];
            return true;
        }
    }
    return false;
}

/* Passes over "# " and over a lead-in such as "columns: ". */
static const char *start_of_names(const char *at, bool after_lead_in)
{
    while (*at == ' ' || *at == '\t')
        at++;
    while (*at == '#' || *at == '%' || *at == '/' || *at == '!')
        at++;
    const char *word_end = at + strspn(at, " ");
    while (io_is_letter(*word_end))
        word_end++;
    return after_lead_in && *word_end == ':' ? word_end + 1 : at;
}

/* numpy.savetxt puts the header behind a #, with whatever separators the user typed. */
static void find_loose_header(const io_options *options, io_text text, int64_t first_line,
                              csv_record *record, csv_structure *structure)
{
    enum {
        MOST = 32
    };
    const char *lines[MOST];
    int64_t numbers[MOST], number = first_line;
    size_t count = 0;
    const char *first_row = structure->sample.lines[structure->first_row].begin;
    for (const char *at = text.data; at < first_row; at = csv_next_line(at), number++) {
        if (io_trim(io_text_between(start_of_names(at, false), csv_line_end(at))).length > 0) {
            lines[count % MOST] = at;
            numbers[count++ % MOST] = number;
        }
    }
    for (size_t back = 1; back <= count && back <= MOST; back++) {
        size_t i = (count - back) % MOST;
        if (try_loose_header(options, start_of_names(lines[i], true), numbers[i], back == 1, record,
                             structure)) {
            structure->title_count -=
                structure->title_count > 0 &&
                structure->sample.lines[structure->title_count - 1].number == numbers[i];
            structure->body = first_row;
            structure->body_line = structure->sample.lines[structure->first_row].number;
            return;
        }
    }
}

bool csv_find_structure(const io_options *options, csv_hints hints, io_text text,
                        int64_t first_line, csv_record *record, csv_structure *structure)
{
    io_text table = text;
    int64_t table_line = first_line;
    if (hints.header == CSV_HEADER_DETECT)
        structure->remark_count = csv_take_remarks(&table, &table_line);
    if (options->content == IO_POLYNOMIALS && !options->columns && !hints.delimiter &&
        options->variables.count == 0 && hints.header != CSV_HEADER_YES)
        structure->lines = csv_classify_lines(table, record);
    if (structure->lines != CSV_LINES_OF_CELLS)
        return read_with(options, (csv_hints){CSV_ONE_COLUMN, 0, CSV_HEADER_NO}, table, table_line,
                         record, structure);
    if (!hints.delimiter &&
        !choose_delimiter(options, &hints, table, table_line, record, structure))
        return false;
    if (!read_with(options, hints, table, table_line, record, structure))
        return false;
    io_text body = io_text_between(structure->body, text.data + text.length);
    /* If a comma turns up later, it is safer refused as a second column than taken as a decimal. */
    if (hints.delimiter == CSV_ONE_COLUMN && hints.decimal_mark != ',' && !io_text_has(body, ','))
        structure->sample.delimiter = ',';
    if (hints.header == CSV_HEADER_DETECT && !structure->has_header &&
        structure->first_row < structure->sample.count)
        find_loose_header(options, text, first_line, record, structure);
    return true;
}
