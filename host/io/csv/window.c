#include "io/csv/window.h"

#include "io/csv/record.h"
#include "io/file.h"
#include "io/input.h"
#include "io/numbers/scalar.h"

#include <stdio.h>

/* The limits on one line, checked before memory is spent on it. */

enum {
    PIECE_BYTES = 1 << 16
};

typedef struct line_counts {
    size_t length;
    size_t commas, semicolons, gaps; /* a gap is the start of a run of spaces and tabs */
    bool has_ended;
} line_counts;

static size_t length_before(io_text text, char c)
{
    const char *found = memchr(text.data, c, text.length);
    return found ? (size_t)(found - text.data) : text.length;
}

static void count_piece(io_text piece, line_counts *line)
{
    size_t length = length_before((io_text){piece.data, length_before(piece, '\n')}, '\r');
    line->has_ended = length < piece.length;
    line->length += length;
    /* Counts of one byte let the compiler take a vector of bytes at a time. */
    for (size_t start = 1; start < length; start += 240) {
        size_t end = length - start < 240 ? length : start + 240;
        uint8_t commas = 0, semicolons = 0, gaps = 0;
        for (size_t i = start; i < end; i++) {
            unsigned char c = (unsigned char)piece.data[i],
                          before = (unsigned char)piece.data[i - 1];
            commas += c == ',';
            semicolons += c == ';';
            gaps += (c <= ' ') & (before > ' ');
        }
        line->commas += commas;
        line->semicolons += semicolons;
        line->gaps += gaps;
    }
}

static bool is_too_wide(const line_counts *line)
{
    return line->commas > CSV_MAX_CELLS || line->semicolons > CSV_MAX_CELLS ||
           line->gaps > CSV_MAX_CELLS;
}

/* Fails if the line that starts the input's unused bytes is too long, or has more numbers than any
 * polynomial may. Looks ahead in a file; in a pipe, it sees only what has been read. */
static bool csv_check_long_line(const io_input *input, int64_t line, io_error *error)
{
    line_counts found = {0};
    count_piece(io_input_text(input), &found);
    char piece[PIECE_BYTES];
    for (int64_t offset = input->offset;
         io_input_is_seekable(input) && !input->encoding && !found.has_ended &&
         found.length < IO_MAX_LINE_BYTES && !is_too_wide(&found);
         offset += PIECE_BYTES) {
        int64_t count = io_read_bytes(input->file.descriptor, offset, piece, sizeof piece);
        if (count <= 0)
            break; /* an error is met again when the line is read */
        count_piece((io_text){piece, (size_t)count}, &found);
    }
    if (is_too_wide(&found))
        return io_fail(error, IO_FAULT_DATA, "%s: line %lld: the degree is beyond the limit of %d",
                       input->file.name, (long long)line, IO_MAX_DEGREE);
    return found.length < IO_MAX_LINE_BYTES ||
           io_fail(error, IO_FAULT_DATA, "%s: line %lld: it is longer than the limit of %d MiB",
                   input->file.name, (long long)line, IO_MAX_LINE_BYTES >> 20);
}

/* The length of the whole lines at the start. A CR at the very end may be half of a CR LF. */
static size_t whole_lines_length(io_text text)
{
    size_t length = text.length - (text.length > 0 && text.data[text.length - 1] == '\r');
    while (length > 0 && !csv_is_line_break(text.data[length - 1]))
        length--;
    return length;
}

bool csv_next_lines(io_input *input, size_t bytes, int64_t line, io_text *lines, io_error *error)
{
    const size_t most = IO_MAX_LINE_BYTES + 2; /* with a CR LF */
    for (;; bytes *= 2) {
        bytes = bytes < most ? bytes : most;
        if (!io_input_fill(input, bytes + 1, error))
            return false;
        *lines = io_input_text(input);
        if (lines->length <= bytes) {
            if (lines->length > 0 && !csv_is_line_break(lines->data[lines->length - 1]))
                input->window.data[input->window.length++] = '\n';
            *lines = io_input_text(input);
            return true;
        }
        lines->length = whole_lines_length((io_text){lines->data, bytes});
        if (lines->length > 0)
            return true;
        if (!csv_check_long_line(input, line, error))
            return false;
    }
}

static bool has_enough_lines(io_text lines)
{
    int count = 0;
    for (const char *at = lines.data; at < lines.data + lines.length && count < 2;
         at = csv_next_line(at)) {
        io_text line = io_trim(io_text_between(at, csv_line_end(at)));
        count += line.length > 0 && line.data[0] != '#';
    }
    return count == 2;
}

static bool check_next_line(const io_input *input, io_text lines, int64_t line, io_error *error)
{
    for (const char *at = lines.data; at < lines.data + lines.length; at = csv_next_line(at))
        line++;
    io_input ahead = *input;
    ahead.start += lines.length;
    return csv_check_long_line(&ahead, line, error);
}

bool csv_first_lines(io_input *input, int64_t line, io_text *lines, io_error *error)
{
    for (size_t bytes = CSV_SAMPLE_BYTES;; bytes *= 4) {
        if (!csv_next_lines(input, bytes, line, lines, error))
            return false;
        bool is_all = input->at_end && lines->length == io_input_text(input).length;
        if (is_all || bytes >= IO_MAX_LINE_BYTES || has_enough_lines(*lines))
            return true;
        if (!check_next_line(input, *lines, line, error))
            return false;
    }
}

static bool starts_with(io_text text, const char *bytes, size_t length)
{
    return text.length >= length && memcmp(text.data, bytes, length) == 0;
}

static const char *name_other_format(io_text start)
{
    if (starts_with(start, "PK\3\4", 4))
        return "a zip archive, such as .xlsx or .npz; save it as CSV or .npy";
    if (starts_with(start, "\xd0\xcf\x11\xe0", 4))
        return "an Excel workbook; save it as CSV";
    if (starts_with(start, "\x89HDF", 4) || starts_with(start, "MATLAB 5.0 MAT", 14) ||
        starts_with(start, "PAR1\x15", 5))
        return "an HDF5, MATLAB or Parquet file; save its numbers as CSV or .npy";
    if (starts_with(start, "\x1f\x8b", 2) || starts_with(start, "\3757zXZ", 5) ||
        (starts_with(start, "BZh", 3) && memmem(start.data, start.length, "1AY&SY", 6)) ||
        starts_with(start, "\x28\xb5\x2f\xfd", 4))
        return "compressed, and not just once with gzip; decompress it into a pipe and give - as "
               "the file";
    return NULL;
}

/* Tells UTF-16 or UTF-32 by its byte-order mark or, since numbers are ASCII, by where the zero
 * bytes are. */
static const char *detect_wide_encoding(io_text start)
{
    if (starts_with(start, "\xff\xfe\0\0", 4) || starts_with(start, "\0\0\xfe\xff", 4))
        return start.data[0] ? "UTF-32LE" : "UTF-32BE";
    if (starts_with(start, "\xff\xfe", 2) || starts_with(start, "\xfe\xff", 2))
        return start.data[0] == '\xff' ? "UTF-16LE" : "UTF-16BE";
    size_t zeros[2] = {0, 0}, pairs = (start.length < 512 ? start.length : 512) / 2;
    for (size_t i = 0; i < 2 * pairs; i++)
        zeros[i % 2] += start.data[i] == 0;
    if (2 * zeros[1] > pairs && 8 * zeros[0] < zeros[1])
        return "UTF-16LE";
    return 2 * zeros[0] > pairs && 8 * zeros[1] < zeros[0] ? "UTF-16BE" : NULL;
}

static bool settle_encoding(io_reader *reader, io_error *error)
{
    io_input *input = &reader->input;
    if (!io_input_fill(input, 4096, error))
        return false;
    const char *other = name_other_format(io_input_text(input));
    if (other)
        return io_fail(error, IO_FAULT_DATA, "%s: it is %s", input->file.name, other);
    const char *encoding = reader->options.dialect.encoding;
    encoding = encoding ? encoding : detect_wide_encoding(io_input_text(input));
    char option[32];
    (void)snprintf(option, sizeof option, "%sencoding", io_dialect_prefix(&reader->options));
    if (encoding &&
        (!io_input_decode(input, encoding, option, error) || !io_input_fill(input, 4096, error)))
        return false;
    io_text start = io_input_text(input);
    const char *zero =
        start.length > 0 ? memchr(start.data, 0, start.length < 4096 ? start.length : 4096) : NULL;
    if (zero)
        return io_fail(error, IO_FAULT_DATA,
                       "%s: byte %td is zero, so it is neither text nor a .npy array; if it is "
                       "text in a wide encoding, give %s",
                       input->file.name, zero - start.data + 1, option);
    while (io_take_prefix(&start, "\ufeff"))
        input->start += strlen("\ufeff");
    return true;
}

static char read_delimiter(io_text given)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "\\t", "space", "pipe"};
    static const char characters[] = {',', ';', '\t', '\t', CSV_SPACES, '|'};
    for (size_t i = 0; i < sizeof characters; i++)
        if (io_text_equals_any_case(given, names[i]))
            return characters[i];
    bool is_usable =
        given.length == 1 && given.data[0] && strchr(",;:|!$%&*=?@~^\\' \t", given.data[0]);
    return (char)(is_usable ? given.data[0] : '\0');
}

static bool fail_option(const io_options *options, const char *name, const char *allowed,
                        const char *given, io_error *error)
{
    return io_fail(error, IO_FAULT_USAGE, "%s%s is %s, not '%s'", io_dialect_prefix(options), name,
                   allowed, io_excerpt_of(io_text_of(given)).string);
}

static bool read_hints(const io_options *options, csv_hints *hints, int64_t *skip, io_error *error)
{
    static const char *const points[] = {"point", "dot", ".", NULL};
    static const char *const commas[] = {"comma", ",", NULL};
    static const char *const answers[] = {"yes", "no", NULL};
    const io_dialect *given = &options->dialect;
    *hints = (csv_hints){0};
    if (given->delimiter) {
        hints->delimiter = read_delimiter(io_text_of(given->delimiter));
        if (!hints->delimiter)
            return fail_option(
                options, "delimiter",
                "comma, semicolon, tab, space or a character that is not part of a number",
                given->delimiter, error);
    }
    if (given->decimal) {
        hints->decimal_mark = io_text_is_one_of(io_text_of(given->decimal), commas) ? ',' : '.';
        if (hints->decimal_mark == '.' && !io_text_is_one_of(io_text_of(given->decimal), points))
            return fail_option(options, "decimal", "point or comma", given->decimal, error);
    }
    if (given->header) {
        if (!io_text_is_one_of(io_text_of(given->header), answers))
            return fail_option(options, "header", "yes or no", given->header, error);
        hints->header = io_lower(given->header[0]) == 'y' ? CSV_HEADER_YES : CSV_HEADER_NO;
    }
    return !given->skip ||
           io_parse_integer(io_text_of(given->skip), 0, INT64_MAX / 2, skip, error) ||
           fail_option(options, "skip", "a number of lines", given->skip, error);
}

static bool skip_lines(io_input *input, int64_t count, int64_t *line, io_error *error)
{
    for (io_text lines = {NULL, 1}; *line <= count && lines.length > 0;) {
        if (!csv_next_lines(input, CSV_SAMPLE_BYTES, *line, &lines, error))
            return false;
        const char *at = lines.data;
        for (; *line <= count && at < lines.data + lines.length; ++*line)
            at = csv_next_line(at);
        input->start += (size_t)(at - lines.data);
    }
    return true;
}

bool csv_begin_text(io_reader *reader, csv_hints *hints, int64_t *line, io_error *error)
{
    int64_t skip = 0;
    io_text lines;
    *line = 1;
    if (!read_hints(&reader->options, hints, &skip, error) || !settle_encoding(reader, error) ||
        !skip_lines(&reader->input, skip, line, error) ||
        !csv_next_lines(&reader->input, CSV_SAMPLE_BYTES, *line, &lines, error))
        return false;
    io_take_prefix(&lines, "\"");
    bool names_separator =
        lines.length > 5 && io_text_equals_any_case((io_text){lines.data, 4}, "sep=");
    char named = read_delimiter(names_separator ? (io_text){lines.data + 4, 1} : io_text_of(""));
    if (named && !hints->delimiter)
        hints->delimiter = named;
    return !named || skip_lines(&reader->input, *line, line, error);
}
