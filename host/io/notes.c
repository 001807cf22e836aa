#include "io/source.h"

#include <stdarg.h>
#include <stdio.h>

void io_note(const io_reader *reader, const char *format, ...)
{
    if (!reader->options.note)
        return;
    char body[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(body, sizeof body, format, arguments);
    va_end(arguments);
    io_buffer note = {0};
    io_buffer_print(&note, "%s: %s", reader->info.name, body);
    reader->options.note(reader->options.listener, io_buffer_string(&note));
    io_buffer_free(&note);
}

void io_note_underflow(const io_reader *reader, const char *place)
{
    io_note(reader, "%sa number too small for %s was rounded to 0", place,
            io_real_type(reader->layout.type) == HORNER_F32 ? "f32" : "f64");
}

static io_excerpt show_coefficient(const io_block *block, int64_t power)
{
    int64_t index = power * block->power_stride;
    if (block->texts)
        return io_excerpt_of(io_text_of(block->texts[index]));
    const char *value =
        (const char *)block->values + index * (int64_t)horner_type_size(block->type);
    bool is_real = io_part(block->type, value, 1) == 0;
    io_shown number = io_show(is_real ? io_real_type(block->type) : block->type, value);
    io_excerpt shown;
    (void)snprintf(shown.string, sizeof shown.string, is_real ? "%.60s" : "(%.60s)", number.string);
    return shown;
}

static void append_term(io_buffer *text, const char *coefficient, int64_t power)
{
    bool negative = coefficient[0] == '-';
    const char *size = coefficient + negative;
    if (text->length > 0)
        io_buffer_print(text, " %c ", negative ? '-' : '+');
    else if (negative)
        io_buffer_print(text, "-");
    if (power == 0 || strcmp(size, "1") != 0)
        io_buffer_print(text, "%s%s", size, power > 0 && strpbrk(size, "/en") ? " " : "");
    if (power > 0)
        io_buffer_print(text, "x");
    if (power > 1)
        io_buffer_print(text, "^%lld", (long long)power);
}

void io_note_order(const io_reader *reader, const io_block *block)
{
    io_buffer text = {0};
    int shown = 0;
    for (int64_t power = block->degree; power >= 0; power--) {
        if (shown == 5 && power > 2) {
            io_buffer_print(&text, " + ...");
            power = 1;
        }
        io_excerpt coefficient = show_coefficient(block, power);
        if (strcmp(coefficient.string, "0") != 0 && strcmp(coefficient.string, "-0") != 0) {
            append_term(&text, coefficient.string, power);
            shown++;
        }
    }
    io_note(reader,
            "%s, so the highest power is taken first: row %lld is %s (--order asc reads the other "
            "way, and --order desc confirms this one)",
            reader->order_assumed, (long long)io_row_number(block, 0),
            shown > 0 ? io_buffer_string(&text) : "0");
    io_buffer_free(&text);
}
