#include "io/input.h"

#include "io/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PIECE_BYTES = 1 << 18
};

bool io_input_open(io_input *input, const char *path, int thread_count, io_error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    *input = (io_input){
        .name = is_standard ? "standard input" : path, .thread_count = thread_count, .size = -1};
    input->descriptor = is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                    : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat file;
    if (input->descriptor < 0 || fstat(input->descriptor, &file) != 0)
        return io_fail_system(error, input->name, "open");
    /* Files of /proc claim to be empty; the shell may have read some of standard input. */
    if (S_ISREG(file.st_mode) && file.st_size > 0 && lseek(input->descriptor, 0, SEEK_CUR) == 0)
        input->size = file.st_size;
#ifdef F_SETPIPE_SZ
    if (S_ISFIFO(file.st_mode))
        fcntl(input->descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
    return true;
}

void io_input_close(io_input *input)
{
    if (input->name && input->descriptor >= 0)
        close(input->descriptor);
    if (input->encoding)
        iconv_close(input->decoder);
    io_buffer_free(&input->window);
    io_buffer_free(&input->undecoded);
    *input = (io_input){0};
}

int64_t io_input_read_at(const io_input *input, int64_t offset, void *data, size_t bytes)
{
    size_t end = bytes;
    int failure = 0;
    bool is_large =
        bytes > 2 * (size_t)PIECE_BYTES && input->size - offset > 2 * (int64_t)PIECE_BYTES;
#pragma omp parallel for num_threads(input->thread_count) if (is_large) reduction(min              \
                                                                                  : end)           \
    reduction(max                                                                                  \
              : failure)
    for (size_t at = 0; at < bytes; at += PIECE_BYTES) {
        size_t wanted = bytes - at < PIECE_BYTES ? bytes - at : PIECE_BYTES;
        int64_t count =
            io_read_bytes(input->descriptor, offset + (int64_t)at, (char *)data + at, wanted);
        if (count < 0)
            failure = errno;
        else if ((size_t)count < wanted && at + (size_t)count < end)
            end = at + (size_t)count;
    }
    errno = failure;
    return failure ? -1 : (int64_t)end;
}

static bool read_more(io_input *input, io_buffer *buffer, size_t bytes, bool *at_end,
                      io_error *error)
{
    if (input->size >= input->offset && bytes > (size_t)(input->size - input->offset))
        bytes = (size_t)(input->size - input->offset) + 1; /* the extra byte finds the end */
    char *place = io_buffer_reserve(buffer, bytes);
    if (!place)
        return io_fail_memory(error);
    int64_t count = input->size >= 0
                        ? io_input_read_at(input, input->offset, place, bytes)
                        : io_read_bytes(input->descriptor, IO_CURRENT_OFFSET, place, bytes);
    if (count < 0)
        return io_fail_system(error, input->name, "read");
    buffer->length += (size_t)count;
    input->offset += count;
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
        return io_fail(error, IO_FAULT_DATA,
                       "%s: byte %lld is not valid %s; --encoding names the encoding", input->name,
                       (long long)(input->offset - (int64_t)left) + 1, input->encoding);
    input->window.length += (size_t)(to - start);
    input->decoded_bytes += to - start;
    if (left > 0)
        memmove(raw->data, from, left);
    raw->length = left;
    input->at_end = input->undecoded_at_end && left == 0;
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
    while (!input->at_end && window->length < bytes)
        if (input->encoding
                ? !decode_more(input, error)
                : !read_more(input, window, bytes - window->length, &input->at_end, error))
            return false;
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
    io_text unused = io_input_text(input);
    io_buffer_append(&input->undecoded, unused.data, unused.length);
    input->undecoded_at_end = input->at_end;
    input->at_end = false;
    input->window.length = input->start = 0;
    return !input->undecoded.failed || io_fail_memory(error);
}

double io_input_progress(const io_input *input)
{
    if (input->size <= 0)
        return -1;
    double unused = (double)(input->window.length - input->start);
    double read = (double)input->offset;
    if (input->encoding && input->decoded_bytes > 0)
        unused *= read / (double)input->decoded_bytes;
    double share = (read - unused) / (double)input->size;
    return share < 0 ? 0 : share > 1 ? 1 : share;
}
