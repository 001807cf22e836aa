/* Addresses that stand for a caller's buffer. They take memory only where the host touches them, as
 * when it reads a chunk's statuses. BUFFER_MARGIN bytes on each side are reserved too, so that an
 * array which starts beyond a buffer's end can be told from one in host memory. */
#ifndef HORNER_OPENCL_PLACEHOLDERS_H
#define HORNER_OPENCL_PLACEHOLDERS_H

#include "common/backend.h"

/* Starts on a page. Its `begin` is NULL if there is no room. */
byte_span reserve_placeholder(size_t size);

/* Gives back the memory, and keeps the addresses. */
void clear_placeholder(byte_span range);

void free_placeholder(byte_span range);

#endif
