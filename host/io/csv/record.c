#include "io/csv/record.h"

#include "io/numbers/numeral.h"
#include "io/numbers/parse.h"

static bool is_padding(char c, char delimiter)
{
    return c == ' ' || (c == '\t' && delimiter != '\t');
}

static const char *skip_padding(const char *at, char delimiter)
{
    while (is_padding(*at, delimiter))
        at++;
    return at;
}

static bool ends_cell(const char *at, char delimiter)
{
    if (delimiter == CSV_WIDE_SPACES)
        return csv_is_line_break(*at) || *at == '\t' ||
               (*at == ' ' && is_padding(at[1], delimiter));
    return *at == delimiter || csv_is_line_break(*at) || (*at == '\t' && delimiter == CSV_SPACES);
}

/* A spreadsheet's error values start with # too, in every language: #DIV/0!, #WERT!, #NV, and
 * ##### for a column that is too narrow. They are data, and bad data. */
static bool is_error_value(const char *begin, char delimiter)
{
    static const char *const missing[] = {"#N/A", "#NV", "#N/D", "#N/B", "#I/T", "#SAKNAS", NULL};
    const char *end = begin;
    bool has_lower_case = false, is_hashes = true;
    for (; *end != delimiter && (unsigned char)*end > ' '; end++) {
        has_lower_case |= *end >= 'a' && *end <= 'z';
        is_hashes &= *end == '#';
    }
    io_text word = io_text_between(begin, end);
    if (has_lower_case || word.length < 3)
        return false;
    if (is_hashes)
        return *end == delimiter && !csv_is_spaced(delimiter) && delimiter != CSV_ONE_COLUMN;
    return io_text_is_one_of(word, missing) ||
           (begin[1] != '!' && (end[-1] == '!' || end[-1] == '?'));
}

static bool is_word(const char *line)
{
    while (io_is_letter(*line))
        line++;
    return csv_is_line_break(*line);
}

/* A table copied from Markdown may bring its fences. */
static bool starts_comment(const char *at, char delimiter)
{
    if (at[0] == '`' && at[1] == '`' && at[2] == '`')
        return is_word(at + 3);
    return *at == '#' && !is_error_value(at, delimiter);
}

/* Scans the quoted cell at `*at`. If it is not one after all (5" pipe), leaves `*at` alone. */
static csv_outcome scan_quoted(const char **at, const char *limit, char delimiter, csv_cell *cell,
                               int64_t *line_count)
{
    int64_t lines = 0;
    bool needs_copy = false;
    const char *end = *at + 1;
    for (; end < limit && (*end != '"' || end[1] == '"'); end++) {
        needs_copy |= *end == '"' || (unsigned char)*end >= 0x80;
        lines += *end == '\n' || (*end == '\r' && end[1] != '\n');
        end += *end == '"';
    }
    if (end >= limit)
        return CSV_OPEN_QUOTE;
    const char *next = csv_is_spaced(delimiter) ? end + 1 : skip_padding(end + 1, delimiter);
    if (!ends_cell(next, (char)(csv_is_spaced(delimiter) ? CSV_SPACES : delimiter)))
        return lines > 0 ? CSV_STRAY_QUOTE : CSV_RECORD;
    cell->text = io_text_between(*at + 1, end);
    cell->is_quoted = true;
    cell->needs_copy = needs_copy;
    *line_count += lines;
    *at = next;
    return CSV_RECORD;
}

/* Returns the end of the cell, which is the end of the line if a comment follows a number. */
static const char *scan_plain(const char *begin, char delimiter, csv_cell *cell, io_buffer *scratch)
{
    const char *at = begin;
    bool may_have_comment = true;
    for (; !ends_cell(at, delimiter); at++) {
        cell->needs_copy |= (unsigned char)*at >= 0x80;
        if (*at != '#' || !may_have_comment || at == begin || at[-1] != ' ' || at[1] != ' ')
            continue;
        may_have_comment = false;
        if (io_is_number(io_text_between(begin, at), scratch)) {
            cell->text = io_trim(io_text_between(begin, at));
            return csv_line_end(at);
        }
    }
    cell->text = io_text_between(begin, at);
    if (!cell->needs_copy)
        cell->text = io_trim(cell->text);
    return at;
}

/* Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9f. The five unassigned bytes map to
 * themselves. */
static char *put_windows_1252(char *out, unsigned char byte)
{
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    unsigned code = byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
    if (code >= 0x800) {
        *out++ = (char)(0xe0 | code >> 12);
        *out++ = (char)(0x80 | (code >> 6 & 0x3f));
    } else {
        *out++ = (char)(0xc0 | code >> 6);
    }
    *out++ = (char)(0x80 | (code & 0x3f));
    return out;
}

/* Undoes doubled quotes and repairs the encoding, one character at a time, so that no look-ahead is
 * needed: accented text in Windows-1252 is as good as never valid UTF-8. */
static char *copy_cell(csv_cell *cell, char *out, bool *was_repaired)
{
    const char *start = out;
    for (size_t i = 0; i < cell->text.length;) {
        io_text rest = io_text_after(cell->text, i);
        size_t length = io_character_length(rest);
        if (length == 0) {
            out = put_windows_1252(out, (unsigned char)rest.data[0]);
            *was_repaired = true;
            i++;
        } else {
            memcpy(out, rest.data, length);
            out += length;
            i += length + (cell->is_quoted && rest.data[0] == '"');
        }
    }
    cell->text = io_text_between(start, out);
    if (!cell->is_quoted)
        cell->text = io_trim(cell->text);
    return out;
}

static csv_outcome finish(csv_record *record, size_t bytes_to_copy)
{
    record->cells = (csv_cell *)record->list.data;
    char *out = bytes_to_copy > 0 ? io_buffer_reserve(&record->copies, 3 * bytes_to_copy) : NULL;
    if (bytes_to_copy > 0 && !out)
        return CSV_NO_MEMORY;
    for (size_t i = 0; i < record->count; i++) {
        if (out && record->cells[i].needs_copy)
            out = copy_cell(&record->cells[i], out, &record->was_repaired);
        if (record->cells[i].text.length > 0)
            record->width = i + 1;
    }
    /* A lone "" is how a missing value is told from an empty line. */
    bool is_missing = record->count == 1 && record->cells[0].is_quoted;
    return record->width > 0 || is_missing ? CSV_RECORD : CSV_BLANK;
}

/* Moves from the end of a cell to the start of the next; false at the end of the record. */
static bool find_next_cell(const char **at, char delimiter)
{
    if (!csv_is_spaced(delimiter)) {
        if (csv_is_line_break(**at))
            return false;
        *at = skip_padding(*at + 1, delimiter);
        return true;
    }
    *at = skip_padding(*at, delimiter);
    return !csv_is_line_break(**at) && !((*at)[0] == '#' && (*at)[1] == ' ');
}

csv_outcome csv_split(const char *begin, const char *limit, char delimiter, csv_record *record)
{
    record->count = record->width = record->list.length = 0;
    record->line_count = 1;
    record->was_repaired = false;
    const char *at = skip_padding(begin, delimiter);
    if (starts_comment(at, delimiter)) {
        record->end = csv_next_line(at);
        return CSV_COMMENT;
    }
    size_t bytes_to_copy = 0;
    do {
        csv_cell *cell = io_buffer_extend(&record->list, sizeof *cell);
        if (!cell || ++record->count > CSV_MAX_CELLS)
            return cell ? CSV_TOO_WIDE : CSV_NO_MEMORY;
        *cell = (csv_cell){.start = (uint32_t)(at - begin)};
        csv_outcome outcome =
            *at == '"' ? scan_quoted(&at, limit, delimiter, cell, &record->line_count) : CSV_RECORD;
        if (outcome != CSV_RECORD)
            return outcome;
        if (!cell->is_quoted)
            at = scan_plain(at, delimiter, cell, &record->scratch);
        cell->end = (uint32_t)(at - begin);
        bytes_to_copy += cell->needs_copy ? cell->text.length : 0;
    } while (find_next_cell(&at, delimiter));
    record->end = csv_next_line(at);
    return finish(record, bytes_to_copy);
}

bool csv_fail_split(csv_outcome outcome, io_error *error)
{
    if (outcome == CSV_TOO_WIDE)
        return io_fail_degree(error);
    return outcome == CSV_NO_MEMORY
               ? io_fail_memory(error)
               : io_fail(error, IO_FAULT_DATA, "the quote that opens a cell is never closed");
}

bool csv_is_row_like(io_text comment, char delimiter)
{
    comment = io_trim(comment);
    return comment.length > 1 && comment.data[1] != ' ' && comment.data[1] != '#' &&
           io_text_has(comment, (char)(csv_is_spaced(delimiter) ? ' ' : delimiter));
}

void csv_free_record(csv_record *record)
{
    io_buffer_free(&record->list);
    io_buffer_free(&record->copies);
    io_buffer_free(&record->scratch);
}

static bool is_formula(io_text text)
{
    if (text.length == 0 || (unsigned char)text.data[0] > '@' || io_is_digit(text.data[0]))
        return false;
    if (text.data[0] == '\t' || text.data[0] == '\r')
        return true;
    text = io_trim(text);
    if (text.length == 0 || text.data[0] == '=' || text.data[0] == '@')
        return text.length > 0;
    if (text.length == 1 || (text.data[0] != '+' && text.data[0] != '-'))
        return false;
    io_buffer plain = {0};
    io_numeral_kind kind = io_spell_plainly(text, IO_OPEN_NOTATION, &plain).kind;
    io_buffer_free(&plain);
    return kind == IO_NUMERAL_NONE;
}

/* Besides what CSV demands: what a reader would trim, or take for a comment or another separator.
 */
static bool needs_quotes(io_text text)
{
    static const bool is_special[256] = {[','] = true, ['"'] = true,  ['\n'] = true, ['\r'] = true,
                                         [';'] = true, ['\t'] = true, ['#'] = true};
    bool found = text.length > 0 && (text.data[0] == ' ' || text.data[text.length - 1] == ' ');
    for (size_t i = 0; i < text.length; i++)
        found |= is_special[(unsigned char)text.data[i]];
    return found;
}

void csv_put_text(io_buffer *out, io_text text, bool guard)
{
    bool quoted = needs_quotes(text);
    char *at = io_buffer_reserve(out, (quoted ? 2 : 1) * text.length + 3);
    if (!at || text.length == 0)
        return;
    if (quoted)
        *at++ = '"';
    if (guard && is_formula(text))
        *at++ = '\'';
    if (quoted) {
        for (size_t i = 0; i < text.length; i++) {
            *at++ = text.data[i];
            if (text.data[i] == '"')
                *at++ = '"';
        }
        *at++ = '"';
    } else {
        memcpy(at, text.data, text.length);
        at += text.length;
    }
    out->length = (size_t)(at - out->data);
}
