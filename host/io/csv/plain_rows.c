#include "io/csv/plain_rows.h"

#include "io/numbers/decimal.h"
#include "io/numbers/digits.h"
#include "io/numbers/list.h"

#include <float.h>
#include <math.h>

_Static_assert(IO_INPUT_PADDING >= IO_DIGITS_REACH, "numbers are read beyond their end");

/* Inlining is forced so that the cursor stays in registers, and each precision gets a loop of its
 * own. */
#define INLINE static inline __attribute__((always_inline))

enum {
    MOST_PENDING = 128
};

typedef struct row_cursor {
    io_digits *pending; /* read, and not yet rounded */
    size_t pending_count;
    const char *at, *limit;
    const char *begin; /* from here on, there is room to read backwards */
    char delimiter, mark;
    bool single, scans_digits, at_line_end;
} row_cursor;

INLINE void skip_spaces(row_cursor *row)
{
    while (*row->at == ' ')
        row->at++;
}

/* Moves from the end of a cell to the start of the next, or to the line break. */
INLINE bool leave_cell(row_cursor *row)
{
    if (*row->at == row->delimiter && row->delimiter > ' ') {
        row->at++;
        return true;
    }
    const char *end = row->at;
    skip_spaces(row);
    row->at_line_end = csv_is_line_break(*row->at);
    if (row->at_line_end || row->delimiter == CSV_SPACES)
        return row->at_line_end || row->at > end;
    return *row->at++ == row->delimiter;
}

/* Zero may be an underflow, which deserves a note, unless all its digits are zeros. */
static bool is_true_zero(const char *at, const char *end)
{
    for (; at < end && *at != 'e' && *at != 'E'; at++)
        if (*at > '0' && *at <= '9')
            return false;
    return true;
}

/* Reads, by fast_float, a number that io_scan_digits has declined. */
static const char *scan_any(const char *begin, const char *limit, char mark, bool single,
                            void *element)
{
    const char *end = single ? io_scan_f32(begin, limit, mark, element)
                             : io_scan_f64(begin, limit, mark, element);
    if (!end)
        return NULL;
    double size = fabs(io_part(single ? HORNER_F32 : HORNER_F64, element, 0));
    bool is_plain = size <= DBL_MAX && (size > 0 || is_true_zero(begin, end)) && end[-1] != ',';
    return is_plain ? end : NULL;
}

INLINE void store_pending(row_cursor *row)
{
    if (row->scans_digits)
        io_store_digits(row->pending, row->pending_count);
    row->pending_count = 0;
}

INLINE bool take_number(row_cursor *row, bool single, io_buffer *buffer, size_t offset)
{
    io_digits *number = &row->pending[row->pending_count];
    const char *end =
        row->scans_digits && row->at >= row->begin
            ? io_scan_digits(row->at, row->mark, single ? -FLT_MIN_10_EXP : IO_DIGITS_MAX_EXPONENT,
                             number)
            : NULL;
    if (__builtin_expect(end != NULL, true)) {
        number->is_f32 = single;
        number->base = &buffer->data;
        number->offset = offset;
        if (++row->pending_count == MOST_PENDING)
            store_pending(row);
    } else {
        end = scan_any(row->at, row->limit, row->mark, single, buffer->data + offset);
        if (!end)
            return false;
    }
    row->at = end;
    return true;
}

INLINE bool take_next_number(row_cursor *row, bool single, io_buffer *buffer)
{
    const size_t size = single ? sizeof(float) : sizeof(double);
    if (buffer->capacity - buffer->length < size && !io_buffer_reserve(buffer, size))
        return false;
    buffer->length += size;
    return take_number(row, single, buffer, buffer->length - size);
}

/* Passes over printable characters, up to either of two. */
INLINE const char *skip_text(const row_cursor *row, const char *at, char stop, char other_stop)
{
    for (;;) {
        while ((unsigned char)(*at - ' ') < 0x60 && *at != stop && *at != other_stop)
            at++;
        size_t length =
            (unsigned char)*at < 0x80 ? 0 : io_character_length(io_text_between(at, row->limit));
        if (length == 0)
            return at;
        at += length;
    }
}

INLINE bool take_label(row_cursor *row, io_rows *rows)
{
    const char *begin = row->at;
    io_text label;
    if (*begin == '"') {
        label = io_text_between(begin + 1, skip_text(row, begin + 1, '"', '"'));
        if (label.data[label.length] != '"')
            return false;
        row->at = label.data + label.length + 1;
    } else {
        row->at = skip_text(row, begin, row->delimiter, '#');
        label = io_trim(io_text_between(begin, row->at));
    }
    io_span span = {rows->text.length, label.length};
    io_buffer_append(&rows->labels, &span, sizeof span);
    io_buffer_append(&rows->text, label.data, label.length);
    return true;
}

/* Reads the cell once for each of the extras, and leaves the cursor at its end. */
INLINE bool take_extras(const io_layout *layout, row_cursor *row, io_rows *rows, uint32_t extras)
{
    for (const char *start = row->at; extras != 0; extras &= extras - 1) {
        int extra = __builtin_ctz(extras);
        row->at = start;
        if (!take_next_number(row, row->single && !layout->extra_is_f64[extra],
                              &rows->extras[extra]))
            return false;
    }
    return true;
}

INLINE bool take_columns(const csv_plan *plan, const io_layout *layout, row_cursor *row,
                         io_rows *rows, size_t row_start)
{
    const size_t size = row->single ? sizeof(float) : sizeof(double);
    bool has_element = plan->has_open_end;
    const csv_column *end = plan->columns + plan->column_count;
    for (const csv_column *column = plan->columns; column < end; column++) {
        if (row->at_line_end)
            return false;
        skip_spaces(row);
        if (column->role == CSV_ELEMENT) {
            size_t offset = row_start + (size_t)column->slot * size;
            if (take_number(row, row->single, &rows->elements, offset))
                has_element = true;
            else if (plan->empty_is_zero &&
                     (*row->at == row->delimiter || csv_is_line_break(*row->at)))
                memset(rows->elements.data + offset, 0, size);
            else
                return false;
        } else if (column->role == CSV_EXTRA) {
            if (!take_extras(layout, row, rows, column->extras))
                return false;
        } else if (column->role != CSV_LABEL || !take_label(row, rows)) {
            return false;
        }
        if (!leave_cell(row))
            return false;
    }
    return has_element;
}

INLINE bool take_open_end(const csv_plan *plan, row_cursor *row, io_rows *rows)
{
    size_t count = 0;
    for (; !row->at_line_end && !csv_is_line_break(*row->at); count++) {
        skip_spaces(row);
        if (count > IO_MAX_DEGREE || !take_next_number(row, row->single, &rows->elements) ||
            !leave_cell(row))
            return false;
    }
    if (!row->at_line_end && plan->column_count + count < plan->full_width)
        return false; /* the last cell is empty, which deserves a note */
    if (count > 0)
        io_buffer_append(&rows->ends, &rows->elements.length, sizeof(size_t));
    return count > 0;
}

static void reverse_rows(io_rows *rows, size_t first, size_t size)
{
    const size_t *ends = (const size_t *)rows->ends.data;
    for (size_t i = first; i < rows->ends.length / sizeof *ends; i++) {
        size_t start = i > 0 ? ends[i - 1] : 0;
        io_reverse_elements(rows->elements.data + start, (ends[i] - start) / size, size);
    }
}

static void take_back_row(const io_layout *layout, io_rows *rows, size_t elements, size_t text)
{
    size_t count = (size_t)rows->count;
    rows->elements.length = elements;
    rows->text.length = text;
    if (!io_rows_failed(rows)) {
        rows->labels.length = count * (size_t)layout->label_count * sizeof(io_span);
        for (int i = 0; i < IO_MAX_EXTRAS; i++)
            rows->extras[i].length =
                layout->has_extra[i] ? count * io_layout_extra_size(layout, i) : 0;
    }
}

INLINE void take_rows(const csv_plan *plan, const io_layout *layout, csv_slice *slice, char mark,
                      bool single, bool scans_digits)
{
    io_rows *rows = &slice->rows;
    const size_t row_bytes = (size_t)layout->width * io_layout_element_size(layout);
    io_digits pending[MOST_PENDING];
    row_cursor row = {.pending = pending,
                      .at = slice->reached,
                      .limit = slice->limit,
                      .begin = slice->begin + IO_DIGITS_REACH,
                      .delimiter = plan->delimiter,
                      .mark = mark,
                      .single = single,
                      .scans_digits = scans_digits};
    while (row.at < slice->end && rows->elements.length + rows->labels.length <= slice->budget) {
        size_t start = rows->elements.length, text_start = rows->text.length;
        if (rows->elements.capacity - start <= row_bytes &&
            !io_buffer_reserve(&rows->elements, row_bytes + 1))
            break;
        rows->elements.length += row_bytes;
        row.at_line_end = false;
        if (!take_columns(plan, layout, &row, rows, start) ||
            (plan->has_open_end ? !take_open_end(plan, &row, rows) : !csv_is_line_break(*row.at))) {
            take_back_row(layout, rows, start, text_start);
            break;
        }
        slice->reached = row.at = csv_after_break(row.at);
        rows->count++;
        slice->line_count++;
        slice->record_count++;
    }
    store_pending(&row);
}

IO_DIGITS_TARGET __attribute__((flatten)) static void
take_rows_by_vectors(const csv_plan *plan, const io_layout *layout, csv_slice *slice, char mark)
{
    if (layout->type == HORNER_F64)
        take_rows(plan, layout, slice, mark, false, true);
    else
        take_rows(plan, layout, slice, mark, true, true);
}

void csv_parse_plain_rows(const csv_plan *plan, const io_layout *layout, csv_slice *slice)
{
    char mark = plan->notation.point == IO_MARK_DECIMAL ? '.' : ',';
    if (layout->exact || io_is_complex(layout->type) || layout->is_filtered || plan->has_places ||
        plan->has_shared_column || plan->delimiter == CSV_WIDE_SPACES || plan->delimiter == mark ||
        (mark == ',' && plan->notation.comma != IO_MARK_DECIMAL))
        return;
    size_t first = (size_t)slice->rows.count;
    if (io_can_scan_digits())
        take_rows_by_vectors(plan, layout, slice, mark);
    else
        take_rows(plan, layout, slice, mark, layout->type == HORNER_F32, false);
    if (plan->has_open_end && !plan->is_ascending)
        reverse_rows(&slice->rows, first, horner_type_size(layout->type));
}
