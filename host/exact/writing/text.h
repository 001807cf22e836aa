/* Text that grows. A failed allocation is remembered, so that only the last user need check. */
#ifndef HORNER_EXACT_WRITING_TEXT_H
#define HORNER_EXACT_WRITING_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* All zero is empty. */
typedef struct exact_text {
    char *data;
    size_t length, capacity;
    bool failed;
    bool is_cut; /* see steps_have_room */
} exact_text;

/* Returns room for `count` more characters and a terminator at the end, or NULL. */
char *text_room(exact_text *text, size_t count);

void text_put(exact_text *text, const char *string);
void text_put_bytes(exact_text *text, const char *bytes, size_t count);
void text_repeat(exact_text *text, char character, size_t count);
void text_format(exact_text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Appends `piece`, and its failure too. */
void text_append(exact_text *text, const exact_text *piece);

const char *text_string(const exact_text *text);
void text_free(exact_text *text);

/* Whether the working of one row may grow by `count` numbers of `bits` bits. The first time that it
 * may not, the text gets a line that says so. */
bool steps_have_room(exact_text *steps, double count, double bits);

#endif
