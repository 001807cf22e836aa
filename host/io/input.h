/* The bytes of a file or a pipe, through a window that moves forward. */
#ifndef HORNER_IO_INPUT_H
#define HORNER_IO_INPUT_H

#include "io/error.h"
#include "io/text.h"

#include <iconv.h>
#include <stdint.h>

/* This much may be read beyond the window's end, and one byte may be appended. */
#define IO_INPUT_PADDING 64

typedef struct io_input {
    const char *name;
    int descriptor;
    int thread_count;
    int64_t size;   /* of a regular file; -1 for anything that is read only once, in order */
    int64_t offset; /* in the file, of the first byte not yet read */
    io_buffer window;
    size_t start; /* the window's bytes before this have been used */
    bool at_end;  /* the window holds all that is left */

    const char *encoding; /* NULL if the bytes are taken as they are */
    iconv_t decoder;
    io_buffer undecoded;
    bool undecoded_at_end;
    int64_t decoded_bytes;
} io_input;

/* Close the input even if this fails. */
bool io_input_open(io_input *input, const char *path, int thread_count, io_error *error);
void io_input_close(io_input *input);

/* Reads until the window has `bytes` unused bytes or the input ends. Moves the window's memory. */
bool io_input_fill(io_input *input, size_t bytes, io_error *error);

/* Converts the unused bytes, and all later ones, to UTF-8. `option` is blamed for a bad name. */
bool io_input_decode(io_input *input, const char *encoding, const char *option, io_error *error);

/* Makes `text`, whose memory it takes over, all that is left of the input. False if memory ran out.
 */
bool io_input_replace(io_input *input, io_buffer *text);

/* Reads, at any offset of a regular file, on all threads. As io_read_bytes. */
int64_t io_input_read_at(const io_input *input, int64_t offset, void *data, size_t bytes);

/* The share of the file that lies before the unused bytes; negative if its size is unknown. */
double io_input_progress(const io_input *input);

static inline io_text io_input_text(const io_input *input)
{
    return (io_text){input->window.data + input->start, input->window.length - input->start};
}

#endif
