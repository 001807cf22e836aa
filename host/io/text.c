#include "io/text.h"

/* No-break, thin, narrow no-break, zero-width and ideographic spaces, and the byte-order mark. */
static const char *const wide_spaces[] = {"\u00a0", "\u2009", "\u202f", "\u200b",
                                          "\u3000", "\ufeff", NULL};

/* The length of the space at one end of a text that is not empty. Ctrl-Z ends files from DOS. */
static size_t space_length(io_text text, bool at_end)
{
    unsigned char edge = (unsigned char)text.data[at_end ? text.length - 1 : 0];
    if (edge < 0x80)
        return edge == ' ' || (edge >= '\t' && edge <= '\r') || edge == 0x1a;
    for (const char *const *space = wide_spaces; *space; space++) {
        size_t length = strlen(*space);
        if (length <= text.length &&
            memcmp(text.data + (at_end ? text.length - length : 0), *space, length) == 0)
            return length;
    }
    return 0;
}

io_text io_trim(io_text text)
{
    size_t length = 0;
    while (text.length > 0 && (length = space_length(text, false)) > 0)
        text = io_text_after(text, length);
    while (text.length > 0 && (length = space_length(text, true)) > 0)
        text.length -= length;
    return text;
}

bool io_text_equals(io_text text, const char *string)
{
    return io_take_prefix(&text, string) && text.length == 0;
}

bool io_texts_equal(io_text a, io_text b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

bool io_texts_equal_any_case(io_text a, io_text b)
{
    bool same = a.length == b.length;
    for (size_t i = 0; same && i < a.length; i++)
        same = io_lower(a.data[i]) == io_lower(b.data[i]);
    return same;
}

bool io_text_equals_any_case(io_text text, const char *string)
{
    for (size_t i = 0; i < text.length; i++)
        if (!string[i] || io_lower(text.data[i]) != io_lower(string[i]))
            return false;
    return !string[text.length];
}

bool io_text_is_one_of(io_text text, const char *const *words)
{
    for (; *words; words++)
        if (io_text_equals_any_case(text, *words))
            return true;
    return false;
}

bool io_take_prefix(io_text *text, const char *prefix)
{
    size_t length = 0;
    for (; prefix[length]; length++)
        if (length == text->length || text->data[length] != prefix[length])
            return false;
    if (length > 0)
        *text = io_text_after(*text, length);
    return true;
}

bool io_take_any_prefix(io_text *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (io_take_prefix(text, *prefixes))
            return true;
    return false;
}

bool io_take_token(io_text *text, const char *token)
{
    *text = io_trim(*text);
    return io_take_prefix(text, token);
}

io_text io_take_until(io_text *text, char separator)
{
    io_text piece = *text;
    const char *found = piece.length > 0 ? memchr(piece.data, separator, piece.length) : NULL;
    if (found)
        piece.length = (size_t)(found - piece.data);
    *text = found ? io_text_after(*text, piece.length + 1) : (io_text){NULL, 0};
    return piece;
}

bool io_text_has_any(io_text text, const char *characters)
{
    for (; *characters; characters++)
        if (io_text_has(text, *characters))
            return true;
    return false;
}

size_t io_count_digits(io_text text)
{
    size_t count = 0;
    while (count < text.length && io_is_digit(text.data[count]))
        count++;
    return count;
}

size_t io_decode_character(io_text text, uint32_t *code)
{
    const unsigned char *bytes = (const unsigned char *)text.data;
    size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (length > 1 && (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > text.length))
        return 0;
    uint32_t own = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        own = own << 6 | (bytes[i] & 0x3fU);
    }
    bool overlong = (length == 3 && own < 0x800) || (length == 4 && own < 0x10000);
    if (overlong || own > 0x10ffff || (own >= 0xd800 && own < 0xe000))
        return 0;
    *code = own;
    return length;
}

size_t io_character_length(io_text text)
{
    uint32_t code = 0;
    return io_decode_character(text, &code);
}

io_excerpt io_excerpt_of(io_text text)
{
    io_excerpt excerpt = {{0}};
    size_t used = 0;
    while (text.length > 0 && used < sizeof excerpt.string - 16) {
        size_t length = io_character_length(text);
        unsigned char first = (unsigned char)text.data[0];
        /* A terminal would obey control characters, those from U+0080 to U+009F too. */
        if (length == 0 || first < ' ' || first == 0x7f ||
            (first == 0xc2 && (unsigned char)text.data[1] < 0xa0)) {
            excerpt.string[used++] = first == '\t' ? ' ' : '?';
            length = length ? length : 1;
        } else {
            memcpy(excerpt.string + used, text.data, length);
            used += length;
        }
        text = io_text_after(text, length);
    }
    if (text.length > 0)
        memcpy(excerpt.string + used, "...", sizeof "...");
    return excerpt;
}

io_word io_shell_word(io_text text)
{
    io_word word = {{0}};
    io_excerpt shown = io_excerpt_of(text);
    bool needs_quotes = io_text_has_any(io_text_of(shown.string), " !\"#$&'()*;<>?[\\]`{|}~");
    char *end = stpcpy(word.string, needs_quotes ? "'" : "");
    for (const char *at = shown.string; *at != '\0'; at++)
        end = stpcpy(end, *at == '\'' ? "'\\''" : (char[]){*at, '\0'});
    *end = needs_quotes ? '\'' : '\0';
    return word;
}

static bool is_control(const unsigned char *character, size_t length)
{
    if (length > 1)
        return character[0] == 0xc2 && character[1] < 0xa0;
    unsigned char code = character[0];
    return code < ' ' ? code != '\n' && code != '\t' : code >= 0x7f && code < 0xa0;
}

void io_mask_controls(char *text, size_t length)
{
    for (size_t at = 0, size = 0; at < length; at += size) {
        size = io_character_length((io_text){text + at, length - at});
        size += size == 0;
        if (is_control((const unsigned char *)text + at, size))
            memset(text + at, '?', size);
    }
}
