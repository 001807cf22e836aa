#include "io/reader.h"

#include "io/arguments.h"
#include "io/csv/source.h"
#include "io/npy/header.h"
#include "io/npy/source.h"
#include "io/rows/term_list.h"
#include "io/threads.h"

#include <stdlib.h>

static bool read_order(io_reader *reader, io_error *error)
{
    static const char *const ascending[] = {"asc", "ascending", NULL};
    static const char *const descending[] = {"desc", "descending", NULL};
    const char *order = reader->options.order;
    if (!order)
        return true;
    if (io_text_is_one_of(io_text_of(order), ascending))
        reader->order = IO_ORDER_ASCENDING;
    else if (io_text_is_one_of(io_text_of(order), descending))
        reader->order = IO_ORDER_DESCENDING;
    else
        return io_fail(error, IO_FAULT_USAGE, "--order is asc or desc, not '%s'", order);
    return true;
}

static bool read_powers(io_reader *reader, io_error *error)
{
    const io_options *options = &reader->options;
    reader->is_series = options->basis && strcmp(options->basis, "monomial") != 0;
    if (!options->lowest_power)
        return true;
    if (reader->is_series)
        return io_fail(error, IO_FAULT_USAGE, "--lowest-power is for powers of x, not --basis %s",
                       options->basis);
    if (!io_parse_integer(io_text_of(options->lowest_power), -IO_MAX_DEGREE, IO_MAX_DEGREE,
                          &reader->list_power, error)) {
        error->fault = IO_FAULT_USAGE;
        return io_locate(error, "--lowest-power");
    }
    reader->layout.lowest_power = reader->list_power;
    return true;
}

/* Powers of x have a custom, the highest first. A series in another basis has none. */
static bool check_order_is_known(const io_reader *reader, io_error *error)
{
    bool is_open =
        reader->order_assumed || (!reader->options.path && reader->order == IO_ORDER_OPEN);
    return !reader->is_series || reader->options.content != IO_POLYNOMIALS || !is_open ||
           io_fail(error, IO_FAULT_USAGE,
                   "%s: customs differ for a %s series; give --order asc if the term of degree 0 "
                   "is first, as in numpy, or --order desc if it is last",
                   reader->info.name, reader->options.basis);
}

static bool open_source(io_reader *reader, io_error *error)
{
    const io_options *options = &reader->options;
    if (options->contents.data) {
        reader->info.name = options->path;
        return io_input_open_text(&reader->input, options->path, options->contents, error) &&
               io_open_csv(reader, error);
    }
    if (options->path) {
        if (!io_input_open(&reader->input, options->path, options->threads, error) ||
            !io_input_fill(&reader->input, NPY_MAGIC_LENGTH, error))
            return false;
        reader->info.name = reader->input.file.name;
        if (npy_has_magic(io_input_text(&reader->input)))
            return io_open_npy(reader, error);
    } else {
        reader->info.name = options->option ? options->option : "the argument";
    }
    if (options->axis && !options->path)
        return io_fail(error, IO_FAULT_USAGE, "--axis is for a file, and %s is not one",
                       reader->info.name);
    return options->path ? io_open_csv(reader, error) : io_open_arguments(reader, error);
}

static void complete_info(io_reader *reader)
{
    io_info *info = &reader->info;
    const io_layout *layout = &reader->layout;
    info->type = layout->type;
    info->lowest_power = layout->lowest_power;
    info->label_count = layout->label_count;
    if (layout->width > 0)
        info->degree = layout->powers ? layout->powers[layout->width - 1] : layout->width - 1;
    for (int i = 0; i < IO_MAX_EXTRAS; i++) {
        info->has_extra[i] = layout->has_extra[i];
        info->extra_types[i] = layout->extra_is_f64[i] ? HORNER_F64 : layout->type;
    }
    if (!info->is_array) {
        info->rank = 1;
        info->shape[0] = info->count;
    }
}

io_reader *io_open(const io_options *options, io_error *error)
{
    io_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        io_fail_memory(error);
        return NULL;
    }
    reader->options = *options;
    reader->options.threads = io_thread_count(options->threads);

    reader->info.count = reader->info.degree = -1;
    reader->info.key_label = -1;
    reader->layout.exact = options->exact;
    reader->layout.type = options->force_complex ? io_complex_type(options->precision)
                                                 : io_real_type(options->precision);
    if (!read_order(reader, error) || !read_powers(reader, error) || !open_source(reader, error) ||
        !check_order_is_known(reader, error)) {
        io_close(reader);
        return NULL;
    }
    complete_info(reader);
    return reader;
}

void io_close(io_reader *reader)
{
    if (!reader)
        return;
    if (reader->state)
        reader->operations->close(reader->state);
    io_input_close(&reader->input);
    io_buffer_free(&reader->term_keys);
    io_buffer_free(&reader->term_powers);
    io_buffer_free(&reader->sections);
    free(reader);
}

const io_info *io_describe(const io_reader *reader)
{
    return &reader->info;
}

static bool read_block(io_reader *reader, io_request request, io_block *block, io_error *error)
{
    if (!io_begin_block(block, &reader->layout, reader->next_row, error) ||
        !reader->operations->append(reader, block, &request, error) ||
        !io_end_block(block, &reader->layout, error)) {
        block->count = 0;
        return false;
    }
    reader->next_row += block->count;
    if (reader->order_assumed && block->count > 0) {
        io_note_order(reader, block);
        reader->order_assumed = NULL;
    }
    return true;
}

bool io_read(io_reader *reader, int64_t limit, io_block *block, io_error *error)
{
    return read_block(reader, (io_request){.count = limit, .is_bounded = true}, block, error);
}

bool io_read_fully(io_reader *reader, int64_t count, io_block *block, io_error *error)
{
    return read_block(reader, (io_request){.count = count}, block, error);
}

bool io_seek(io_reader *reader, int64_t row, io_error *error)
{
    if (row < 0 || (row < reader->next_row && !reader->info.can_seek))
        return io_fail(error, IO_FAULT_DATA, "%s: cannot go back to row %lld", reader->info.name,
                       (long long)row);
    if (reader->info.can_seek)
        reader->next_row = row < reader->info.count ? row : reader->info.count;
    io_block skipped = {.count = !reader->info.can_seek};
    bool done = true;
    while (done && skipped.count > 0 && reader->next_row < row)
        done = io_read(reader, row - reader->next_row, &skipped, error);
    io_free_block(&skipped);
    return done &&
           (reader->next_row == row || io_fail(error, IO_FAULT_DATA, "%s: has only %lld rows",
                                               reader->info.name, (long long)reader->next_row));
}

const int32_t *io_term_powers(const io_reader *reader, const io_block *block)
{
    int64_t first_term = io_section_of(reader, io_row_number(block, 0)).first_term;
    return reader->info.term_powers + first_term * reader->options.variables.count;
}

double io_progress(const io_reader *reader)
{
    if (reader->info.count < 0)
        return io_input_progress(&reader->input);
    return reader->info.count > 0 ? (double)reader->next_row / (double)reader->info.count : 1;
}

void io_free_block(io_block *block)
{
    io_free_storage(block->storage);
    *block = (io_block){0};
}
