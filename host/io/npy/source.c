/* Elements that the file has in the order wanted are read; any others
 * are picked from a mapping of the file. */
#include "io/npy/source.h"

#include "io/file.h"
#include "io/npy/convert.h"
#include "io/npy/walk.h"
#include "io/numbers/list.h"
#include "io/numbers/scalar.h"
#include "io/rows/term_list.h"

#include <stdlib.h>
#include <unistd.h>

/* A thread fetches and converts this many bytes at a time, in its own cache. */
enum {
    PIECE_BYTES = 1 << 16
};

typedef struct npy_source {
    npy_header header;
    npy_walk walk;
    npy_mapping mapping; /* empty if the walk is sequential */
    bool noted_underflow;
} npy_source;

static bool fail_short(const io_reader *reader, int64_t bytes, io_error *error)
{
    const npy_source *source = reader->state;
    return io_fail(
        error, IO_FAULT_DATA,
        "%s: the .npy header claims %lld bytes of data, and the file holds only %lld; it "
        "is truncated or damaged",
        reader->info.name, (long long)source->header.data_bytes, (long long)bytes);
}

/* Packs `count` elements of the walk, as the file has them, into `raw`. */
static bool fetch(io_reader *reader, int64_t first, size_t count, char *raw, io_error *error)
{
    const npy_source *source = reader->state;
    const io_file *file = &reader->input.file;
    size_t size = source->header.element.size;
    int64_t offset = first * (int64_t)size, wanted = (int64_t)(count * size);
    if (source->mapping.bytes)
        return npy_gather_mapped(&source->mapping, &source->header, &source->walk, first, count,
                                 raw) ||
               io_file_fail_changed(file, error);
    if (io_input_is_seekable(&reader->input)) {
        int64_t bytes =
            io_read_bytes(file->descriptor, source->header.length + offset, raw, count * size);
        if (bytes < 0)
            return io_fail_system(error, file->name, "read");
        return bytes == wanted || io_file_fail_changed(file, error);
    }
    int64_t bytes = io_input_read(&reader->input, raw, count * size, error);
    if (bytes != wanted)
        return bytes >= 0 && fail_short(reader, offset + bytes, error);
    /* The checksum of gzip is tested only by reading past the last element. */
    char beyond = 0;
    return !reader->input.gzip || offset + wanted < source->header.data_bytes ||
           io_input_read(&reader->input, &beyond, 1, error) >= 0;
}

static bool read_piece(io_reader *reader, io_parser *parser, int64_t first, size_t count,
                       char *elements, io_error *error)
{
    npy_element element = ((const npy_source *)reader->state)->header.element;
    if (!parser->exact && npy_is_native(element, parser->type))
        return fetch(reader, first, count, elements, error);
    _Alignas(16) char raw[PIECE_BYTES];
    if (!fetch(reader, first, count, raw, error))
        return false;
    size_t done = npy_convert(element, raw, count, parser, elements, error);
    return done == count || io_locate(error, "%s: row %lld", reader->info.name,
                                      (long long)((first + (int64_t)done) / reader->layout.width));
}

static bool read_elements(io_reader *reader, io_block *block, int64_t first, size_t count,
                          char *elements, io_error *error)
{
    npy_source *source = reader->state;
    const size_t piece = PIECE_BYTES / source->header.element.size;
    const size_t size = io_layout_element_size(&reader->layout);
    io_buffer *exact = reader->layout.exact ? io_block_text(block) : NULL;
    bool in_parallel = !exact && reader->info.can_seek && count > 4 * piece;
    size_t failed_at = SIZE_MAX;
    bool met_underflow = false, stopped = false;
#pragma omp parallel for num_threads(reader->options.threads) if (in_parallel)                     \
    firstprivate(stopped) reduction(||                                                             \
                                    : met_underflow)
    for (size_t at = 0; at < count; at += piece) {
        io_parser parser = {.type = reader->layout.type, .exact = exact};
        io_error own;
        if (!stopped &&
            !read_piece(reader, &parser, first + (int64_t)at,
                        count - at < piece ? count - at : piece, elements + at * size, &own)) {
            stopped = true;
#pragma omp critical(npy_failure)
            if (at < failed_at) {
                failed_at = at;
                *error = own;
            }
        }
        met_underflow = met_underflow || parser.met_underflow;
    }
    if (met_underflow && !source->noted_underflow)
        io_note_underflow(reader, "");
    source->noted_underflow |= met_underflow;
    return failed_at == SIZE_MAX;
}

static void reverse_rows(const io_reader *reader, char *elements, int64_t count)
{
    size_t size = io_layout_element_size(&reader->layout), width = (size_t)reader->layout.width;
#pragma omp parallel for num_threads(reader->options.threads) if ((size_t)count * width >          \
                                                                  PIECE_BYTES)
    for (int64_t row = 0; row < count; row++)
        io_reverse_elements(elements + (size_t)row * width * size, width, size);
}

static bool append(io_reader *reader, io_block *block, io_request *request, io_error *error)
{
    const npy_source *source = reader->state;
    const io_layout *layout = &reader->layout;
    /* An exact text takes some eight times the room of its element. */
    size_t row_bytes =
        (size_t)layout->width * io_layout_element_size(layout) * (layout->exact ? 8 : 1);
    int64_t most = (int64_t)(IO_BLOCK_BYTES / row_bytes) + 1;
    /* In steps, since only reading a pipe shows whether it holds what its header claims. */
    do {
        int64_t first = reader->next_row + block->count, count = reader->info.count - first;
        count = count < request->count ? count : request->count;
        count = count < most ? count : most;
        if (count <= 0)
            return true;
        char *elements = io_extend_block(block, layout, count, error);
        if (!elements)
            return false;
        npy_begin_gathering(&source->mapping);
        bool done = read_elements(reader, block, first * layout->width,
                                  (size_t)(count * layout->width), elements, error);
        npy_end_gathering(&source->mapping);
        if (!done || !io_file_check_unchanged(&reader->input.file, error))
            return false;
        if (reader->options.content == IO_POLYNOMIALS && reader->order != IO_ORDER_ASCENDING &&
            reader->options.variables.count == 0)
            reverse_rows(reader, elements, count);
        request->count -= count;
    } while (!request->is_bounded);
    return true;
}

static void close_npy(void *state)
{
    npy_source *source = state;
    npy_unmap(&source->mapping);
    free(source);
}

/* Copies the elements from a pipe to where they would be in a file. */
static bool spool(io_reader *reader, int descriptor, io_error *error)
{
    const npy_header *header = &((const npy_source *)reader->state)->header;
    int64_t total = header->data_bytes / (int64_t)header->element.size;
    int64_t piece = PIECE_BYTES / (int64_t)header->element.size;
    char raw[PIECE_BYTES];
    for (int64_t at = 0; at < total; at += piece) {
        size_t count = (size_t)(total - at < piece ? total - at : piece);
        if (!fetch(reader, at, count, raw, error))
            return false;
        if (!io_write_bytes(descriptor, header->length + at * (int64_t)header->element.size, raw,
                            count * header->element.size))
            return io_fail_system(error, "a temporary file", "write");
    }
    return true;
}

static bool map_file(io_reader *reader, io_error *error)
{
    npy_source *source = reader->state;
    bool is_pipe = !io_input_is_seekable(&reader->input);
    int descriptor = is_pipe ? io_open_scratch_file() : reader->input.file.descriptor;
    if (descriptor < 0)
        return io_fail_system(error, "a temporary file", "create");
    bool done = (!is_pipe || spool(reader, descriptor, error)) &&
                (npy_map(&source->mapping, descriptor, &source->header) ||
                 io_fail_system(error, reader->info.name, "map"));
    if (is_pipe)
        close(descriptor);
    return done;
}

/* The axis along which a row runs; -1 if a row is one element. */
static bool choose_axis(io_reader *reader, const npy_header *header, int *axis, io_error *error)
{
    const io_options *options = &reader->options;
    int64_t chosen = io_has_one_number_a_row(options) ? -1 : header->rank - 1;
    if (options->content == IO_MATRIX && header->rank > 2)
        return io_fail(error, IO_FAULT_DATA, "%s: a matrix has 2 axes, and this array has %d",
                       reader->info.name, header->rank);
    if (options->axis && options->content != IO_POINTS) {
        if (!io_parse_integer(io_text_of(options->axis), -header->rank, header->rank - 1, &chosen,
                              error)) {
            error->fault = IO_FAULT_USAGE;
            return io_locate(error, "--axis: %s has %d axes", reader->info.name, header->rank);
        }
        chosen += chosen < 0 ? header->rank : 0;
    } else if (options->content == IO_POLYNOMIALS && header->rank > 2 &&
               options->variables.count == 0) {
        io_note(reader,
                "the coefficients are taken along the last of %d axes; --axis names another",
                header->rank);
    }
    *axis = (int)chosen;
    return true;
}

/* A point lies along the last axis, and so do the coefficients of --terms. A table of them takes
 * an axis for each variable. */
static bool describe_variables(io_reader *reader, const npy_header *header, io_error *error)
{
    const io_options *options = &reader->options;
    io_info *info = &reader->info;
    int count = options->variables.count;
    if (options->content == IO_POINTS)
        return (header->rank > 0 && reader->layout.width == count) ||
               io_fail(error, IO_FAULT_DATA,
                       "%s: a point lies along the last axis, which must have %d numbers, not %lld",
                       info->name, count, (long long)reader->layout.width);
    if (options->terms)
        return io_add_listed_terms(reader, reader->layout.width, error);
    if (header->rank < count)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: a table in %d variables has as many axes, and this array has %d; for a "
                       "list of coefficients, give --terms",
                       info->name, count, header->rank);
    info->rank = header->rank - count;
    for (int i = info->rank; i < header->rank - 1; i++)
        info->count /= header->shape[i];
    if (reader->order == IO_ORDER_OPEN)
        io_note(reader,
                "the last %d axes are read as the powers 0, 1, ... of each variable, as by numpy's "
                "polyval2d (--order asc confirms this, and --order desc reads the other way)",
                count);
    return io_add_table_terms(reader, header->shape + info->rank, error);
}

static bool describe(io_reader *reader, const npy_header *header, int axis, io_error *error)
{
    io_info *info = &reader->info;
    info->is_array = true;
    info->count = 1;
    for (int i = 0; i < header->rank; i++)
        if (i != axis)
            info->count *= info->shape[info->rank++] = header->shape[i];
    reader->layout.width = axis >= 0 ? header->shape[axis] : 1;
    if (reader->options.content != IO_POINTS && header->data_bytes == 0)
        return io_fail(error, IO_FAULT_DATA, "%s: the array is empty", info->name);
    if (reader->layout.width - 1 > IO_MAX_DEGREE)
        return io_fail(error, IO_FAULT_DATA, "%s: the degree, %lld, is beyond the limit of %d",
                       info->name, (long long)reader->layout.width - 1, IO_MAX_DEGREE);
    if (header->element.kind == 'c')
        reader->layout.type = io_complex_type(reader->layout.type);
    if (header->element.kind == 'c' && !reader->options.allow_complex &&
        !reader->options.force_complex)
        return io_fail(error, IO_FAULT_DATA,
                       "%s: the array is complex, and real numbers are needed here", info->name);
    if (reader->options.variables.count > 0)
        return describe_variables(reader, header, error);
    if (reader->options.content == IO_POLYNOMIALS && reader->order == IO_ORDER_OPEN)
        reader->order_assumed = "an array names no powers";
    return true;
}

bool io_open_npy(io_reader *reader, io_error *error)
{
    static const io_source_operations operations = {append, close_npy};
    npy_source *source = calloc(1, sizeof *source);
    if (!source)
        return io_fail_memory(error);
    reader->operations = &operations;
    reader->state = source;
    npy_header *header = &source->header;
    if (!io_refuse_named_columns(reader, "a .npy array", error) ||
        !npy_read_header(&reader->input, header, error))
        return false;
    int axis = -1;
    if (!choose_axis(reader, header, &axis, error) || !describe(reader, header, axis, error))
        return false;
    bool is_file = io_input_is_seekable(&reader->input);
    int64_t held = reader->input.file.size - header->length;
    if (is_file && held < header->data_bytes)
        return fail_short(reader, held, error);
    if (is_file && held > header->data_bytes)
        io_note(reader, "the %lld bytes after the array are not read",
                (long long)(held - header->data_bytes));
    source->walk = npy_plan_walk(header, axis);
    bool is_sequential = npy_walk_is_sequential(&source->walk);
    reader->info.can_seek = is_file || !is_sequential;
    return is_sequential || map_file(reader, error);
}
