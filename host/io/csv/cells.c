#include "io/csv/cells.h"

#include "io/numbers/numeral.h"

#include <math.h>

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

/* Room for a number and what follows it. */
static inline char *make_room(io_buffer *out)
{
    return out->capacity - out->length > IO_NUMBER_SIZE
               ? out->data + out->length
               : io_buffer_reserve(out, IO_NUMBER_SIZE + 1);
}

static inline void put_character(io_buffer *out, char c)
{
    char *at = make_room(out);
    if (at) {
        *at = c;
        out->length++;
    }
}

static inline void put_integer(io_buffer *out, int64_t value)
{
    char *at = make_room(out);
    if (at)
        out->length = (size_t)(io_format_integer(at, value) - out->data);
}

static inline const void *number_at(const io_column *column, int64_t index)
{
    return (const char *)column->data + index * (int64_t)horner_type_size(column->type);
}

static inline void put_number(io_buffer *out, const io_column *column, int64_t index)
{
    const void *value = number_at(column, index);
    if (column->nan_is_empty && isnan(io_part(column->type, value, 0)))
        return;
    char *at = make_room(out);
    if (at)
        out->length = (size_t)(io_format_number(at, column->type, value) - out->data);
}

static void put_numbers(io_buffer *out, const io_column *column, int64_t index)
{
    int64_t stride = column->list_stride ? column->list_stride : 1, first = 0;
    for (; column->trim_list && first + 1 < column->list_length; first++) {
        const void *value = number_at(column, index + first * stride);
        if (io_part(column->type, value, 0) != 0 || io_part(column->type, value, 1) != 0)
            break;
    }
    for (int64_t k = first; k < column->list_length; k++) {
        if (k > first)
            put_character(out, ' ');
        put_number(out, column, index + k * stride);
    }
}

static void put_string(io_buffer *out, const char *string)
{
    if (string)
        csv_put_text(out, io_text_of(string), false);
}

static inline void put_cell(io_buffer *out, const io_column *column, int64_t element, bool guard)
{
    int64_t index = element * (column->stride ? column->stride : 1);
    switch (column->cell) {
    case IO_CELL_NUMBER:
        put_number(out, column, index);
        break;
    case IO_CELL_NUMBERS:
        put_numbers(out, column, index);
        break;
    case IO_CELL_INT64:
        put_integer(out, ((const int64_t *)column->data)[index]);
        break;
    case IO_CELL_INT32:
        put_integer(out, ((const int32_t *)column->data)[index]);
        break;
    case IO_CELL_COUNTER:
        put_integer(out, column->start + element);
        break;
    case IO_CELL_NAME:
        put_string(out, column->names[((const uint8_t *)column->data)[index]]);
        break;
    case IO_CELL_STRING:
        put_string(out, ((const char *const *)column->data)[index]);
        break;
    case IO_CELL_LABEL:
        csv_put_text(out, ((const io_text *)column->data)[index], guard);
        break;
    }
}

csv_cursor csv_cursor_at(const io_column *column, int64_t row)
{
    csv_cursor cursor = {row + column->phase, 1};
    if (column->repeat > 1) {
        cursor.repeats_left = column->repeat - cursor.element % column->repeat;
        cursor.element /= column->repeat;
    }
    if (column->period > 0)
        cursor.element %= column->period;
    return cursor;
}

static inline int64_t next_element(const io_column *column, csv_cursor *cursor, int64_t row)
{
    if (column->index)
        return csv_cursor_at(column, column->index[row]).element;
    int64_t element = cursor->element;
    if (--cursor->repeats_left <= 0) {
        cursor->repeats_left = column->repeat;
        cursor->element = element + 1 == column->period ? 0 : element + 1;
    }
    return element;
}

void csv_put_row(io_buffer *out, const io_column *columns, csv_cursor *cursors, int column_count,
                 int64_t row, bool guard_labels)
{
    size_t start = out->length;
    for (int i = 0; i < column_count; i++) {
        const io_column *column = &columns[i];
        int64_t element = next_element(column, &cursors[i], row);
        if (!column->empty || !column->empty[row])
            put_cell(out, column, element, guard_labels);
        if (column_count == 1 && out->length == start) /* readers skip an empty line */
            io_buffer_append(out, "\"\"", 2);
        put_character(out, i + 1 < column_count ? ',' : '\n');
    }
}
