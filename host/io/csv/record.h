/* Splits text into records and cells, and quotes a cell. The text always ends with a line break. */
#ifndef HORNER_IO_CSV_RECORD_H
#define HORNER_IO_CSV_RECORD_H

#include "io/error.h"
#include "io/rows/options.h"
#include "io/text.h"

/* Delimiters other than one character. */
enum {
    CSV_SPACES = ' ',       /* any run of spaces and tabs */
    CSV_WIDE_SPACES = '\1', /* two or more spaces, or a tab: one space may be inside a cell */
    CSV_ONE_COLUMN = '\n'
};

#define CSV_MAX_CELLS (IO_MAX_DEGREE + 1024)

typedef struct csv_cell {
    io_text text;        /* valid UTF-8, without its quotes or the spaces round it */
    uint32_t start, end; /* where it stands, in bytes from the start of the record */
    bool is_quoted, needs_copy;
} csv_cell;

typedef enum csv_outcome {
    CSV_RECORD,
    CSV_BLANK, /* no cell has anything in it */
    CSV_COMMENT,
    CSV_OPEN_QUOTE,  /* the text ends inside a quoted cell */
    CSV_STRAY_QUOTE, /* a quoted cell of several lines does not end at a delimiter */
    CSV_TOO_WIDE,
    CSV_NO_MEMORY
} csv_outcome;

/* All zero at first. The cells last until the next split, and no longer than the text. */
typedef struct csv_record {
    csv_cell *cells;
    size_t count;
    size_t width; /* the count without the empty cells at the end */
    const char *end;
    int64_t line_count;
    bool was_repaired; /* a cell was not UTF-8, and was read as Windows-1252 */
    io_buffer list, copies, scratch;
} csv_record;

csv_outcome csv_split(const char *begin, const char *limit, char delimiter, csv_record *record);
/* For an outcome beyond CSV_COMMENT. The message names no place. */
bool csv_fail_split(csv_outcome outcome, io_error *error);
/* Whether a comment, such as "#3,1,2", may be a row whose label starts with #. */
bool csv_is_row_like(io_text comment, char delimiter);
void csv_free_record(csv_record *record);

static inline bool csv_is_line_break(char c)
{
    return c == '\n' || c == '\r';
}

static inline bool csv_is_spaced(char delimiter)
{
    return delimiter == CSV_SPACES || delimiter == CSV_WIDE_SPACES;
}

/* What follows the line break at `at`. */
static inline const char *csv_after_break(const char *at)
{
    return at + 1 + (at[0] == '\r' && at[1] == '\n');
}

static inline const char *csv_line_end(const char *at)
{
    while (!csv_is_line_break(*at))
        at++;
    return at;
}

static inline const char *csv_next_line(const char *at)
{
    return csv_after_break(csv_line_end(at));
}

/* Appends text, quoted if need be. With `guard`, an apostrophe goes before a formula. */
void csv_put_text(io_buffer *out, io_text text, bool guard);

#endif
