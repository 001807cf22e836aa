#include "io/pictures/svg.h"

#include "io/text.h"

#include <stdarg.h>
#include <string.h>

#define ELLIPSIS "\xE2\x80\xA6"
#define REPLACEMENT "\xEF\xBF\xBD"

/* An error stays in the stream. */
__attribute__((format(printf, 2, 3))) static void put(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(out, format, arguments);
    va_end(arguments);
}

/* The length of the UTF-8 character at `text`, or 0 if XML allows no such character. */
static int character_length(const char *text)
{
    uint32_t code = 0;
    size_t length = io_decode_character((io_text){text, strnlen(text, 4)}, &code);
    return code >= ' ' && code != 0xFFFE && code != 0xFFFF ? (int)length : 0;
}

static void write_escaped(FILE *out, const char *text)
{
    while (*text) {
        int length = character_length(text);
        if (*text == '<')
            put(out, "&lt;");
        else if (*text == '>')
            put(out, "&gt;");
        else if (*text == '&')
            put(out, "&amp;");
        else if (*text == '"')
            put(out, "&quot;");
        else if (strchr("\t\n\r", *text))
            put(out, " ");
        else if (length)
            put(out, "%.*s", length, text);
        else
            put(out, REPLACEMENT);
        text += length ? length : 1;
    }
}

static void write_colour(FILE *out, const char *attribute, io_colour colour)
{
    put(out, " %s=\"#%02x%02x%02x\"", attribute, colour.red, colour.green, colour.blue);
}

static void write_pen(FILE *out, io_pen pen)
{
    if (pen.filled)
        write_colour(out, "fill", pen.fill);
    else
        put(out, " fill=\"none\"");
    if (pen.width > 0) {
        write_colour(out, "stroke", pen.colour);
        put(out, " stroke-width=\"%g\"", pen.width);
    }
    if (pen.dashed)
        put(out, " stroke-dasharray=\"5 4\"");
}

static void write_title(FILE *out, const char *title)
{
    put(out, "<title>");
    write_escaped(out, title);
    put(out, "</title>");
}

void io_svg_begin(FILE *out, int width, int height, const char *title)
{
    put(out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\">\n",
        width, height, width, height);
    write_title(out, title);
    put(out, "\n");
    io_svg_box(out, (io_box){0, 0, width, height}, (io_pen){.filled = true, .fill = IO_WHITE});
}

void io_svg_end(FILE *out)
{
    put(out, "</svg>\n");
}

void io_svg_line(FILE *out, double x1, double y1, double x2, double y2, io_pen pen)
{
    put(out, "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\"", x1, y1, x2, y2);
    write_pen(out, pen);
    put(out, "/>\n");
}

void io_svg_box(FILE *out, io_box box, io_pen pen)
{
    put(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"", box.left, box.top,
        box.right - box.left, box.bottom - box.top);
    write_pen(out, pen);
    put(out, "/>\n");
}

void io_svg_circle(FILE *out, double x, double y, double radius, io_pen pen, const char *tip)
{
    put(out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%.1f\"", x, y, radius);
    write_pen(out, pen);
    put(out, ">");
    if (tip)
        write_title(out, tip);
    put(out, "</circle>\n");
}

static void write_base64(FILE *out, const unsigned char *data, size_t bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < bytes ? data[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            (void)putc(at + i <= bytes ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

void io_svg_image(FILE *out, io_box box, const void *png, size_t bytes)
{
    put(out,
        "<image x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" preserveAspectRatio=\"none\" "
        "xmlns:xlink=\"http://www.w3.org/1999/xlink\" xlink:href=\"data:image/png;base64,",
        box.left, box.top, box.right - box.left, box.bottom - box.top);
    write_base64(out, png, bytes);
    put(out, "\"/>\n");
}

void io_svg_path_begin(FILE *out, io_pen pen)
{
    put(out, "<path");
    write_pen(out, pen);
    put(out, " stroke-linejoin=\"round\" stroke-linecap=\"round\" d=\"");
}

void io_svg_path_point(FILE *out, double x, double y, bool joined)
{
    put(out, "%c%.2f %.2f", joined ? 'L' : 'M', x, y);
}

void io_svg_path_end(FILE *out)
{
    put(out, "\"/>\n");
}

static void write_text(FILE *out, double x, double y, io_font font, const char *text, bool is_halo)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    /* Viewers disagree on dominant-baseline, so the baseline is placed here. */
    put(out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%g\" text-anchor=\"%s\"", x,
        y + 0.35 * font.size, font.size, anchors[font.anchor]);
    write_colour(out, "fill", font.colour);
    if (is_halo)
        put(out, " stroke=\"#ffffff\" stroke-width=\"3\" stroke-linejoin=\"round\" "
                 "aria-hidden=\"true\"");
    if (font.upwards)
        put(out, " transform=\"rotate(-90 %.1f %.1f)\"", x, y);
    put(out, ">");
    write_escaped(out, text);
    put(out, "</text>\n");
}

/* A halo is a stroked copy beneath the text. Many viewers ignore paint-order, and would paint a
 * stroke of the text itself over its letters. */
void io_svg_text(FILE *out, double x, double y, io_font font, const char *text)
{
    if (font.haloed)
        write_text(out, x, y, font, text, true);
    write_text(out, x, y, font, text, false);
}

/* In units of the font's size; a character's whole width goes to its first byte. */
static double byte_width(char byte)
{
    unsigned char code = (unsigned char)byte;
    if ((code & 0xC0) == 0x80)
        return 0;
    if (code >= 0xE3 || strchr("MWmw@%", byte))
        return 1;
    if (code >= 0x80 || (byte >= 'A' && byte <= 'Z') || strchr("+=<>^&", byte))
        return 0.8;
    return strchr(" .,:;ijl()", byte) ? 0.36 : 0.64;
}

double io_text_width(const char *text, double size)
{
    double width = 0;
    for (; *text; text++)
        width += byte_width(*text);
    return width * size;
}

void io_shorten_text(char *text, double size, double width)
{
    if (io_text_width(text, size) <= width)
        return;
    size_t length = strlen(text), kept = 0;
    double used = size;
    for (size_t i = 0; i + strlen(ELLIPSIS) <= length && used <= width; i++) {
        if (byte_width(text[i]) > 0)
            kept = i;
        used += size * byte_width(text[i]);
    }
    const char *space = memrchr(text + kept / 2, ' ', kept - kept / 2);
    if (space != NULL)
        kept = (size_t)(space + 1 - text);
    if (kept + strlen(ELLIPSIS) <= length)
        memcpy(text + kept, ELLIPSIS, sizeof ELLIPSIS);
}
