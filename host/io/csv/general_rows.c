#include "io/csv/general_rows.h"

#include "io/csv/filters.h"
#include "io/csv/plain_rows.h"
#include "io/numbers/list.h"

static void notice(csv_slice *slice, csv_event event, bool happened)
{
    if (happened && slice->event_lines[event] == 0)
        slice->event_lines[event] = slice->line_count + 1;
}

static io_text cell_text(const csv_record *record, size_t index)
{
    return index < record->count ? record->cells[index].text : io_text_of("");
}

/* An empty cell is zero if `empty_is_zero`, and otherwise a missing number, as NA is. */
static bool store_cell(csv_slice *slice, io_parser *parser, io_text text, bool empty_is_zero,
                       void *element)
{
    text = io_trim(text);
    if (text.length == 0 && empty_is_zero)
        memset(element, 0, io_element_size(parser));
    else if (text.length == 0 || io_is_missing(text))
        io_store_missing(parser, element);
    else
        return io_store_text(parser, text, element, &slice->error);
    return true;
}

static bool store_extra(const io_layout *layout, csv_slice *slice, int64_t extra, io_text text)
{
    void *element =
        io_buffer_extend(&slice->rows.extras[extra], io_layout_extra_size(layout, (int)extra));
    if (!element)
        return io_fail_memory(&slice->error);
    io_parser *parser = &slice->parser;
    io_buffer *exact = parser->exact;
    if (layout->extra_is_f64[extra]) {
        parser->type = HORNER_F64;
        parser->exact = NULL;
    }
    bool done = true;
    if (parser->exact && io_trim(text).length == 0)
        io_store_word(parser, "", element);
    else
        done = store_cell(slice, parser, text, false, element);
    parser->met_complex &= !layout->extra_is_f64[extra];
    parser->type = layout->type;
    parser->exact = exact;
    return done;
}

/* Stores NaN as the one coefficient of an empty row, where rows may be of any length. */
static bool append_missing(csv_slice *slice)
{
    void *element = io_buffer_extend(&slice->rows.elements, io_element_size(&slice->parser));
    if (element)
        io_store_missing(&slice->parser, element);
    return element || io_fail_memory(&slice->error);
}

/* `is_blank` says that the row is a polynomial whose coefficients are all empty. */
static bool store_column(const csv_plan *plan, const io_layout *layout, csv_slice *slice,
                         size_t index, size_t row_start, bool is_blank)
{
    const csv_column *column = &plan->columns[index];
    io_rows *rows = &slice->rows;
    io_text text = cell_text(&slice->record, index);
    for (uint32_t extras = column->extras; extras != 0; extras &= extras - 1)
        if (!store_extra(layout, slice, __builtin_ctz(extras), text))
            return false;
    if (column->role == CSV_LABEL) {
        io_span span = {rows->text.length, text.length};
        io_buffer_append(&rows->labels, &span, sizeof span);
        io_buffer_append(&rows->text, text.data, text.length);
        return true;
    }
    if (column->role == CSV_EXTRA)
        return true;
    bool is_empty = io_trim(text).length == 0;
    if (is_empty && plan->content == IO_MATRIX)
        return io_fail(&slice->error, IO_FAULT_DATA, "the cell is empty");
    if (column->role == CSV_ALL_ELEMENTS && (is_empty || io_is_missing(io_trim(text))))
        return append_missing(slice);
    if (column->role == CSV_ALL_ELEMENTS)
        return io_read_polynomial(&slice->parser, text, true, plan->is_ascending, &rows->elements,
                                  &slice->error);
    size_t offset = row_start + (size_t)column->slot * io_layout_element_size(layout);
    return store_cell(slice, &slice->parser, text, plan->empty_is_zero && !is_blank,
                      rows->elements.data + offset);
}

/* Empty cells at the end are a trailing separator or a spreadsheet's padding, and not zeros. */
static bool store_open_end(const csv_plan *plan, csv_slice *slice)
{
    const csv_record *record = &slice->record;
    size_t count = record->width - plan->column_count, size = io_element_size(&slice->parser);
    if (count > IO_MAX_DEGREE + 1)
        return io_fail_degree(&slice->error);
    char *elements = io_buffer_extend(&slice->rows.elements, count * size);
    if (!elements)
        return io_fail_memory(&slice->error);
    for (size_t i = 0; i < count; i++) {
        slice->error_column = plan->column_count + i + 1;
        if (!store_cell(slice, &slice->parser, record->cells[plan->column_count + i].text, true,
                        elements + (plan->is_ascending ? i : count - 1 - i) * size))
            return false;
    }
    bool is_padded = record->count > record->width + 1 ||
                     (record->count > record->width && record->count <= plan->full_width);
    notice(slice, CSV_EVENT_PADDED_ROW, !plan->is_ascending && is_padded);
    return true;
}

/* The places are the reader's own, so they are whole numbers within the limit on the degree. */
static bool store_with_places(const csv_plan *plan, csv_slice *slice, bool is_blank)
{
    const csv_record *record = &slice->record;
    slice->error_column = 0;
    for (size_t i = plan->column_count; i < record->width; i += 2) {
        io_text digits = record->cells[i].text;
        uint32_t place = (uint32_t)io_take_whole_number(&digits);
        io_buffer_append(&slice->rows.places, &place, sizeof place);
        void *element = io_buffer_extend(&slice->rows.elements, io_element_size(&slice->parser));
        if (!element)
            return io_fail_memory(&slice->error);
        if (!store_cell(slice, &slice->parser, cell_text(record, i + 1), !is_blank, element))
            return false;
    }
    return true;
}

/* The first cell of a short, aligned row that stands under a later name than its own, or 0. */
static size_t find_misaligned_cell(const csv_plan *plan, const csv_record *record)
{
    bool is_aligned = record->cells[0].start > 0;
    for (size_t i = 1; i < record->count; i++)
        is_aligned |= record->cells[i].start > record->cells[i - 1].end + 1;
    for (size_t i = 0; is_aligned && i < record->count; i++)
        if (record->cells[i].start >= plan->columns[i].end &&
            record->cells[i].end > plan->columns[i + 1].start)
            return i + 1;
    return 0;
}

static bool check_width(const csv_plan *plan, csv_slice *slice)
{
    const csv_record *record = &slice->record;
    const char *model = plan->has_header ? "the header has" : "the first row has";
    if (plan->has_open_end)
        return record->count >= plan->least_cells ||
               io_fail(&slice->error, IO_FAULT_DATA, "the row has no coefficients");
    if (record->width > plan->column_count) {
        slice->error_column = plan->column_count + 1;
        return io_fail(
            &slice->error, IO_FAULT_DATA, "the row has %zu cells, and %s %zu%s", record->width,
            model, plan->column_count,
            plan->delimiter == ',' ? "; a number or label with a comma in it must be in quotes"
            : csv_is_spaced(plan->delimiter) ? "; a cell with a space in it must be in quotes"
                                             : "");
    }
    if (record->count < plan->least_cells) {
        slice->error_column = record->count + 1;
        return io_fail(&slice->error, IO_FAULT_DATA,
                       "the row has %zu cell%s, and %s %zu, so it is not clear which are missing",
                       record->count, record->count == 1 ? "" : "s", model, plan->column_count);
    }
    if (plan->checks_alignment && record->count < plan->column_count)
        slice->error_column = find_misaligned_cell(plan, record);
    return slice->error_column == 0 ||
           io_fail(&slice->error, IO_FAULT_DATA,
                   "a cell seems to be left blank, which spaces cannot show; write 0 in it");
}

static bool has_no_coefficients(const csv_plan *plan, const csv_record *record)
{
    for (size_t i = 0; i < record->width; i++) {
        csv_role role = i < plan->column_count ? plan->columns[i].role : CSV_ELEMENT;
        bool is_place =
            plan->has_places && i >= plan->column_count && (i - plan->column_count) % 2 == 0;
        if (role != CSV_LABEL && role != CSV_EXTRA && !is_place &&
            io_trim(record->cells[i].text).length > 0)
            return false;
    }
    return plan->content == IO_POLYNOMIALS;
}

static bool store_record(const csv_plan *plan, const io_layout *layout, csv_slice *slice)
{
    io_rows *rows = &slice->rows;
    size_t row_start = rows->elements.length;
    bool is_blank = has_no_coefficients(plan, &slice->record);
    if (!io_buffer_extend(&rows->elements, (size_t)layout->width * io_layout_element_size(layout)))
        return io_fail_memory(&slice->error);
    for (size_t i = 0; i < plan->column_count; i++) {
        slice->error_column = i + 1;
        if (!store_column(plan, layout, slice, i, row_start, is_blank))
            return false;
    }
    if (plan->has_open_end && !(plan->has_places ? store_with_places(plan, slice, is_blank)
                                : is_blank       ? append_missing(slice)
                                                 : store_open_end(plan, slice)))
        return false;
    if (layout->width == 0)
        io_buffer_append(&rows->ends, &rows->elements.length, sizeof(size_t));
    if (layout->is_filtered)
        io_buffer_append(&rows->numbers, &slice->record_count, sizeof(int64_t));
    rows->count++;
    notice(slice, CSV_EVENT_REPAIR, slice->record.was_repaired);
    notice(slice, CSV_EVENT_UNDERFLOW, slice->parser.met_underflow);
    notice(slice, CSV_EVENT_EMPTY_POLYNOMIAL, is_blank);
    if (slice->parser.notes.length > 0 && slice->event_lines[CSV_EVENT_DOUBTFUL_TEXT] == 0)
        io_buffer_append(&slice->text_notes, slice->parser.notes.data, slice->parser.notes.length);
    notice(slice, CSV_EVENT_DOUBTFUL_TEXT, slice->parser.notes.length > 0);
    slice->parser.notes.length = 0;
    return true;
}

/* Files that were joined end to end each bring their header. */
static bool repeats_header(const csv_plan *plan, const csv_record *record)
{
    bool repeats = plan->may_repeat_header && record->width == plan->column_count;
    for (size_t i = 0; repeats && i < record->width; i++)
        repeats = io_text_equals(io_trim(record->cells[i].text),
                                 plan->columns[i].is_named ? plan->columns[i].name.data : "");
    return repeats;
}

static csv_stop parse_record(const csv_plan *plan, const io_layout *layout, csv_slice *slice)
{
    csv_record *record = &slice->record;
    csv_outcome outcome = csv_split(slice->reached, slice->limit, plan->delimiter, record);
    slice->error_column =
        outcome == CSV_OPEN_QUOTE || outcome == CSV_STRAY_QUOTE ? record->count : 0;
    if (outcome > CSV_COMMENT) {
        csv_fail_split(outcome, &slice->error);
        return outcome == CSV_OPEN_QUOTE ? CSV_STOP_IN_QUOTE : CSV_STOP_AT_ERROR;
    }
    notice(slice, CSV_EVENT_ROW_LIKE_COMMENT,
           outcome == CSV_COMMENT && plan->column_count > 0 && plan->columns[0].role == CSV_LABEL &&
               csv_is_row_like(io_text_between(slice->reached, record->end), plan->delimiter));
    if (outcome == CSV_BLANK && record->count > 1 && slice->gap_line == 0) {
        slice->gap_line = slice->line_count + 1;
        slice->records_before_gap = slice->record_count;
    }
    if (outcome == CSV_RECORD && !repeats_header(plan, record)) {
        if (!check_width(plan, slice) ||
            (csv_passes_filters(plan, record) && !store_record(plan, layout, slice)))
            return CSV_STOP_AT_ERROR;
        slice->record_count++;
    }
    slice->reached = record->end;
    slice->line_count += record->line_count;
    return CSV_STOP_AT_END;
}

void csv_parse_slice(const io_reader *reader, const csv_plan *plan, csv_slice *slice)
{
    const io_layout *layout = &reader->layout;
    io_clear_rows(&slice->rows);
    slice->stop = CSV_STOP_AT_END;
    slice->reached = slice->begin;
    slice->line_count = slice->record_count = slice->gap_line = 0;
    memset(slice->event_lines, 0, sizeof slice->event_lines);
    slice->text_notes.length = 0;
    io_free_parser(&slice->parser);
    slice->parser = io_parser_for(reader, plan->notation);
    slice->parser.exact = layout->exact ? &slice->rows.text : NULL;
    while (slice->reached < slice->end && slice->stop == CSV_STOP_AT_END) {
        csv_parse_plain_rows(plan, layout, slice);
        if (slice->reached < slice->end)
            slice->stop = io_rows_bytes(&slice->rows) > slice->budget
                              ? CSV_STOP_AT_BUDGET
                              : parse_record(plan, layout, slice);
    }
    if (io_rows_failed(&slice->rows)) {
        slice->stop = CSV_STOP_AT_ERROR;
        io_fail_memory(&slice->error);
    }
}

void csv_free_slice(csv_slice *slice)
{
    io_free_rows(&slice->rows);
    io_buffer_free(&slice->text_notes);
    io_free_parser(&slice->parser);
    csv_free_record(&slice->record);
}
