#include "io/csv_writer.h"

#include "io/csv/record.h"
#include "io/numbers/format.h"
#include "io/text.h"
#include "io/threads.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* The text of result cells. */

/* One column's part in a batch of rows. */
typedef struct csv_cells {
    int64_t elements[IO_FORMAT_BATCH];
    io_short_text texts[IO_FORMAT_BATCH];
    bool has_texts;
} csv_cells;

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
    return io_element_at(column->type, column->data, index);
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
        if (!column->negative_is_empty || ((const int64_t *)column->data)[index] >= 0)
            put_integer(out, ((const int64_t *)column->data)[index]);
        break;
    case IO_CELL_INT32:
        put_integer(out, ((const int32_t *)column->data)[index]);
        break;
    case IO_CELL_COUNTER: /* has its text already */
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

static int64_t element_of(const io_column *column, int64_t row)
{
    int64_t element = row + column->phase;
    if (column->repeat > 1)
        element /= column->repeat;
    return column->period > 0 && element >= column->period ? element % column->period : element;
}

static void find_elements(const io_column *column, int64_t first, size_t count, int64_t *elements)
{
    if (column->index) {
        for (size_t i = 0; i < count; i++)
            elements[i] = element_of(column, column->index[first + (int64_t)i]);
        return;
    }
    /* Counting is cheaper than dividing. */
    const int64_t repeat = column->repeat > 1 ? column->repeat : 1, period = column->period;
    int64_t element = element_of(column, first), left = repeat - (first + column->phase) % repeat;
    for (size_t i = 0; i < count; i++) {
        elements[i] = element;
        if (--left == 0) {
            left = repeat;
            element = element + 1 == period ? 0 : element + 1;
        }
    }
}

static void format_reals(const io_column *column, int64_t first, size_t count, csv_cells *cells)
{
    double values[IO_FORMAT_BATCH];
    const int64_t stride = column->stride ? column->stride : 1;
    for (size_t i = 0; i < count; i++) /* an empty cell's element need not exist */
        values[i] = column->empty && column->empty[first + (int64_t)i]
                        ? 0
                        : io_part(column->type, number_at(column, cells->elements[i] * stride), 0);
    io_format_many(values, count, column->type, cells->texts);
    for (size_t i = 0; column->nan_is_empty && i < count; i++)
        if (isnan(values[i]))
            cells->texts[i].length = 0;
}

static void prepare_cells(const io_column *column, int64_t first, size_t count, csv_cells *cells)
{
    find_elements(column, first, count, cells->elements);
    bool is_real = column->cell == IO_CELL_NUMBER && !io_is_complex(column->type);
    cells->has_texts = is_real || column->cell == IO_CELL_COUNTER;
    if (is_real)
        format_reals(column, first, count, cells);
    for (size_t i = 0; column->cell == IO_CELL_COUNTER && i < count; i++) {
        char *text = cells->texts[i].characters;
        cells->texts[i].length =
            (uint8_t)(io_format_integer(text, column->start + cells->elements[i]) - text);
    }
}

static void put_row(io_buffer *out, const io_column *columns, const csv_cells *cells,
                    int column_count, int64_t row, size_t place, bool guard_labels)
{
    size_t start = out->length;
    for (int i = 0; i < column_count; i++) {
        bool is_empty = columns[i].empty && columns[i].empty[row];
        if (!is_empty && !cells[i].has_texts)
            put_cell(out, &columns[i], cells[i].elements[place], guard_labels);
        char *at = make_room(out);
        if (!at)
            return;
        size_t length = out->length;
        if (!is_empty && cells[i].has_texts) {
            memcpy(at, &cells[i].texts[place], sizeof(io_short_text));
            at += cells[i].texts[place].length;
            length += cells[i].texts[place].length;
        }
        if (column_count == 1 && length == start) { /* readers skip an empty line */
            *at++ = '"';
            *at++ = '"';
            length += 2;
        }
        *at = i + 1 < column_count ? ',' : '\n';
        out->length = length + 1;
    }
}

/* Appends a line for each row from `begin` to `end`. `cells` is room to work in, one a column. */
static void csv_put_rows(io_buffer *out, const io_column *columns, csv_cells *cells,
                         int column_count, int64_t begin, int64_t end, bool guard_labels)
{
    for (int64_t first = begin; first < end; first += IO_FORMAT_BATCH) {
        size_t count = (size_t)(end - first < IO_FORMAT_BATCH ? end - first : IO_FORMAT_BATCH);
        for (int i = 0; i < column_count; i++)
            prepare_cells(&columns[i], first, count, &cells[i]);
        for (size_t place = 0; place < count; place++)
            put_row(out, columns, cells, column_count, first + (int64_t)place, place, guard_labels);
    }
}

/* A thread formats about this much, which stays in its cache, and then writes it in its turn. */
enum {
    SLICE_BYTES = 1 << 17
};

typedef struct formatter {
    io_buffer text;
    csv_cells *cells; /* made by the thread that needs them */
} formatter;

struct io_csv_writer {
    io_output *output;
    io_buffer header; /* emptied once it is written */
    int column_count, thread_count;
    bool raw_labels;
    double row_bytes; /* the mean of the latest rows; 0 before the first */
    formatter *formatters;
};

static int count_name(const io_csv_options *options, int begin, int end, const char *name)
{
    int count = 0;
    for (int column = begin; column < end; column++)
        count += strcmp(options->names[column], name) == 0;
    return count;
}

/* Whoever picks columns by name must not get a label for a result, or one label for another. */
static void name_column(const io_csv_options *options, int column, io_buffer *name)
{
    const char *given = options->names[column];
    bool is_label = column < options->label_count;
    bool hides_result =
        is_label && count_name(options, options->label_count, options->column_count, given) > 0;
    io_buffer_print(name, "%s%s", hides_result ? "input_" : "", given);
    /* Comparing every pair of names would take too long in a very wide file. */
    int earlier =
        is_label ? count_name(options, column > 1000 ? column - 1000 : 0, column, given) : 0;
    if (earlier > 0)
        io_buffer_print(name, "_%d", earlier + 1);
}

static void make_header(io_csv_writer *writer, const io_csv_options *options)
{
    io_buffer name = {0};
    for (int column = 0; column < options->column_count; column++) {
        name.length = 0;
        name_column(options, column, &name);
        csv_put_text(&writer->header, io_text_of(io_buffer_string(&name)), !writer->raw_labels);
        io_buffer_append(&writer->header, column + 1 < options->column_count ? "," : "\n", 1);
    }
    writer->header.failed |= name.failed;
    io_buffer_free(&name);
}

io_csv_writer *io_csv_open(io_output *output, const io_csv_options *options, io_error *error)
{
    io_csv_writer *writer = calloc(1, sizeof *writer);
    bool done = writer != NULL;
    if (done) {
        writer->output = output;
        writer->column_count = options->column_count;
        writer->raw_labels = options->raw_labels;
        writer->thread_count = io_thread_count(options->threads);
        writer->formatters = calloc((size_t)writer->thread_count, sizeof(formatter));
        make_header(writer, options);
        done = writer->formatters && !writer->header.failed;
    }
    if (done)
        return writer;
    io_fail_memory(error);
    io_csv_free(writer);
    return NULL;
}

static void format_rows(const io_csv_writer *writer, formatter *own, const io_column *columns,
                        int64_t begin, int64_t end)
{
    io_buffer text = own->text;
    text.length = 0;
    if (!own->cells)
        own->cells = malloc((size_t)writer->column_count * sizeof *own->cells);
    if (own->cells)
        csv_put_rows(&text, columns, own->cells, writer->column_count, begin, end,
                     !writer->raw_labels);
    text.failed |= !own->cells;
    own->text = text;
}

static bool write_text(io_csv_writer *writer, const io_buffer *text, io_error *error)
{
    return text->failed ? io_fail_memory(error)
                        : io_output_write(writer->output, text->data, text->length, error);
}

static bool write_rows(io_csv_writer *writer, const io_column *columns, int64_t begin, int64_t end,
                       io_error *error)
{
    int64_t slice_rows = (int64_t)(SLICE_BYTES / (writer->row_bytes + 1)) + 1;
    int64_t slice_count = (end - begin + slice_rows - 1) / slice_rows;
    if (slice_count > 1) /* so that every thread has as much to do */
        slice_count +=
            (writer->thread_count - slice_count % writer->thread_count) % writer->thread_count;
    slice_rows = (end - begin + slice_count - 1) / slice_count;
    size_t bytes = 0;
    bool done = true;
#pragma omp parallel for ordered schedule(static, 1)                                               \
    num_threads(writer->thread_count) if (slice_count > 1)
    for (int64_t slice = 0; slice < slice_count; slice++) {
        formatter *own = &writer->formatters[omp_get_thread_num()];
        int64_t first = begin + slice * slice_rows;
        format_rows(writer, own, columns, first < end ? first : end,
                    end - first < slice_rows ? end : first + slice_rows);
#pragma omp ordered
        {
            done = done && write_text(writer, &own->text, error);
            bytes += own->text.length;
        }
    }
    writer->row_bytes = (double)bytes / (double)(end - begin);
    return done;
}

bool io_csv_write(io_csv_writer *writer, const io_column *columns, int64_t row_count,
                  io_error *error)
{
    if (row_count > 0 && !io_csv_finish(writer, error))
        return false;
    /* The first few rows show how long rows are; a failure is noticed within one batch. */
    for (int64_t begin = 0, end = 0; begin < row_count; begin = end) {
        int64_t batch = writer->row_bytes == 0 ? 16 : 1 << 20;
        end = row_count - begin < batch ? row_count : begin + batch;
        if (!write_rows(writer, columns, begin, end, error))
            return false;
    }
    return true;
}

bool io_csv_finish(io_csv_writer *writer, io_error *error)
{
    bool done = write_text(writer, &writer->header, error);
    writer->header.length = 0;
    return done;
}

void io_csv_free(io_csv_writer *writer)
{
    if (!writer)
        return;
    for (int i = 0; writer->formatters && i < writer->thread_count; i++) {
        io_buffer_free(&writer->formatters[i].text);
        free(writer->formatters[i].cells);
    }
    free(writer->formatters);
    io_buffer_free(&writer->header);
    free(writer);
}
