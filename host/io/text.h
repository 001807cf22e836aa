/* Stretches of UTF-8 text. */
#ifndef HORNER_IO_TEXT_H
#define HORNER_IO_TEXT_H

#include "io/buffer.h"

#include <stdint.h>
#include <string.h>

/* Not owned, and not terminated. */
typedef struct io_text {
    const char *data;
    size_t length;
} io_text;

static inline io_text io_text_of(const char *string)
{
    return (io_text){string, strlen(string)};
}

static inline io_text io_text_between(const char *begin, const char *end)
{
    return (io_text){begin, (size_t)(end - begin)};
}

/* Without the white space at either end, no-break spaces included. */
io_text io_trim(io_text text);
bool io_text_equals(io_text text, const char *string);
bool io_texts_equal(io_text a, io_text b);
bool io_texts_equal_any_case(io_text a, io_text b);
bool io_text_equals_any_case(io_text text, const char *string);

/* Whether `text` is one of `words`, which end with NULL, in any letter case. */
bool io_text_is_one_of(io_text text, const char *const *words);
/* If `text` starts with `prefix`, removes it. */
bool io_take_prefix(io_text *text, const char *prefix);
/* The same for the first of `prefixes`, which end with NULL, that it starts with. */
bool io_take_any_prefix(io_text *text, const char *const *prefixes);
/* Trims `text`, and then removes `token` if it starts with that. */
bool io_take_token(io_text *text, const char *token);
/* Removes and returns what comes before the first `separator`. After the last piece, the data of
 * `text` is NULL. */
io_text io_take_until(io_text *text, char separator);

static inline io_text io_text_after(io_text text, size_t count)
{
    return (io_text){text.data + count, text.length - count};
}

static inline bool io_text_has(io_text text, char c)
{
    return text.length > 0 && memchr(text.data, c, text.length) != NULL;
}

bool io_text_has_any(io_text text, const char *characters);

/* Unlike those of ctype.h, these ignore the locale. */
static inline bool io_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool io_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline char io_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* The first and the last byte, in lower case; 0 if the text is empty. */
static inline char io_first_of(io_text text)
{
    return (char)(text.length > 0 ? io_lower(text.data[0]) : '\0');
}

static inline char io_last_of(io_text text)
{
    return (char)(text.length > 0 ? io_lower(text.data[text.length - 1]) : '\0');
}

/* How many digits `text` starts with. */
size_t io_count_digits(io_text text);
/* The length of the UTF-8 character that starts a text that is not empty; 0 if it is malformed. */
size_t io_character_length(io_text text);
/* The same, and sets *code to the code point of one that is well formed. */
size_t io_decode_character(io_text text, uint32_t *code);

/* The start of a text, made safe for a message: use as "%s" with io_excerpt_of(text).string. */
typedef struct io_excerpt {
    char string[64];
} io_excerpt;
io_excerpt io_excerpt_of(io_text text);

/* The same for advice that is to be typed: in quotes, if a shell would not take it as one word. */
typedef struct io_word {
    char string[4 * sizeof(io_excerpt)];
} io_word;
io_word io_shell_word(io_text text);

/* Text from an input that is shown on a terminal, which would obey its control characters. */

/* Writes ? over each control character but tab and line feed. That includes the codes 0x80 to 0x9f,
 * both in UTF-8 and as stray bytes. */
void io_mask_controls(char *text, size_t length);

#endif
