#include "io/input.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Inflates a file that is compressed with gzip, through zlib. */

#define IO_GZIP_MAGIC "\x1f\x8b"

typedef struct io_gzip io_gzip;

struct io_gzip {
    z_stream stream;
    bool is_between_members;
    unsigned char compressed[1 << 16];
};

/* For a file of which only IO_GZIP_MAGIC has been read. NULL if memory ran out. */
static io_gzip *io_gzip_open(void)
{
    const int expects_gzip_header = 16;
    io_gzip *gzip = calloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->stream, MAX_WBITS + expects_gzip_header) != Z_OK) {
        free(gzip);
        return NULL;
    }
    gzip->stream.avail_in = sizeof IO_GZIP_MAGIC - 1;
    gzip->stream.next_in = memcpy(gzip->compressed, IO_GZIP_MAGIC, gzip->stream.avail_in);
    return gzip;
}

static void io_gzip_close(io_gzip *gzip)
{
    if (gzip)
        inflateEnd(&gzip->stream);
    free(gzip);
}

static bool inflate_some(io_gzip *gzip, const io_file *file, io_error *error)
{
    z_stream *stream = &gzip->stream;
    /* A tape or a block device pads the last member with zeros. */
    if (gzip->is_between_members && stream->next_in[0] == 0) {
        stream->next_in++;
        stream->avail_in--;
        return true;
    }
    int outcome = inflate(stream, Z_NO_FLUSH);
    gzip->is_between_members = outcome == Z_STREAM_END;
    if (outcome == Z_STREAM_END)
        outcome = inflateReset(stream);
    if (outcome == Z_MEM_ERROR)
        return io_fail_memory(error);
    return outcome == Z_OK ||
           io_fail(error, IO_FAULT_DATA, "%s: the compressed data is damaged: %s", file->name,
                   stream->msg ? stream->msg : zError(outcome));
}

/* As io_file_read. Members that were joined end to end are read as one. A member's checksum is
 * tested at its end, so damage may show only after its bytes have been given. */
static int64_t io_gzip_read(io_gzip *gzip, io_file *file, void *data, size_t bytes, io_error *error)
{
    z_stream *stream = &gzip->stream;
    size_t done = 0;
    while (done < bytes) {
        if (stream->avail_in == 0) {
            int64_t count = io_file_read(file, gzip->compressed, sizeof gzip->compressed, error);
            if (count == 0 && gzip->is_between_members)
                break;
            if (count == 0)
                io_fail(error, IO_FAULT_DATA, "%s: the compressed data ends early; it is truncated",
                        file->name);
            if (count <= 0)
                return -1;
            stream->next_in = gzip->compressed;
            stream->avail_in = (uInt)count;
        }
        stream->next_out = (Bytef *)data + done;
        stream->avail_out = bytes - done < UINT_MAX ? (uInt)(bytes - done) : UINT_MAX;
        if (!inflate_some(gzip, file, error))
            return -1;
        done = (size_t)(stream->next_out - (Bytef *)data);
    }
    return (int64_t)done;
}

enum {
    PIECE_BYTES = 1 << 18
};

bool io_input_open(io_input *input, const char *path, int thread_count, io_error *error)
{
    *input = (io_input){0};
    if (!io_file_open(&input->file, path, thread_count, error) ||
        !io_input_fill(input, strlen(IO_GZIP_MAGIC), error))
        return false;
    if (!io_text_equals(io_input_text(input), IO_GZIP_MAGIC))
        return true;
    input->window.length = 0;
    input->offset = input->window_total = 0;
    input->gzip = io_gzip_open();
    return input->gzip || io_fail_memory(error);
}

bool io_input_open_text(io_input *input, const char *name, io_text text, io_error *error)
{
    *input = (io_input){.file = {.name = name, .descriptor = -1, .size = -1}};
    io_buffer copy = {0};
    io_buffer_append(&copy, text.data, text.length);
    return io_input_replace(input, &copy) || io_fail_memory(error);
}

void io_input_close(io_input *input)
{
    io_file_close(&input->file);
    io_gzip_close(input->gzip);
    if (input->encoding)
        iconv_close(input->decoder);
    io_buffer_free(&input->window);
    io_buffer_free(&input->undecoded);
    *input = (io_input){0};
}

int64_t io_input_read(io_input *input, void *data, size_t bytes, io_error *error)
{
    int64_t count = input->gzip ? io_gzip_read(input->gzip, &input->file, data, bytes, error)
                                : io_file_read(&input->file, data, bytes, error);
    input->offset += count > 0 ? count : 0;
    return count;
}

/* Asks for no more than is likely to come, so that a small input takes little memory. */
static bool read_more(io_input *input, io_buffer *buffer, size_t bytes, bool *at_end,
                      io_error *error)
{
    int64_t left = io_input_is_seekable(input) ? input->file.size - input->offset : -1;
    size_t likely = left >= 0 ? (size_t)left + 1 /* the extra byte finds the end */
                              : buffer->length + PIECE_BYTES;
    bytes = bytes < likely ? bytes : likely;
    char *place = io_buffer_reserve(buffer, bytes);
    if (!place)
        return io_fail_memory(error);
    int64_t count = io_input_read(input, place, bytes, error);
    if (count < 0)
        return false;
    buffer->length += (size_t)count;
    *at_end = (size_t)count < bytes;
    return true;
}

static bool decode_more(io_input *input, io_error *error)
{
    io_buffer *raw = &input->undecoded;
    if (!input->undecoded_at_end &&
        !read_more(input, raw, PIECE_BYTES, &input->undecoded_at_end, error))
        return false;
    size_t left = raw->length, room = 4 * left + 16;
    char *from = raw->data, *start = io_buffer_reserve(&input->window, room), *to = start;
    if (!start)
        return io_fail_memory(error);
    bool stopped = left > 0 && iconv(input->decoder, &from, &left, &to, &room) == (size_t)-1;
    if (stopped && errno != E2BIG && (errno != EINVAL || input->undecoded_at_end))
        return io_fail(error, IO_FAULT_DATA, "%s: byte %lld is not valid %s; %s names the encoding",
                       input->file.name, (long long)(input->offset - (int64_t)left) + 1,
                       input->encoding, input->encoding_option);
    input->at_end = input->undecoded_at_end && left == 0;
    /* Some decoders hold a letter back until they have seen that no accent follows it. */
    if (input->at_end && iconv(input->decoder, NULL, NULL, &to, &room) == (size_t)-1) {
        if (errno != E2BIG)
            return io_fail_system(error, input->file.name, "decode");
        input->at_end = false;
    }
    input->window.length += (size_t)(to - start);
    if (left > 0)
        memmove(raw->data, from, left);
    raw->length = left;
    return true;
}

static bool pad(io_buffer *window)
{
    char *padding = io_buffer_reserve(window, IO_INPUT_PADDING + 1);
    if (padding)
        memset(padding, 0, IO_INPUT_PADDING + 1);
    return padding != NULL;
}

bool io_input_fill(io_input *input, size_t bytes, io_error *error)
{
    io_buffer *window = &input->window;
    if (input->at_end || window->length - input->start >= bytes)
        return true;
    if (input->start > 0) {
        window->length -= input->start;
        memmove(window->data, window->data + input->start, window->length);
        input->start = 0;
    }
    size_t before = window->length;
    while (!input->at_end && window->length < bytes)
        if (input->encoding
                ? !decode_more(input, error)
                : !read_more(input, window, bytes - window->length, &input->at_end, error))
            return false;
    input->window_total += (int64_t)(window->length - before);
    return pad(window) || io_fail_memory(error);
}

bool io_input_replace(io_input *input, io_buffer *text)
{
    io_buffer_free(&input->window);
    input->window = *text;
    *text = (io_buffer){0};
    input->start = 0;
    input->at_end = true;
    return pad(&input->window);
}

bool io_input_decode(io_input *input, const char *encoding, const char *option, io_error *error)
{
    input->decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)input->decoder == -1)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: '%s' is not known; `iconv -l` lists the encodings", option, encoding);
    input->encoding = encoding;
    (void)snprintf(input->encoding_option, sizeof input->encoding_option, "%s", option);
    input->window_total = 0;
    io_text unused = io_input_text(input);
    io_buffer_append(&input->undecoded, unused.data, unused.length);
    input->undecoded_at_end = input->at_end;
    input->at_end = false;
    input->window.length = input->start = 0;
    return !input->undecoded.failed || io_fail_memory(error);
}

double io_input_progress(const io_input *input)
{
    if (input->file.size <= 0)
        return -1;
    /* Inflating and decoding are taken to change the length by one ratio throughout. */
    double unused = (double)(input->window.length - input->start);
    double used = input->window_total > 0 ? 1 - unused / (double)input->window_total : 0;
    double share = used * (double)input->file.offset / (double)input->file.size;
    return share < 0 ? 0 : share > 1 ? 1 : share;
}
