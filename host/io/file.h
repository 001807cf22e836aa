/* A file or a pipe that is open for reading. Another program may change a file meanwhile, and rows
 * from two versions of it, or a last number that was cut short, must not pass for its contents. */
#ifndef HORNER_IO_FILE_H
#define HORNER_IO_FILE_H

#include "io/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

typedef struct io_file {
    const char *name; /* for messages */
    int descriptor;
    int thread_count;
    int64_t size;   /* of a regular file when it was opened; -1 for what is read once, in order */
    int64_t offset; /* of the first byte not yet read */
    struct timespec modified;
    char last_bytes[64]; /* those before `offset` */
    size_t last_count;
} io_file;

/* "-" is standard input. Close the file even if this fails. */
bool io_file_open(io_file *file, const char *path, int thread_count, io_error *error);
void io_file_close(io_file *file);

/* Reads the next bytes, on all threads. Returns their count, which is short only at the end; or -1.
 */
int64_t io_file_read(io_file *file, void *data, size_t bytes, io_error *error);

/* Fails if the file has shrunk or been written over. One that has only grown, as a log does,
 * passes.
 */
bool io_file_check_unchanged(const io_file *file, io_error *error);
bool io_file_fail_changed(const io_file *file, io_error *error);

/* Whole reads and writes on file descriptors. A failure leaves its cause in errno. */

/* In place of an offset: wherever the descriptor stands. */
#define IO_CURRENT_OFFSET (-1)

/* Returns how many bytes were read, fewer than `bytes` only at the end; or -1. */
int64_t io_read_bytes(int descriptor, int64_t offset, void *data, size_t bytes);
bool io_write_bytes(int descriptor, int64_t offset, const void *data, size_t bytes);

/* A file with no name in TMPDIR, which goes when it is closed; or -1. */
int io_open_scratch_file(void);

#endif
