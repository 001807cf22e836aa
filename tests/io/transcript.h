/* Everything that a reader gives, as text, for tests and fuzzers to compare. */
#ifndef HORNER_TESTS_IO_TRANSCRIPT_H
#define HORNER_TESTS_IO_TRANSCRIPT_H

#include "io/reader.h"

/* A row is "[label][label] c0 c1 c2 x=1", ascending and without the zeros at its end; rows are
 * joined by "; ". A row that --where has moved starts with its number, as in "3:". */
typedef struct transcript {
    io_buffer rows, notes, label_names;
    io_error error;
    io_info info; /* its pointers are no longer valid */
    int64_t row_count, block_count, largest_block_bytes;
} transcript;

/* Reads blocks of at most `limit` rows. */
transcript transcribe(io_options options, int64_t limit);
/* The same, from a file that holds these bytes, or from a pipe. */
transcript transcribe_bytes(io_options options, io_text bytes, int64_t limit);
transcript transcribe_pipe(io_options options, io_text bytes, int64_t limit);
void free_transcript(transcript *result);

/* A file with no name in any folder. */
typedef struct memory_file {
    int descriptor;
    char path[32];
} memory_file;
memory_file open_memory_file(io_text bytes);

#endif
