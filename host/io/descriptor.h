/* Whole reads and writes on file descriptors. A failure leaves its cause in errno. */
#ifndef HORNER_IO_DESCRIPTOR_H
#define HORNER_IO_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In place of an offset: wherever the descriptor stands. */
#define IO_CURRENT_OFFSET (-1)

/* Returns how many bytes were read, fewer than `bytes` only at the end; or -1. */
int64_t io_read_bytes(int descriptor, int64_t offset, void *data, size_t bytes);
bool io_write_bytes(int descriptor, int64_t offset, const void *data, size_t bytes);

/* A file with no name in TMPDIR, which goes when it is closed; or -1. */
int io_open_scratch_file(void);

#endif
