/* A window of the file is cut into slices at line breaks, and the slices are
 * parsed at once. A cut may fall inside a quoted cell; then the slice before it runs past the cut,
 * which shows the mistake, and the later slices are parsed again with the next window. */
#include "io/csv/source.h"

#include "io/csv/columns.h"
#include "io/csv/general_rows.h"
#include "io/csv/head.h"
#include "io/csv/window.h"
#include "io/rows/term_list.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SLICES_A_THREAD = 16,
    MOST_WIDENINGS = 32, /* each parses the first window again */
    MOST_WINDOW_BYTES = 8 << 20,
    WINDOW_BYTES_A_THREAD = 4 << 20,
    LEAST_SLICE_BYTES = 1 << 15,
    ROWS_BYTES = 48 << 20 /* the memory that the parsed rows of one window may take */
};

typedef struct csv_source {
    csv_head head;
    csv_slice *slices;
    int slice_capacity, slices_made;
    int slice_count, next_slice; /* of those that hold rows */
    int64_t next_row;            /* in the next slice */
    size_t window_bytes;
    int64_t line, record_count, row_count; /* before the next window */
    int64_t gap_line; /* of the first row of empty cells; 0 if there was none */
    bool at_end, is_gap_noted;
    bool is_noted[CSV_EVENT_COUNT];
} csv_source;

static void note_event(const io_reader *reader, const csv_slice *slice, csv_event event)
{
    char place[96];
    const csv_source *source = reader->state;
    int64_t line = source->line + slice->event_lines[event] - 1;
    (void)snprintf(place, sizeof place, "%s: ", csv_place_of(&source->head, line, 0).string);
    if (event == CSV_EVENT_UNDERFLOW)
        io_note_underflow(reader, place);
    else if (event == CSV_EVENT_DOUBTFUL_TEXT)
        io_note_each_line(reader, place, &slice->text_notes);
    else if (event == CSV_EVENT_REPAIR)
        io_note_repair(reader, place);
    else if (event == CSV_EVENT_ROW_LIKE_COMMENT)
        io_note_comment(reader, place);
    else if (event == CSV_EVENT_EMPTY_POLYNOMIAL)
        io_note(reader,
                "%sa row whose coefficients are all empty is invalid; write 0 in one for the zero "
                "polynomial",
                place);
    else
        io_note(reader, "%sempty cells at the end of a row are read as padding, not as zeros",
                place);
}

static bool fail_in_slice(const io_reader *reader, const csv_slice *slice, io_error *error)
{
    const csv_source *source = reader->state;
    const csv_plan *plan = &source->head.plan;
    const char *prefix = io_dialect_prefix(&reader->options);
    size_t column = slice->error_column;
    io_buffer text = {0};
    io_buffer_print(&text, "%s: %s", reader->info.name,
                    csv_place_of(&source->head, source->line + slice->line_count, column).string);
    if (column > 0 && column <= plan->column_count && plan->columns[column - 1].is_named)
        io_buffer_print(&text, " (%s)", io_excerpt_of(plan->columns[column - 1].name).string);
    io_buffer_print(&text, ": %s", slice->error.message);
    if (slice->parser.met_complex && reader->options.allow_complex)
        io_buffer_print(&text, ", since the file began with real numbers; give --complex");
    else if (slice->parser.met_lower_power && reader->options.allow_negative_powers)
        io_buffer_print(&text,
                        ", since the file began with higher powers; give --lowest-power %lld",
                        (long long)slice->parser.lower_power);
    else if (source->record_count + slice->record_count == 0 && !strstr(slice->error.message, "--"))
        io_buffer_print(
            &text, " (if this is not the first row of data, see %sskip, %sheader and %sdelimiter)",
            prefix, prefix, prefix);
    io_fail(error, IO_FAULT_DATA, "%s", text.failed ? "out of memory" : io_buffer_string(&text));
    io_buffer_free(&text);
    return false;
}

/* Returns how many of the slices, from the first on, are valid. */
static int parse_slices(const io_reader *reader, io_text lines)
{
    csv_source *source = reader->state;
    const char *limit = lines.data + lines.length, *at = lines.data;
    size_t most = lines.length / LEAST_SLICE_BYTES + 1;
    int count = most < (size_t)source->slice_capacity ? (int)most : source->slice_capacity;
    for (; source->slices_made < count; source->slices_made++)
        source->slices[source->slices_made] = (csv_slice){0};
    for (int i = 0; i < count; i++) {
        csv_slice *slice = &source->slices[i];
        const char *cut = lines.data + lines.length * (size_t)(i + 1) / (size_t)count;
        slice->begin = at;
        slice->end = at = cut <= at ? at : csv_next_line(cut - 1);
        slice->limit = limit;
        slice->budget = ROWS_BYTES / (size_t)source->slice_capacity;
    }
#pragma omp parallel for schedule(dynamic) num_threads(reader->options.threads) if (count > 1)
    for (int i = 0; i < count; i++)
        csv_parse_slice(reader, &source->head.plan, &source->slices[i]);
    /* A slice is valid only if the one before it ended exactly where it begins. */
    int held = 1;
    while (held < count && source->slices[held - 1].stop == CSV_STOP_AT_END &&
           source->slices[held - 1].reached == source->slices[held].begin)
        held++;
    return held;
}

/* A row of empty cells may be a spacer, or one whose numbers are all missing. Passing over it moves
 * the later rows up, which deserves a note unless there are none.
 */
static void note_gap(const io_reader *reader, const csv_slice *slice)
{
    csv_source *source = reader->state;
    int64_t records_after = slice->record_count;
    if (source->gap_line == 0 && slice->gap_line > 0) {
        source->gap_line = source->line + slice->gap_line - 1;
        records_after -= slice->records_before_gap;
    }
    if (source->gap_line == 0 || records_after == 0 || source->is_gap_noted)
        return;
    source->is_gap_noted = true;
    io_note(reader,
            "%s: a row of empty cells is passed over, and later rows move up, also for --pair; "
            "write nan in it to keep its place",
            csv_place_of(&source->head, source->gap_line, 0).string);
}

static void accept_slice(io_reader *reader, csv_slice *slice)
{
    csv_source *source = reader->state;
    for (int event = 0; event < CSV_EVENT_COUNT; event++) {
        if (slice->event_lines[event] > 0 && !source->is_noted[event])
            note_event(reader, slice, (csv_event)event);
        source->is_noted[event] |= slice->event_lines[event] > 0;
    }
    note_gap(reader, slice);
    slice->rows.first_number = source->record_count;
    source->line += slice->line_count;
    source->record_count += slice->record_count;
    source->row_count += slice->rows.count;
    reader->input.start += (size_t)(slice->reached - slice->begin);
}

static size_t usual_window_bytes(const io_reader *reader)
{
    size_t bytes = (size_t)reader->options.threads * WINDOW_BYTES_A_THREAD;
    return bytes < MOST_WINDOW_BYTES ? bytes : MOST_WINDOW_BYTES;
}

/* Takes the parsed slices of `lines`, and chooses the size of the next window. */
static bool accept_slices(io_reader *reader, io_text lines, int count, io_error *error)
{
    csv_source *source = reader->state;
    const csv_slice *last = &source->slices[count - 1];
    bool is_all = reader->input.at_end && lines.length == io_input_text(&reader->input).length;
    bool is_stuck = last->stop == CSV_STOP_IN_QUOTE && last->reached == lines.data;
    bool has_failed = last->stop == CSV_STOP_AT_ERROR ||
                      (last->stop == CSV_STOP_IN_QUOTE && is_all) ||
                      (is_stuck && source->window_bytes >= IO_MAX_LINE_BYTES);
    for (int i = 0; i < count - has_failed; i++)
        accept_slice(reader, &source->slices[i]);
    if (has_failed)
        return fail_in_slice(reader, last, error);
    source->slice_count = count;
    source->next_slice = 0;
    source->next_row = 0;
    source->at_end = is_all && last->reached == lines.data + lines.length;
    size_t usual = usual_window_bytes(reader), used = (size_t)(last->reached - lines.data);
    if (is_stuck)
        source->window_bytes *= 2;
    else if (2 * used < lines.length) /* most of the work was wasted */
        source->window_bytes = 2 * used < usual ? 2 * used + LEAST_SLICE_BYTES : usual;
    else
        source->window_bytes = 2 * source->window_bytes < usual ? 2 * source->window_bytes : usual;
    return true;
}

static bool check_not_empty(const io_reader *reader, io_error *error)
{
    const csv_source *source = reader->state;
    if (!source->at_end || source->row_count > 0)
        return true;
    if (reader->options.content == IO_POINTS) {
        io_note(reader, "it has no rows of numbers");
        return true;
    }
    if (source->record_count == 0)
        return io_fail(error, IO_FAULT_DATA, "%s: it has no rows of numbers", reader->info.name);
    return io_fail(error, IO_FAULT_DATA, "%s: none of its %lld rows matches --where %s%s",
                   reader->info.name, (long long)source->record_count, reader->options.where[0],
                   reader->options.where_count > 1 ? " and the rest" : "");
}

static void note_total(const io_reader *reader)
{
    static const char *const words[] = {"total", "totals", "total:",  "grand total",
                                        "sum",   "mean",   "average", NULL};
    const csv_source *source = reader->state;
    int slice = source->slice_count - 1;
    while (slice > 0 && source->slices[slice].rows.count == 0)
        slice--;
    const io_rows *rows = &source->slices[slice].rows;
    if (!source->at_end || rows->count == 0 || source->row_count < 2 || rows->text.length == 0 ||
        reader->layout.label_count == 0)
        return;
    io_span span =
        ((const io_span *)rows->labels.data)[(rows->count - 1) * reader->layout.label_count];
    io_text label = {rows->text.data + span.offset, span.length};
    if (io_text_is_one_of(label, words))
        io_note(reader, "the last row, '%s', is read like the others", io_excerpt_of(label).string);
}

static bool parse_window(io_reader *reader, bool is_first, io_error *error)
{
    csv_source *source = reader->state;
    io_text lines;
    if (!csv_next_lines(&reader->input, source->window_bytes, source->line, &lines, error))
        return false;
    int count = parse_slices(reader, lines);
    for (int i = 0; is_first && i < MOST_WIDENINGS &&
                    io_widen_layout(reader, &source->slices[count - 1].parser);
         i++)
        count = parse_slices(reader, lines);
    if (!accept_slices(reader, lines, count, error))
        return false;
    note_total(reader);
    return check_not_empty(reader, error);
}

static bool append(io_reader *reader, io_block *block, io_request *request, io_error *error)
{
    csv_source *source = reader->state;
    while (request->count > 0 && !request->is_full) {
        if (source->next_slice == source->slice_count) {
            if (source->at_end)
                return true;
            if (!parse_window(reader, false, error))
                return false;
        }
        const io_rows *rows = &source->slices[source->next_slice].rows;
        if (block->count == 0 && source->next_row < rows->count)
            request->end_row =
                io_section_of(reader, io_number_in_file(&reader->layout, rows, source->next_row))
                    .end_row;
        if (!io_gather_rows(block, &reader->layout, rows, &source->next_row, request, error))
            return false;
        if (source->next_row == rows->count) {
            source->next_slice++;
            source->next_row = 0;
        }
    }
    return true;
}

static void close_csv(void *state)
{
    csv_source *source = state;
    for (int i = 0; i < source->slices_made; i++)
        csv_free_slice(&source->slices[i]);
    free(source->slices);
    csv_free_head(&source->head);
    free(source);
}

/* A file with one number a line is read as constants, but is more likely one polynomial. */
static void note_constants(const io_reader *reader)
{
    const csv_source *source = reader->state;
    const io_rows *rows = &source->slices[0].rows;
    if (reader->layout.width == 0 && !reader->options.axis && !source->head.plan.has_places &&
        rows->count > 1 &&
        rows->elements.length == (size_t)rows->count * io_layout_element_size(&reader->layout))
        io_note(reader, "each row has one number, and is read as a constant; --axis 0 reads the "
                        "column as one polynomial");
}

bool io_open_csv(io_reader *reader, io_error *error)
{
    static const io_source_operations operations = {append, close_csv};
    csv_source *source = calloc(1, sizeof *source);
    if (!source)
        return io_fail_memory(error);
    reader->operations = &operations;
    reader->state = source;
    source->window_bytes = CSV_SAMPLE_BYTES;
    source->slice_capacity = reader->options.threads * SLICES_A_THREAD;
    source->slices = malloc((size_t)source->slice_capacity * sizeof *source->slices);
    if (!source->slices)
        return io_fail_memory(error);
    if (!csv_read_head(reader, &source->head, error))
        return false;
    source->line = source->head.body_line;
    source->is_noted[CSV_EVENT_REPAIR] = source->head.plan.has_repaired_header;
    if (source->is_noted[CSV_EVENT_REPAIR])
        io_note_repair(reader, "in the header, ");
    if (!parse_window(reader, true, error))
        return false;
    note_constants(reader);
    if (source->at_end)
        reader->info.count = source->row_count;
    return true;
}

static const csv_plan *plan_of(const io_reader *reader)
{
    return &((const csv_source *)reader->state)->head.plan;
}

io_word io_spell_label(const io_reader *reader, int label)
{
    return csv_spell_column(plan_of(reader), plan_of(reader)->label_columns[label]);
}

io_word io_spell_extra(const io_reader *reader, int extra)
{
    return csv_spell_column(plan_of(reader), plan_of(reader)->extra_columns[extra]);
}

bool io_is_label_named(const io_reader *reader, int label)
{
    const csv_plan *plan = plan_of(reader);
    return csv_has_own_name(&plan->columns[plan->label_columns[label]]);
}
