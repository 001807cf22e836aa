#include "io/expect.h"

static bool has_words(const char *text, const char *words)
{
    for (io_text list = io_text_of(words); list.data;) {
        io_text word = io_take_until(&list, '|');
        if (!memmem(text, strlen(text), word.data, word.length))
            return false;
    }
    return *words || !*text;
}

void expect_rows_in(transcript result, const char *input, const char *rows, const char *note_words)
{
    const char *read = io_buffer_string(&result.rows), *notes = io_buffer_string(&result.notes);
    CHECK(result.error.fault == IO_FAULT_NONE && strcmp(read, rows) == 0,
          "<<%.200s>> gave <<%.200s>>, not <<%.200s>> %s", input, read, rows, result.error.message);
    CHECK(!note_words || has_words(notes, note_words), "<<%.200s>> had the notes <<%s>>", input,
          notes);
    free_transcript(&result);
}

void expect_failure_in(transcript result, const char *input, io_fault fault, const char *words)
{
    CHECK(result.error.fault == fault && has_words(result.error.message, words),
          "<<%.200s>> gave <<%.200s>> and fault %d: %s", input, io_buffer_string(&result.rows),
          result.error.fault, result.error.message);
    free_transcript(&result);
}

void expect_note(io_options options, const char *file, const char *rows, const char *words)
{
    expect_rows_in(transcribe_bytes(options, io_text_of(file), INT64_MAX), file, rows, words);
}

void expect_rows(io_options options, const char *file, const char *rows)
{
    expect_note(options, file, rows, NULL);
}

void expect_quiet_rows(io_options options, const char *file, const char *rows)
{
    expect_note(options, file, rows, "");
}

void expect_bad_data(io_options options, const char *file, const char *words)
{
    expect_failure_in(transcribe_bytes(options, io_text_of(file), INT64_MAX), file, IO_FAULT_DATA,
                      words);
}

void expect_bad_usage(io_options options, const char *file, const char *words)
{
    expect_failure_in(transcribe_bytes(options, io_text_of(file), INT64_MAX), file, IO_FAULT_USAGE,
                      words);
}
