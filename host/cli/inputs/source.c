#include "cli/inputs/source.h"

#include "cli/frame/buffer.h"
#include "cli/frame/files.h"
#include "io/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Keeps the blocks of a pipe in a nameless temporary file, so that they can be read again. */

typedef struct spool spool;

/* A block is stored as this, then its values by rows, its row numbers, extras, labels and their
 * text. Only this process ever reads it. */
typedef struct record {
    int64_t count, first, degree;
    size_t text_bytes;
    bool has_rows;
} record;

struct spool {
    FILE *file;
    io_info input;
    buffer values, rows, extras[IO_MAX_EXTRAS], labels, text;
};

static exit_status fail_spool(void)
{
    return fail("a piped input is needed more than once, and cannot be kept in a temporary file: "
                "%s; give it as a file, or set TMPDIR",
                strerror(errno));
}

static exit_status spool_open(const io_info *input, spool **opened)
{
    spool *kept = *opened = calloc(1, sizeof *kept);
    if (kept == NULL)
        return fail_memory();
    kept->input = *input;
    int descriptor = io_open_scratch_file();
    if (descriptor < 0)
        return fail_spool();
    kept->file = fdopen(descriptor, "w+b");
    if (kept->file == NULL) {
        close(descriptor);
        return fail_memory();
    }
    return EXIT_DONE;
}

static void spool_close(spool *kept)
{
    if (kept == NULL)
        return;
    if (kept->file != NULL)
        (void)fclose(kept->file);
    buffer_free(&kept->values);
    buffer_free(&kept->rows);
    for (int i = 0; i < IO_MAX_EXTRAS; i++)
        buffer_free(&kept->extras[i]);
    buffer_free(&kept->labels);
    buffer_free(&kept->text);
    free(kept);
}

/* Errors stay on the stream, and are checked once a block. */
static void put(spool *kept, const void *data, size_t bytes)
{
    if (bytes > 0)
        (void)fwrite_unlocked(data, 1, bytes, kept->file);
}

static void put_values(spool *kept, const io_block *block)
{
    int64_t size = (int64_t)horner_type_size(block->type);
    for (int64_t i = 0; i < block->count; i++) {
        const char *row = (const char *)block->values + i * block->stride * size;
        for (int64_t k = 0; k <= block->degree; k++)
            put(kept, row + k * block->power_stride * size, (size_t)size);
    }
}

static exit_status spool_append(spool *kept, const io_block *block)
{
    size_t count = (size_t)block->count;
    size_t label_count = count * (size_t)kept->input.label_count;
    record head;
    memset(&head, 0, sizeof head);
    head.count = block->count;
    head.first = block->first;
    head.degree = block->degree;
    head.has_rows = block->rows != NULL;
    for (size_t i = 0; i < label_count; i++)
        head.text_bytes += block->labels[i].length;

    put(kept, &head, sizeof head);
    put_values(kept, block);
    if (head.has_rows)
        put(kept, block->rows, count * sizeof *block->rows);
    for (int i = 0; i < IO_MAX_EXTRAS; i++) {
        if (kept->input.has_extra[i])
            put(kept, block->extras[i], count * horner_type_size(kept->input.extra_types[i]));
    }
    put(kept, block->labels, label_count * sizeof *block->labels);
    for (size_t i = 0; i < label_count; i++)
        put(kept, block->labels[i].data, block->labels[i].length);
    return ferror(kept->file) ? fail_spool() : EXIT_DONE;
}

static exit_status spool_rewind(spool *kept)
{
    return fseek(kept->file, 0, SEEK_SET) == 0 ? EXIT_DONE : fail_spool();
}

static void *take(spool *kept, buffer *memory, size_t bytes, bool *complete)
{
    void *data = buffer_fit(memory, bytes);
    *complete = *complete && data != NULL && fread(data, 1, bytes, kept->file) == bytes;
    return data;
}

/* The next block, whose memory is the spool's and lasts until the next call. */
static exit_status spool_read(spool *kept, io_block *block)
{
    record head;
    *block = (io_block){.type = kept->input.type, .power_stride = 1};
    if (fread(&head, sizeof head, 1, kept->file) != 1)
        return ferror(kept->file) ? fail_spool() : EXIT_DONE;

    size_t count = (size_t)head.count;
    size_t label_count = count * (size_t)kept->input.label_count;
    size_t row_bytes = (size_t)(head.degree + 1) * horner_type_size(block->type);
    bool complete = true;
    block->values = take(kept, &kept->values, count * row_bytes, &complete);
    if (head.has_rows)
        block->rows = take(kept, &kept->rows, count * sizeof *block->rows, &complete);
    for (int i = 0; i < IO_MAX_EXTRAS; i++) {
        size_t bytes = count * horner_type_size(kept->input.extra_types[i]);
        if (kept->input.has_extra[i])
            block->extras[i] = take(kept, &kept->extras[i], bytes, &complete);
    }
    io_text *labels = take(kept, &kept->labels, label_count * sizeof *labels, &complete);
    const char *text = take(kept, &kept->text, head.text_bytes, &complete);
    if (!complete)
        return fail_spool();

    for (size_t i = 0; i < label_count; text += labels[i++].length)
        labels[i].data = text;
    block->labels = labels;
    block->count = head.count;
    block->first = head.first;
    block->degree = head.degree;
    block->stride = head.degree + 1;
    return EXIT_DONE;
}

static bool is_pipe(const char *path)
{
    struct stat file;
    return path != NULL &&
           (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode));
}

/* A small CSV input is the common case, and knowing its size settles much before the job starts. */
static bool read_start(source *input, io_error *error)
{
    if (input->block_rows == INT64_MAX)
        return io_read_fully(input->reader, INT64_MAX, &input->read, error);
    return io_read(input->reader, input->block_rows, &input->read, error) &&
           (input->count != UNKNOWN ||
            io_read(input->reader, input->block_rows, &input->ahead, error));
}

exit_status source_open(source *input, const io_options *options, int64_t block_rows)
{
    io_error error;
    *input = (source){.options = *options, .block_rows = block_rows, .current = &input->read};
    input->reader = io_open(options, &error);
    if (input->reader == NULL)
        return fail_io(&error);
    const io_info *info = source_info(input);
    input->is_pipe = is_pipe(options->path);
    input->count = info->count;
    input->degree = info->degree;
    if (!read_start(input, &error))
        return fail_io(&error);

    input->next_row = input->read.count;
    if (input->count == UNKNOWN && input->ahead.count == 0)
        input->count = input->read.count;
    input->is_whole = input->count == input->read.count;
    if (input->is_whole && input->degree == UNKNOWN)
        input->degree = input->read.degree;
    return EXIT_DONE;
}

void source_close(source *input)
{
    spool_close(input->kept);
    io_free_block(&input->read);
    io_free_block(&input->ahead);
    io_close(input->reader);
}

exit_status source_keep(source *input)
{
    const io_info *info = source_info(input);
    if (input->is_whole || info->can_seek || !input->is_pipe || input->kept != NULL)
        return EXIT_DONE;
    exit_status status = spool_open(info, &input->kept);
    return status == EXIT_DONE ? spool_append(input->kept, input->current) : status;
}

static exit_status fail_changed(const source *input)
{
    return fail("%s: the file changed while it was being read", source_info(input)->name);
}

static exit_status start_again(source *input)
{
    input->next_row = 0;
    if (input->kept != NULL) {
        input->current = &input->replayed;
        return spool_rewind(input->kept);
    }
    io_error error;
    input->options.note = NULL;
    io_reader *again = io_open(&input->options, &error);
    if (again == NULL)
        return fail_io(&error);
    const io_info *before = source_info(input);
    const io_info *after = io_describe(again);
    bool same = before->type == after->type && before->label_count == after->label_count &&
                memcmp(before->has_extra, after->has_extra, sizeof after->has_extra) == 0;
    io_close(input->reader);
    input->reader = again;
    io_free_block(&input->ahead);
    input->ahead = (io_block){0};
    return same ? EXIT_DONE : fail_changed(input);
}

static exit_status read_block(source *input)
{
    if (input->current == &input->replayed)
        return spool_read(input->kept, &input->replayed);
    io_error error;
    if (input->ahead.count > 0) {
        io_free_block(&input->read);
        input->read = input->ahead;
        input->ahead = (io_block){0};
    } else if (input->gpu_block_rows > input->block_rows && !input->is_pipe &&
               input->degree != UNKNOWN) {
        if (!io_read_fully(input->reader, input->gpu_block_rows, &input->read, &error))
            return fail_io(&error);
    } else if (!io_read(input->reader, input->block_rows, &input->read, &error)) {
        return fail_io(&error);
    }
    bool wanted_again = input->kept != NULL && input->read.count > 0;
    return wanted_again ? spool_append(input->kept, &input->read) : EXIT_DONE;
}

static exit_status advance(source *input)
{
    exit_status status = read_block(input);
    if (status != EXIT_DONE)
        return status;
    const io_block *block = input->current;
    input->next_row += block->count;
    if (block->count == 0 && input->count == UNKNOWN)
        input->count = input->next_row;
    bool cut_short = block->count == 0 && input->next_row != input->count;
    bool grown = (input->count != UNKNOWN && input->next_row > input->count) ||
                 (input->degree != UNKNOWN && block->count > 0 && block->degree > input->degree);
    return cut_short || grown ? fail_changed(input) : EXIT_DONE;
}

/* Moves to where reading on will reach `row`, which is not in the current block. */
static exit_status approach(source *input, int64_t row)
{
    if (row == input->next_row)
        return EXIT_DONE;
    if (!source_info(input)->can_seek)
        return row < input->next_row ? start_again(input) : EXIT_DONE;
    io_error error;
    input->next_row = row;
    return io_seek(input->reader, row, &error) ? EXIT_DONE : fail_io(&error);
}

static bool is_past_end(const source *input, int64_t row)
{
    return input->count != UNKNOWN && row >= input->count;
}

exit_status source_at(source *input, int64_t row, span *rest)
{
    *rest = (span){.block = input->current};
    if (is_past_end(input, row))
        return EXIT_DONE;
    exit_status status = EXIT_DONE;
    if (row >= input->next_row || row < input->next_row - input->current->count)
        status = approach(input, row);
    while (status == EXIT_DONE && row >= input->next_row && !is_past_end(input, row))
        status = advance(input);
    if (status == EXIT_DONE && !is_past_end(input, row)) {
        int64_t count = input->next_row - row;
        *rest = (span){input->current, input->current->count - count, count};
    }
    return status;
}

exit_status source_measure(source *input)
{
    if (input->count != UNKNOWN && input->degree != UNKNOWN)
        return EXIT_DONE;
    exit_status status = source_keep(input);
    int64_t degree = 0;
    span rest = {.count = 1};
    for (int64_t row = 0; status == EXIT_DONE && rest.count > 0; row += rest.count) {
        status = source_at(input, row, &rest);
        if (rest.count > 0 && rest.block->degree > degree)
            degree = rest.block->degree;
    }
    if (input->degree == UNKNOWN)
        input->degree = degree;
    return status;
}

int find_label(const io_info *input, const char *name)
{
    for (int column = 0; column < input->label_count; column++) {
        if (io_text_equals_any_case(io_text_of(input->label_names[column]), name))
            return column;
    }
    return -1;
}
