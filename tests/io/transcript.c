#include "io/transcript.h"

#include "io/file.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static void keep_note(void *listener, const char *text)
{
    io_buffer_print(listener, "%s\n", text);
}

static void put_word(io_buffer *out, const char *word)
{
    io_buffer_append(out, word, strlen(word));
}

static void put_number(io_buffer *out, horner_type type, const void *values,
                       const char *const *texts, int64_t index)
{
    if (texts)
        put_word(out, texts[index]);
    else
        put_word(
            out,
            io_show(type, (const char *)values + index * (int64_t)horner_type_size(type)).string);
}

static bool is_padding(const io_block *block, int64_t index)
{
    static const char zeros[16] = {0};
    size_t size = horner_type_size(block->type);
    return block->texts
               ? strcmp(block->texts[index], "0") == 0
               : memcmp((const char *)block->values + (size_t)index * size, zeros, size) == 0;
}

static void put_row(io_buffer *out, const io_options *options, const io_info *info,
                    const io_block *block, int64_t row)
{
    put_word(out, block->first + row > 0 ? "; " : "");
    if (io_row_number(block, row) != block->first + row)
        io_buffer_print(out, "%lld:", (long long)io_row_number(block, row));
    for (int j = 0; j < info->label_count; j++) {
        io_text label = block->labels[row * info->label_count + j];
        put_word(out, "[");
        io_buffer_append(out, label.data, label.length);
        put_word(out, j + 1 < info->label_count ? "]" : "] ");
    }
    int64_t degree = block->degree, start = row * block->stride;
    while (degree > 0 && is_padding(block, start + degree * block->power_stride))
        degree--;
    for (int64_t k = 0; k <= degree; k++) {
        put_word(out, k > 0 ? " " : "");
        if (degree > 2000 && k == 1000) { /* the middle of a very long row */
            io_buffer_print(out, "(%lld more) ", (long long)degree - 1999);
            k = degree - 999;
        }
        put_number(out, block->type, block->values, block->texts, start + k * block->power_stride);
    }
    for (int j = 0; j < IO_MAX_EXTRAS; j++) {
        if (info->has_extra[j]) {
            io_buffer_print(out, " %s=", options->extras[j].name);
            put_number(out, info->extra_types[j], block->extras[j], block->extra_texts[j], row);
        }
    }
}

transcript transcribe(io_options options, int64_t limit)
{
    transcript result = {0};
    options.note = keep_note;
    options.listener = &result.notes;
    io_reader *reader = io_open(&options, &result.error);
    if (!reader)
        return result;
    result.error = (io_error){0};
    result.info = *io_describe(reader);
    for (int j = 0; j < result.info.label_count; j++)
        io_buffer_print(&result.label_names, "[%s]", result.info.label_names[j]);
    io_block block = {0};
    while (io_read(reader, limit, &block, &result.error) && block.count > 0) {
        int64_t bytes = block.count * block.stride * (int64_t)horner_type_size(block.type);
        result.largest_block_bytes =
            bytes > result.largest_block_bytes ? bytes : result.largest_block_bytes;
        result.block_count++;
        result.row_count += block.count;
        for (int64_t row = 0; row < block.count; row++)
            put_row(&result.rows, &options, &result.info, &block, row);
    }
    io_free_block(&block);
    io_close(reader);
    return result;
}

memory_file open_memory_file(io_text bytes)
{
    memory_file file = {.descriptor = memfd_create("input", MFD_CLOEXEC)};
    if (file.descriptor < 0 || !io_write_bytes(file.descriptor, 0, bytes.data, bytes.length))
        abort();
    (void)snprintf(file.path, sizeof file.path, "/dev/fd/%d", file.descriptor);
    return file;
}

transcript transcribe_bytes(io_options options, io_text bytes, int64_t limit)
{
    memory_file file = open_memory_file(bytes);
    options.path = file.path;
    transcript result = transcribe(options, limit);
    close(file.descriptor);
    return result;
}

typedef struct feed {
    int descriptor;
    io_text bytes;
} feed;

static void *feed_pipe(void *argument)
{
    feed *pipe = argument;
    io_write_bytes(pipe->descriptor, IO_CURRENT_OFFSET, pipe->bytes.data, pipe->bytes.length);
    close(pipe->descriptor);
    return NULL;
}

transcript transcribe_pipe(io_options options, io_text bytes, int64_t limit)
{
    int ends[2];
    if (pipe(ends) != 0 || signal(SIGPIPE, SIG_IGN) == SIG_ERR)
        abort();
    int saved = dup(STDIN_FILENO);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    feed writing = {ends[1], bytes};
    pthread_t feeder;
    if (saved < 0 || pthread_create(&feeder, NULL, feed_pipe, &writing) != 0)
        abort();
    options.path = "-";
    transcript result = transcribe(options, limit);
    dup2(saved, STDIN_FILENO);
    close(saved);
    pthread_join(feeder, NULL);
    return result;
}

void free_transcript(transcript *result)
{
    io_buffer_free(&result->rows);
    io_buffer_free(&result->notes);
    io_buffer_free(&result->label_names);
}
