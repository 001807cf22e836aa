#include "io/csv/suspicions.h"

#include "io/csv/powers.h"
#include "io/numbers/numeral.h"

/* Whether the rows start with whole numbers in even steps, as a sweep from 0 may. */
static bool is_sweep(const csv_line *first, const csv_line *end)
{
    long long previous = 0, step = 0;
    for (const csv_line *row = first + 1; row < end; row++) {
        io_text rest = io_trim(io_text_between(row->begin, row->end));
        long long number = io_take_whole_number(&rest);
        step = row == first + 1 ? number : step;
        if (number < 0 || row->has_point || number - previous != step)
            return false;
        previous = number;
    }
    return end - first > 2;
}

/* pandas names columns 0,1,2 if they have no names, and writes every float with a point. */
static bool check_counting_row(const io_reader *reader, const csv_structure *structure,
                               io_error *error)
{
    const csv_sample *sample = &structure->sample;
    const char *prefix = io_dialect_prefix(&reader->options);
    if (structure->has_header && structure->header.has_years && !reader->options.dialect.header)
        io_note(reader,
                "line %lld is read as the names of the columns; if it is a row of numbers, give "
                "%sheader no",
                (long long)structure->header.number, prefix);
    if (structure->has_header || reader->options.dialect.header ||
        structure->first_row + 1 >= sample->count)
        return true;
    const csv_line *first = &sample->lines[structure->first_row];
    if ((first->has_years && !first[1].has_years) || (first->has_periods && !first->is_counting))
        io_note(reader, "line %lld is read as numbers; if they name the columns, give %sheader yes",
                (long long)first->number, prefix);
    bool is_like_pandas = first->is_counting && first->number_count > 1;
    for (size_t i = structure->first_row + 1; i < sample->count; i++)
        is_like_pandas &= sample->lines[i].has_point && sample->lines[i].count == first->count;
    if (is_like_pandas && first->number_count > 2)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: line %lld: 0,1,2,... may be the names of the columns or a row of "
                       "numbers; give %sheader yes or %sheader no",
                       reader->info.name, (long long)first->number, prefix, prefix);
    bool is_doubtful = reader->options.content == IO_POINTS
                           ? first->is_counting && first->is_all_numbers &&
                                 !is_sweep(first, sample->lines + sample->count)
                           : is_like_pandas || (first->is_counting && first->number_count > 2);
    if (is_doubtful)
        io_note(reader,
                "line %lld: %s is read as numbers; if it names the columns, give %sheader yes",
                (long long)first->number, first->number_count > 1 ? "0,1,..." : "0", prefix);
    return true;
}

static bool split_row(const csv_structure *structure, size_t row, csv_record *record)
{
    const csv_line *line = &structure->sample.lines[row];
    return csv_split(line->begin, line->end, structure->sample.delimiter, record) == CSV_RECORD;
}

/* What the first cells of the rows have in common. */
typedef struct first_column {
    size_t row_count;
    bool counts;       /* 0, 1, 2 or 1, 2, 3 */
    bool names_powers; /* c0, c1, c2 or x^2, x, 1, in any order */
    bool has_powers_out_of_order;
} first_column;

static first_column examine_first_column(const csv_structure *structure, csv_record *record)
{
    first_column found = {.counts = true};
    io_buffer copies = {0};
    io_text names[CSV_SAMPLE_LINES] = {0};
    int64_t powers[CSV_SAMPLE_LINES], start = 0;
    size_t word_count = 0;
    for (size_t row = structure->first_row; row < structure->sample.count; row++) {
        if (!split_row(structure, row, record))
            break;
        io_text cell = names[found.row_count] = io_trim(record->cells[0].text);
        io_buffer_append(&copies, cell.data, cell.length);
        int64_t number = io_take_whole_number(&cell);
        word_count += number < 0;
        start = found.row_count == 0 ? number == 1 : start;
        found.counts &= cell.length == 0 && number == start + (int64_t)found.row_count;
        found.row_count++;
    }
    for (size_t i = 0, at = 0; !copies.failed && i < found.row_count; at += names[i++].length)
        names[i].data = copies.data + at;
    csv_powers named = csv_find_powers(names, copies.failed ? 0 : found.row_count, powers);
    found.names_powers = word_count > 1 && named.count > 1 && 2 * named.count > found.row_count;
    for (size_t i = 0; found.names_powers && named.is_explicit && i < found.row_count; i++)
        found.has_powers_out_of_order |= powers[i] != (int64_t)i;
    io_buffer_free(&copies);
    return found;
}

static bool has_column_of_powers(const csv_structure *structure, csv_record *record)
{
    const csv_line *header = &structure->header;
    return structure->has_header && header->width >= 2 &&
           csv_split(header->begin, header->end, structure->header_delimiter, record) ==
               CSV_RECORD &&
           csv_names_the_power(record->cells[0].text) &&
           (header->width == 2 || record->cells[0].text.length > 1);
}

static bool check_orientation(const io_reader *reader, const csv_structure *structure,
                              first_column first, csv_record *record, io_error *error)
{
    bool is_plainly_rows =
        structure->has_header && structure->header.is_known && structure->header.width > 2;
    if (reader->options.axis || is_plainly_rows ||
        !(first.names_powers ||
          (first.counts && first.row_count > 1 && !structure->header.is_known &&
           has_column_of_powers(structure, record))))
        return true;
    return io_fail(error, IO_FAULT_USAGE,
                   "%s: its first column seems to name powers; give --axis 0 if each column is a "
                   "polynomial, or %s if each row is",
                   reader->info.name, structure->has_header ? "--columns and --order" : "--axis 1");
}

/* Whether cell i and the one before it could be the two parts of a number with a comma. */
static bool could_be_joined(const csv_record *record, size_t i)
{
    const csv_cell *cell = &record->cells[i];
    io_text before = cell[-1].text;
    io_take_sign(&before);
    return cell->start == cell[-1].end + 1 && !cell->is_quoted && !cell[-1].is_quoted &&
           before.length > 0 && io_count_digits(before) == before.length &&
           (before.length == 1 || before.data[0] != '0') && io_count_digits(cell->text) > 0;
}

/* Finds a comma that seems to stand inside a number: in 1,000.5 and 1,05, or in "1,5, 2,5", where
 * only every other comma has a space. Returns the cell after it, or 0. */
static size_t find_split_number(const csv_record *record)
{
    bool alternates = record->width >= 4 && record->width % 2 == 0;
    for (size_t i = 1; i < record->width; i++) {
        const csv_cell *cell = &record->cells[i];
        bool is_joinable = could_be_joined(record, i);
        if (is_joinable && cell->text.data[0] == '0' && io_count_digits(cell->text) > 1)
            return i;
        alternates &= i % 2 ? is_joinable : cell->start == cell[-1].end + 2;
    }
    return alternates;
}

/* Refuses a number that its own comma has split in two. Under a header its row has too many cells,
 * but without one it would pass for a polynomial of higher degree.
 */
static bool check_commas(const io_reader *reader, const csv_structure *structure,
                         csv_record *record, io_error *error)
{
    if (structure->sample.delimiter != ',' || reader->options.dialect.delimiter)
        return true;
    for (size_t row = structure->first_row; row < structure->sample.count; row++) {
        size_t cell = split_row(structure, row, record) ? find_split_number(record) : 0;
        if (cell > 0)
            return io_fail(error, IO_FAULT_DATA,
                           "%s: line %lld, column %zu: '%s,%s' may be one number; if so, put it "
                           "in quotes, and if not, give --delimiter comma",
                           reader->info.name, (long long)structure->sample.lines[row].number, cell,
                           io_excerpt_of(record->cells[cell - 1].text).string,
                           io_excerpt_of(record->cells[cell].text).string);
    }
    return true;
}

/* Whether an option gives columns another use than as coefficients. */
static bool names_other_columns(const io_options *options)
{
    bool names = options->key != NULL;
    for (int i = 0; i < IO_MAX_EXTRAS; i++)
        names |= options->extras[i].required_by != NULL;
    return names;
}

bool csv_check_suspicions(const io_reader *reader, const csv_structure *structure,
                          csv_record *record, io_error *error)
{
    const io_options *options = &reader->options;
    if (!check_counting_row(reader, structure, error))
        return false;
    if (options->content == IO_POINTS || options->variables.count > 0 ||
        structure->lines != CSV_LINES_OF_CELLS)
        return true;
    first_column first = examine_first_column(structure, record);
    if (options->content == IO_MATRIX)
        return !first.has_powers_out_of_order ||
               io_fail(error, IO_FAULT_DATA,
                       "%s: the rows of a matrix are read in order, as powers 0, 1, 2, and its "
                       "first column names others; put them in that order",
                       reader->info.name);
    if (options->columns)
        return true;
    if (!structure->has_header && first.counts && first.row_count > 2 &&
        !names_other_columns(options) && structure->sample.lines[structure->first_row].width > 1)
        io_note(reader,
                "column 1 counts the rows, and is read as a coefficient; if it is an "
                "index, give --columns 2..%zu",
                structure->sample.lines[structure->first_row].width);
    return check_orientation(reader, structure, first, record, error) &&
           (structure->has_header || check_commas(reader, structure, record, error));
}
