/* The fast way through ordinary rows: numbers are read where they stand, with no splitting first.
 * At anything unusual it takes the row back and leaves it to slice.c. */
#include "io/csv/slice.h"
#include "io/numbers/decimal.h"
#include "io/numbers/list.h"

#include <float.h>
#include <math.h>

typedef struct walker {
    const char *at, *limit;
    char delimiter, mark;
    bool single, at_line_end;
} walker;

static inline void skip_spaces(walker *row)
{
    while (*row->at == ' ')
        row->at++;
}

/* Moves from the end of a cell to the start of the next, or to the line break. */
static inline bool leave_cell(walker *row)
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

static inline bool take_number(walker *row, bool single, void *element)
{
    const char *begin = row->at, *end = NULL;
    double size = 0;
    if (single) {
        end = io_scan_f32(begin, row->limit, row->mark, element);
        size = end ? fabsf(*(float *)element) : 0;
    } else {
        end = io_scan_f64(begin, row->limit, row->mark, element);
        size = end ? fabs(*(double *)element) : 0;
    }
    if (!end || !(size <= DBL_MAX) || (size == 0 && !is_true_zero(begin, end)) ||
        (row->mark == ',' && end[-1] == ','))
        return false;
    row->at = end;
    return true;
}

static inline bool take_label(walker *row, io_rows *rows)
{
    const char *begin = row->at, *end = begin;
    while (*end != row->delimiter && (unsigned char)(*end - ' ') < 0x60 && *end != '#')
        end++;
    row->at = end;
    while (end > begin && end[-1] == ' ')
        end--;
    io_span span = {rows->text.length, (size_t)(end - begin)};
    io_buffer_append(&rows->labels, &span, sizeof span);
    io_buffer_append(&rows->text, begin, span.length);
    return *begin != '"';
}

static inline bool take_columns(const csv_plan *plan, const io_layout *layout, walker *row,
                                io_rows *rows, char *elements)
{
    const size_t size = row->single ? sizeof(float) : sizeof(double);
    bool has_element = plan->has_open_end;
    for (size_t i = 0; i < plan->column_count; i++) {
        const csv_column *column = &plan->columns[i];
        if (row->at_line_end)
            return false;
        skip_spaces(row);
        if (column->role == CSV_ELEMENT) {
            char *element = elements + (size_t)column->slot * size;
            if (take_number(row, row->single, element))
                has_element = true;
            else if (plan->content == IO_POLYNOMIALS &&
                     (*row->at == row->delimiter || csv_is_line_break(*row->at)))
                memset(element, 0, size);
            else
                return false;
        } else if (column->role == CSV_EXTRA) {
            int extra = (int)column->slot;
            void *element =
                io_buffer_extend(&rows->extras[extra], io_layout_extra_size(layout, extra));
            if (!element || !take_number(row, row->single && !layout->extra_is_f64[extra], element))
                return false;
        } else if (column->role != CSV_LABEL || !take_label(row, rows)) {
            return false;
        }
        if (!leave_cell(row))
            return false;
    }
    return has_element;
}

static inline bool take_open_end(const csv_plan *plan, walker *row, io_rows *rows)
{
    const size_t size = row->single ? sizeof(float) : sizeof(double);
    io_buffer *elements = &rows->elements;
    size_t start = elements->length, count = 0;
    for (; !row->at_line_end && !csv_is_line_break(*row->at); count++) {
        if ((elements->capacity - elements->length < size && !io_buffer_reserve(elements, size)) ||
            count > IO_MAX_DEGREE)
            return false;
        skip_spaces(row);
        if (!take_number(row, row->single, elements->data + elements->length) || !leave_cell(row))
            return false;
        elements->length += size;
    }
    if (count == 0)
        return false;
    if (!plan->is_ascending)
        io_reverse_elements(elements->data + start, count, size);
    io_buffer_append(&rows->ends, &elements->length, sizeof(size_t));
    return true;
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

void csv_parse_plain_rows(const csv_plan *plan, const io_layout *layout, csv_slice *slice)
{
    char mark = plan->notation.point == IO_MARK_DECIMAL ? '.' : ',';
    if (layout->exact || layout->is_filtered || io_is_complex(layout->type) ||
        plan->delimiter == CSV_WIDE_SPACES || plan->delimiter == mark ||
        (mark == ',' && plan->notation.comma != IO_MARK_DECIMAL))
        return;
    io_rows *rows = &slice->rows;
    const size_t row_bytes = (size_t)layout->width * io_layout_element_size(layout);
    walker row = {slice->reached, slice->limit, plan->delimiter, mark, layout->type == HORNER_F32,
                  false};
    while (row.at < slice->end && rows->elements.length + rows->labels.length <= slice->budget) {
        size_t start = rows->elements.length, text_start = rows->text.length;
        if (rows->elements.capacity - start <= row_bytes &&
            !io_buffer_reserve(&rows->elements, row_bytes + 1))
            return;
        rows->elements.length += row_bytes;
        row.at_line_end = false;
        if (!take_columns(plan, layout, &row, rows, rows->elements.data + start) ||
            (plan->has_open_end ? !take_open_end(plan, &row, rows) : !csv_is_line_break(*row.at))) {
            take_back_row(layout, rows, start, text_start);
            return;
        }
        slice->reached = row.at = csv_after_break(row.at);
        rows->count++;
        slice->line_count++;
        slice->record_count++;
    }
}
