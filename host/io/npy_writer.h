/* Writes .npy arrays: C order, this machine's byte order. */
#ifndef HORNER_IO_NPY_WRITER_H
#define HORNER_IO_NPY_WRITER_H

#include "io/output.h"
#include "io/reader.h"

typedef struct io_array {
    horner_type type;
    int rank;
    /* For io_npy_open, one extent may be -1: it is whatever the elements written make it. */
    int64_t shape[2 * IO_MAX_RANK + 1];
} io_array;

/* Writes everything that goes before the elements and returns its length, a multiple of 64 that
 * depends on the rank alone. */
#define IO_NPY_HEADER_SIZE 1600
size_t io_npy_header(const io_array *array, char header[IO_NPY_HEADER_SIZE]);

typedef struct io_npy_writer io_npy_writer;

/* If an extent is open and the output is a pipe, the elements wait in a temporary file. The output
 * stays the caller's to commit, after io_npy_finish. */
io_npy_writer *io_npy_open(io_output *output, const io_array *array, io_error *error);
bool io_npy_write(io_npy_writer *writer, const void *elements, int64_t count, io_error *error);
/* Fails if the elements written do not fill the shape. */
bool io_npy_finish(io_npy_writer *writer, io_error *error);
void io_npy_free(io_npy_writer *writer); /* takes NULL */

#endif
