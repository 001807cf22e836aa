#include "exact/writing/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_STEPS_LENGTH = 4 << 20
};

char *text_room(exact_text *text, size_t count)
{
    if (text->failed)
        return NULL;
    size_t needed = text->length + count + 1;
    if (needed > text->capacity) {
        size_t capacity = needed + text->capacity / 2 + 64;
        char *data = realloc(text->data, capacity);
        if (data == NULL) {
            text->failed = true;
            return NULL;
        }
        text->data = data;
        text->capacity = capacity;
    }
    return text->data + text->length;
}

void text_put_bytes(exact_text *text, const char *bytes, size_t count)
{
    char *room = text_room(text, count);
    if (room == NULL)
        return;
    memcpy(room, bytes, count);
    room[count] = '\0';
    text->length += count;
}

void text_put(exact_text *text, const char *string)
{
    text_put_bytes(text, string, strlen(string));
}

void text_repeat(exact_text *text, char character, size_t count)
{
    char *room = text_room(text, count);
    if (room == NULL)
        return;
    memset(room, character, count);
    room[count] = '\0';
    text->length += count;
}

void text_format(exact_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    text->failed |= count < 0;
    char *room = text_room(text, (size_t)count);
    if (room == NULL)
        return;
    va_start(arguments, format);
    (void)vsnprintf(room, (size_t)count + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)count;
}

void text_append(exact_text *text, const exact_text *piece)
{
    text->failed |= piece->failed;
    text_put(text, text_string(piece));
}

const char *text_string(const exact_text *text)
{
    return text->length == 0 ? "" : text->data;
}

void text_free(exact_text *text)
{
    free(text->data);
    *text = (exact_text){0};
}

bool steps_have_room(exact_text *steps, double count, double bits)
{
    if (!steps->is_cut && (double)steps->length + count * (bits / 3 + 4) > MAX_STEPS_LENGTH) {
        text_put(steps, "(The rest of the working is too long to show.)\n");
        steps->is_cut = true;
    }
    return !steps->is_cut;
}
