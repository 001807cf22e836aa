#include "cli/sinks/sink.h"

#include "cli/frame/files.h"
#include "cli/sinks/background.h"

#include <stdlib.h>

enum {
    /* Linux gives a write of megabytes huge pages of its cache, and in a virtual machine those have
     * often been handed back to the host, which makes them several times slower to fill.
     * Writes end on multiples of this in the file, and so fill whole groups of pages. */
    BYTES_A_WRITE = 1 << 18
};

typedef struct array_sink {
    sink base;
    array_format format;
    int64_t header_bytes; /* a multiple of 64, and so of every element */
    io_output *output;
    io_npy_writer *file;
    background *writer;
} array_sink;

static exit_status store_rows(void *owner, const void *elements, int64_t first_row,
                              int64_t row_count)
{
    array_sink *self = owner;
    int64_t size = (int64_t)horner_type_size(self->format.array.type);
    int64_t start = self->header_bytes + first_row * self->format.row_bytes;
    int64_t total = row_count * self->format.row_bytes;
    for (int64_t done = 0, piece = 0; done < total; done += piece) {
        piece = BYTES_A_WRITE - (start + done) % BYTES_A_WRITE;
        piece = piece < total - done ? piece : total - done;
        io_error error;
        if (!io_npy_write(self->file, (const char *)elements + done, piece / size, &error))
            return fail_io(&error);
    }
    return EXIT_DONE;
}

static exit_status write_batch(sink *base, const batch *cut, results *found)
{
    return write_in_background(((array_sink *)base)->writer, cut, found);
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    array_sink *self = (array_sink *)base;
    exit_status written = stop_background(self->writer);
    if (status == EXIT_DONE)
        status = written;
    io_error error;
    if (status == EXIT_DONE && !io_npy_finish(self->file, &error))
        status = fail_io(&error);
    io_npy_free(self->file);
    status = close_output(self->output, status);
    free(self);
    return status;
}

exit_status open_array_sink(const operation *task, inputs *given, sink **opened)
{
    array_sink *self = malloc(sizeof *self);
    if (self == NULL)
        return fail_memory();
    *self = (array_sink){.base = {.write = write_batch, .close = close_sink}};
    *opened = &self->base;
    exit_status status = open_output(given->call, &self->output);
    if (status == EXIT_DONE)
        status = describe_array(task, given, &self->format);
    if (status != EXIT_DONE)
        return status;

    io_error error;
    int64_t rows = row_count(given);
    if (rows != UNKNOWN &&
        !io_output_reserve(self->output, array_bytes(&self->format, rows), &error))
        return fail_io(&error);
    char header[IO_NPY_HEADER_SIZE];
    self->header_bytes = (int64_t)io_npy_header(&self->format.array, header);
    self->file = io_npy_open(self->output, &self->format.array, &error);
    if (self->file == NULL)
        return fail_io(&error);
    return start_background(&self->format, store_rows, self, &self->writer);
}
