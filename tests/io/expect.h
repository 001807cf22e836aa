/* Checks of what a reader makes of an input. Rows are written as in transcript.h. */
#ifndef HORNER_TESTS_IO_EXPECT_H
#define HORNER_TESTS_IO_EXPECT_H

#include "io/transcript.h"
#include "support/harness.h"

#define OPTIONS(...) ((io_options){__VA_ARGS__})
#define DEFAULTS OPTIONS(0)
#define BYTES(literal) ((io_text){(literal), sizeof(literal) - 1})

/* These take over the transcript. `words` lists, between | signs, what the text must hold; for
 * notes, "" means that there is none and NULL that they do not matter. */
void expect_rows_in(transcript result, const char *input, const char *rows, const char *note_words);
void expect_failure_in(transcript result, const char *input, io_fault fault, const char *words);

/* `file` is the contents of a file. */
void expect_rows(io_options options, const char *file, const char *rows);
void expect_quiet_rows(io_options options, const char *file, const char *rows);
void expect_note(io_options options, const char *file, const char *rows, const char *words);
void expect_bad_data(io_options options, const char *file, const char *words);
void expect_bad_usage(io_options options, const char *file, const char *words);

#endif
