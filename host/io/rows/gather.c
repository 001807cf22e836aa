#include "io/rows/gather.h"

#include <stdlib.h>

struct io_storage {
    io_rows rows;       /* padded to one width, so it has no `ends` */
    size_t given_bytes; /* of the elements, without padding */
    io_buffer labels;   /* io_text */
    io_buffer texts;    /* const char *: the elements', then each extra's */
};

enum {
    BUFFER_COUNT = 6 + IO_MAX_EXTRAS
};

static io_buffer *buffer_of(const io_rows *rows, int index)
{
    const io_buffer *named[] = {&rows->elements, &rows->ends,    &rows->labels,
                                &rows->text,     &rows->numbers, &rows->places};
    return (io_buffer *)(index < IO_MAX_EXTRAS ? &rows->extras[index]
                                               : named[index - IO_MAX_EXTRAS]);
}

void io_clear_rows(io_rows *rows)
{
    rows->count = 0;
    for (int i = 0; i < BUFFER_COUNT; i++)
        buffer_of(rows, i)->length = 0;
}

void io_free_rows(io_rows *rows)
{
    for (int i = 0; i < BUFFER_COUNT; i++)
        io_buffer_free(buffer_of(rows, i));
}

size_t io_rows_bytes(const io_rows *rows)
{
    size_t bytes = 0;
    for (int i = 0; i < BUFFER_COUNT; i++)
        bytes += buffer_of(rows, i)->length;
    return bytes;
}

bool io_rows_failed(const io_rows *rows)
{
    bool failed = false;
    for (int i = 0; i < BUFFER_COUNT; i++)
        failed |= buffer_of(rows, i)->failed;
    return failed;
}

static void set_width(io_block *block, int64_t width)
{
    block->degree = width - 1;
    block->stride = width;
}

bool io_begin_block(io_block *block, const io_layout *layout, int64_t first, io_error *error)
{
    struct io_storage *storage = block->storage ? block->storage : calloc(1, sizeof *storage);
    *block =
        (io_block){.first = first, .type = layout->type, .power_stride = 1, .storage = storage};
    if (!storage)
        return io_fail_memory(error);
    io_clear_rows(&storage->rows);
    storage->given_bytes = storage->labels.length = storage->texts.length = 0;
    int64_t width = layout->powers ? layout->powers[layout->width - 1] + 1 : layout->width;
    set_width(block, width > 0 ? width : 1);
    return true;
}

void *io_extend_block(io_block *block, const io_layout *layout, int64_t count, io_error *error)
{
    size_t bytes = SIZE_MAX;
    if (__builtin_mul_overflow((size_t)block->stride * io_layout_element_size(layout),
                               (size_t)count, &bytes))
        bytes = SIZE_MAX;
    void *place = io_buffer_extend(&block->storage->rows.elements, bytes);
    if (place)
        block->count += count;
    else
        io_fail_memory(error);
    return place;
}

io_buffer *io_block_text(io_block *block)
{
    return &block->storage->rows.text;
}

/* Pads the rows that the block already has. */
static bool widen(io_block *block, int64_t width, size_t size)
{
    io_buffer *elements = &block->storage->rows.elements;
    size_t old_bytes = (size_t)block->stride * size, new_bytes = (size_t)width * size;
    if (!io_buffer_extend(elements, (size_t)block->count * (new_bytes - old_bytes)))
        return false;
    for (size_t row = (size_t)block->count; row-- > 0;) {
        memmove(elements->data + row * new_bytes, elements->data + row * old_bytes, old_bytes);
        memset(elements->data + row * new_bytes + old_bytes, 0, new_bytes - old_bytes);
    }
    set_width(block, width);
    return true;
}

static io_span row_span(const io_layout *layout, const io_rows *rows, int64_t row)
{
    size_t bytes = (size_t)layout->width * io_layout_element_size(layout);
    if (layout->width > 0)
        return (io_span){(size_t)row * bytes, bytes};
    const size_t *ends = (const size_t *)rows->ends.data;
    size_t begin = row > 0 ? ends[row - 1] : 0;
    return (io_span){begin, ends[row] - begin};
}

/* With the zeros that it does not list, if it has places. */
static size_t full_bytes(const io_layout *layout, const io_rows *rows, int64_t row)
{
    io_span span = row_span(layout, rows, row);
    if (!layout->has_places)
        return span.length;
    size_t size = io_layout_element_size(layout), last = 0;
    const uint32_t *places = (const uint32_t *)rows->places.data + span.offset / size;
    for (size_t k = 0; k < span.length / size; k++)
        last = places[k] > last ? places[k] : last;
    return (last + 1) * size;
}

/* How many of `count` rows go into the block, and the width that it then needs. A long row among
 * short ones starts a new block, since padding costs arithmetic as well as memory. */
static int64_t count_fitting(io_block *block, const io_layout *layout, const io_rows *rows,
                             int64_t first, int64_t count, bool is_bounded, int64_t *width)
{
    size_t size = io_layout_element_size(layout), widest = (size_t)block->stride * size;
    if (is_bounded && block->count > 0 && io_rows_bytes(&block->storage->rows) > IO_BLOCK_BYTES)
        count = 0;
    if (is_bounded && layout->width > 0) {
        int64_t room = (int64_t)(IO_BLOCK_BYTES / widest) + 1 - block->count;
        count = count < room ? count : room;
    }
    for (int64_t i = 0; layout->width == 0 && i < count; i++) {
        size_t bytes = full_bytes(layout, rows, first + i);
        size_t padded = (size_t)(block->count + i + 1) * (bytes > widest ? bytes : widest);
        size_t given = block->storage->given_bytes + bytes;
        if (is_bounded && block->count + i > 0 &&
            (padded > IO_BLOCK_BYTES || padded > 8 * given + (1 << 16))) {
            count = i;
            break;
        }
        block->storage->given_bytes = given;
        widest = bytes > widest ? bytes : widest;
    }
    *width = (int64_t)(widest / size);
    return count;
}

static void copy_elements(char *to, size_t row_bytes, const io_layout *layout, const io_rows *rows,
                          int64_t first, int64_t count)
{
    size_t size = io_layout_element_size(layout);
    io_span head = row_span(layout, rows, first), tail = row_span(layout, rows, first + count - 1);
    if (!layout->has_places &&
        tail.offset + tail.length - head.offset == (size_t)count * row_bytes) {
        memcpy(to, rows->elements.data + head.offset, (size_t)count * row_bytes);
        return;
    }
    memset(to, 0, (size_t)count * row_bytes);
    for (int64_t row = first; row < first + count; row++, to += row_bytes) {
        io_span span = row_span(layout, rows, row);
        const char *from = rows->elements.data + span.offset;
        const uint32_t *places = (const uint32_t *)rows->places.data;
        if (!layout->powers && !layout->has_places)
            memcpy(to, from, span.length);
        for (size_t k = 0; layout->has_places && k < span.length / size; k++)
            memcpy(to + places[span.offset / size + k] * size, from + k * size, size);
        for (int64_t k = 0; layout->powers && k < layout->width; k++)
            memcpy(to + (size_t)layout->powers[k] * size, from + (size_t)k * size, size);
    }
}

/* Moves the texts that exact elements refer to from `from` to `to`. */
static void copy_exact_texts(size_t *elements, size_t count, const io_buffer *from, io_buffer *to)
{
    for (size_t i = 0; i < count; i++) {
        if (elements[i] == 0)
            continue;
        const char *text = from->data + elements[i] - 1;
        elements[i] = to->length + 1;
        io_buffer_append(to, text, strlen(text) + 1);
    }
}

static void copy_extras(io_rows *to, const io_layout *layout, const io_rows *rows, size_t first,
                        size_t count)
{
    for (int extra = 0; extra < IO_MAX_EXTRAS; extra++) {
        size_t size = io_layout_extra_size(layout, extra);
        void *place =
            layout->has_extra[extra] ? io_buffer_extend(&to->extras[extra], count * size) : NULL;
        if (place)
            memcpy(place, rows->extras[extra].data + first * size, count * size);
        if (place && layout->exact && !layout->extra_is_f64[extra])
            copy_exact_texts(place, count, &rows->text, &to->text);
    }
}

/* Labels lie in the text in order, so one copy takes them all. */
static void copy_labels(io_rows *to, const io_rows *rows, size_t first, size_t count)
{
    const io_span *from = (const io_span *)rows->labels.data + first;
    io_span *spans = io_buffer_extend(&to->labels, count * sizeof *spans);
    for (size_t i = 0; spans && i < count; i++)
        spans[i] = (io_span){to->text.length + from[i].offset - from[0].offset, from[i].length};
    size_t bytes = from[count - 1].offset + from[count - 1].length - from[0].offset;
    io_buffer_append(&to->text, bytes > 0 ? rows->text.data + from[0].offset : "", bytes);
}

static void copy_numbers(io_rows *to, const io_rows *rows, size_t first, size_t count)
{
    int64_t *numbers = io_buffer_extend(&to->numbers, count * sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        numbers[i] = rows->first_number + ((const int64_t *)rows->numbers.data)[first + i];
}

int64_t io_number_in_file(const io_layout *layout, const io_rows *rows, int64_t row)
{
    return rows->first_number +
           (layout->is_filtered ? ((const int64_t *)rows->numbers.data)[row] : row);
}

/* How many of `count` rows, from `first` on, come before `end_row` in the file. */
static int64_t count_before(const io_layout *layout, const io_rows *rows, int64_t first,
                            int64_t count, int64_t end_row)
{
    if (end_row == 0 || count == 0 || io_number_in_file(layout, rows, first + count - 1) < end_row)
        return count;
    count = 0;
    while (io_number_in_file(layout, rows, first + count) < end_row)
        count++;
    return count;
}

bool io_gather_rows(io_block *block, const io_layout *layout, const io_rows *rows, int64_t *next,
                    io_request *request, io_error *error)
{
    io_rows *to = &block->storage->rows;
    size_t size = io_layout_element_size(layout), labels = (size_t)layout->label_count;
    int64_t first = *next, width = 0;
    int64_t wanted = rows->count - first < request->count ? rows->count - first : request->count;
    int64_t count = count_before(layout, rows, first, wanted, request->end_row);
    count = count_fitting(block, layout, rows, first, count, request->is_bounded, &width);
    request->is_full = count < wanted;
    if (count == 0)
        return true;
    if (width > block->stride && !widen(block, width, size))
        return io_fail_memory(error);
    void *elements = io_extend_block(block, layout, count, error);
    if (!elements)
        return false;
    copy_elements(elements, (size_t)width * size, layout, rows, first, count);
    if (layout->exact)
        copy_exact_texts(elements, (size_t)(count * width), &rows->text, &to->text);
    copy_extras(to, layout, rows, (size_t)first, (size_t)count);
    if (labels > 0)
        copy_labels(to, rows, (size_t)first * labels, (size_t)count * labels);
    if (layout->is_filtered)
        copy_numbers(to, rows, (size_t)first, (size_t)count);
    *next += count;
    request->count -= count;
    return !io_rows_failed(to) || io_fail_memory(error);
}

/* Appends a pointer for each exact element, in room that has been reserved. */
static const char *const *point_to_texts(struct io_storage *storage, const io_buffer *elements)
{
    size_t count = elements->length / sizeof(size_t);
    const char **texts = io_buffer_extend(&storage->texts, count * sizeof *texts);
    for (size_t i = 0; i < count; i++) {
        size_t element = ((const size_t *)elements->data)[i];
        texts[i] = element == 0 ? "0" : storage->rows.text.data + element - 1;
    }
    return texts;
}

bool io_end_block(io_block *block, const io_layout *layout, io_error *error)
{
    struct io_storage *storage = block->storage;
    io_rows *rows = &storage->rows;
    size_t label_count = rows->labels.length / sizeof(io_span);
    io_text *labels = io_buffer_extend(&storage->labels, label_count * sizeof *labels);
    size_t pointers = (size_t)(layout->exact ? block->count * (block->stride + IO_MAX_EXTRAS) : 0);
    if (!labels || !io_buffer_reserve(&storage->texts, pointers * sizeof(char *)) ||
        io_rows_failed(rows))
        return io_fail_memory(error);
    for (size_t i = 0; i < label_count; i++) {
        io_span span = ((const io_span *)rows->labels.data)[i];
        labels[i] = (io_text){rows->text.data + span.offset, span.length};
    }
    block->labels = labels;
    block->rows = layout->is_filtered ? (const int64_t *)rows->numbers.data : NULL;
    if (layout->exact)
        block->texts = point_to_texts(storage, &rows->elements);
    else
        block->values = rows->elements.data;
    for (int extra = 0; extra < IO_MAX_EXTRAS; extra++) {
        if (layout->has_extra[extra] && layout->exact && !layout->extra_is_f64[extra])
            block->extra_texts[extra] = point_to_texts(storage, &rows->extras[extra]);
        else if (layout->has_extra[extra])
            block->extras[extra] = rows->extras[extra].data;
    }
    return true;
}

void io_free_storage(struct io_storage *storage)
{
    if (!storage)
        return;
    io_free_rows(&storage->rows);
    io_buffer_free(&storage->labels);
    io_buffer_free(&storage->texts);
    free(storage);
}
