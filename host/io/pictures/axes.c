#include "io/pictures/axes.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MINUS "\xE2\x88\x92"

void io_open_range(double *low, double *high, double margin)
{
    double from = fmin(fmax(*low, -DBL_MAX), DBL_MAX), to = fmin(fmax(*high, -DBL_MAX), DBL_MAX);
    double size = fmax(fabs(from), fabs(to));
    double narrowest = 16 * fmax(size * DBL_EPSILON, DBL_TRUE_MIN);
    double extra = margin * to - margin * from;
    if (from == to)
        extra = size == 0 ? 1 : fmax(size / 2, narrowest);
    else if (to - from < narrowest)
        extra = narrowest;
    *low = fmax(from - extra, -DBL_MAX);
    *high = fmin(to + extra, DBL_MAX);
}

double io_axis_pixel(const io_axis *axis, double value)
{
    double low = axis->low, high = axis->high;
    if (axis->logarithmic) {
        low = log10(low);
        high = log10(high);
        value = log10(value);
    }
    double shrink = isfinite(high - low) ? 1 : 0.5;
    double part = (value * shrink - low * shrink) / (high * shrink - low * shrink);
    return axis->from + part * (axis->to - axis->from);
}

/* A tick is kept in decimal, digits times 10^exponent, so that its label is exact. */
static double decimal_value(int64_t digits, int exponent)
{
    char text[48];
    (void)snprintf(text, sizeof text, "%" PRId64 "e%d", digits, exponent);
    return strtod(text, NULL);
}

static void write_label(char *label, size_t size, int64_t digits, int exponent, bool scientific)
{
    for (; digits != 0 && digits % 10 == 0; digits /= 10)
        exponent++;
    char text[24];
    int length = snprintf(text, sizeof text, "%" PRId64, digits < 0 ? -digits : digits);
    int whole = length + exponent;
    const char *sign = digits < 0 ? MINUS : "", *zeros = "000000000000";
    if (digits == 0)
        (void)snprintf(label, size, "0");
    else if (scientific)
        (void)snprintf(label, size, "%s%c%s%.18se%s%d", sign, text[0], length > 1 ? "." : "",
                       text + 1, whole < 1 ? MINUS : "", abs(whole - 1));
    else if (exponent >= 0)
        (void)snprintf(label, size, "%s%s%.*s", sign, text, exponent, zeros);
    else if (whole > 0)
        (void)snprintf(label, size, "%s%.*s.%s", sign, whole, text, text + whole);
    else
        (void)snprintf(label, size, "%s0.%.*s%.19s", sign, -whole, zeros, text);
}

static void add_tick(io_ticks *ticks, const io_axis *axis, int64_t digits, int exponent)
{
    double value = decimal_value(digits, exponent);
    if (value < axis->low || value > axis->high || ticks->count == IO_MAX_TICKS)
        return;
    double size = axis->logarithmic ? value : fmax(fabs(axis->low), fabs(axis->high));
    ticks->values[ticks->count] = value;
    write_label(ticks->labels[ticks->count++], sizeof ticks->labels[0], digits, exponent,
                size >= 1e6 || size < 1e-3);
}

/* Spacing n of the sequence ... 0.5, 1, 2, 5, 10 ..., in which spacing 0 is 1. */
static int spacing_digit(int n, int *exponent)
{
    static const int digits[] = {1, 2, 5};
    int place = (n % 3 + 3) % 3;
    *exponent = (n - place) / 3;
    return digits[place];
}

/* The multiples of spacing n in the range, or none if they are too many. */
static io_ticks linear_ticks(const io_axis *axis, int n)
{
    io_ticks ticks = {0};
    int exponent, digit = spacing_digit(n, &exponent);
    /* In two steps, since a subnormal spacing would be inexact. */
    int first_part = exponent / 2;
    double unit = decimal_value(digit, first_part), rest = decimal_value(1, exponent - first_part);
    double first = axis->low / unit / rest, last = axis->high / unit / rest;
    if (!(last - first < IO_MAX_TICKS) || fabs(first) > 1e17)
        return ticks;
    /* The quotients are rounded, by up to a few units in a narrow range. */
    for (int64_t k = (int64_t)first - 8; k <= (int64_t)last + 8; k++)
        add_tick(&ticks, axis, k * digit, exponent);
    return ticks;
}

/* For n < 0 these are 1, 2 and 5 in each decade, and otherwise every (spacing n)-th decade. */
static io_ticks logarithmic_ticks(const io_axis *axis, int n)
{
    io_ticks ticks = {0};
    int exponent, digit = spacing_digit(n, &exponent);
    int stride = n < 0 ? 1 : (int)decimal_value(digit, exponent);
    for (int decade = (int)floor(log10(axis->low)); decade <= log10(axis->high) + 1; decade++) {
        if (decade % stride == 0)
            add_tick(&ticks, axis, 1, decade);
        if (n < 0) {
            add_tick(&ticks, axis, 2, decade);
            add_tick(&ticks, axis, 5, decade);
        }
    }
    return ticks.count < IO_MAX_TICKS ? ticks : (io_ticks){0};
}

static bool labels_fit(const io_axis *axis, const io_ticks *ticks, bool horizontal)
{
    for (int i = 1; i < ticks->count; i++) {
        double widths = io_text_width(ticks->labels[i - 1], IO_TICK_FONT_SIZE) +
                        io_text_width(ticks->labels[i], IO_TICK_FONT_SIZE);
        double gap =
            io_axis_pixel(axis, ticks->values[i]) - io_axis_pixel(axis, ticks->values[i - 1]);
        if (fabs(gap) < (horizontal ? fmax(widths / 2 + 16, 52) : 38))
            return false;
    }
    return ticks->count > 0;
}

static io_ticks outermost(io_ticks ticks)
{
    if (ticks.count > 2) {
        ticks.values[1] = ticks.values[ticks.count - 1];
        memcpy(ticks.labels[1], ticks.labels[ticks.count - 1], sizeof ticks.labels[1]);
        ticks.count = 2;
    }
    return ticks;
}

/* One tick shows no scale, so the two ends of a spacing that is too fine are better. */
io_ticks io_choose_ticks(const io_axis *axis, bool horizontal)
{
    double half_length = fmax(axis->high / 2 - axis->low / 2, DBL_TRUE_MIN);
    int finest = axis->logarithmic ? -1 : 3 * (int)floor(log10(half_length)) - 3;
    io_ticks best = {0};
    for (int n = finest; n < finest + 10; n++) {
        io_ticks ticks = axis->logarithmic ? logarithmic_ticks(axis, n) : linear_ticks(axis, n);
        if (ticks.count >= 2 && labels_fit(axis, &ticks, horizontal))
            return ticks;
        ticks = outermost(ticks);
        if (ticks.count >= best.count && labels_fit(axis, &ticks, horizontal))
            best = ticks;
    }
    return best;
}

static double widest_label(const io_ticks *ticks)
{
    double widest = 0;
    for (int i = 0; i < ticks->count; i++)
        widest = fmax(widest, io_text_width(ticks->labels[i], IO_TICK_FONT_SIZE));
    return widest;
}

double io_axis_margin(const io_axis *y)
{
    io_ticks ticks = io_choose_ticks(y, false);
    return ceil(widest_label(&ticks)) + (y->title ? 42 : 22);
}

double io_axis_overhang(const io_axis *x)
{
    io_ticks ticks = io_choose_ticks(x, true);
    return ceil(widest_label(&ticks) / 2);
}

/* Either the lines of zero or all the others. */
static void draw_grid(FILE *out, const io_axis *x, const io_axis *y, const io_ticks *across,
                      const io_ticks *up, bool zeros)
{
    io_pen pen = {.colour = zeros ? IO_GREY : IO_PALE, .width = 1};
    for (int i = 0; i < across->count; i++) {
        double pixel = io_axis_pixel(x, across->values[i]);
        if ((across->values[i] == 0) == zeros)
            io_svg_line(out, pixel, y->from, pixel, y->to, pen);
    }
    for (int i = 0; i < up->count; i++) {
        double pixel = io_axis_pixel(y, up->values[i]);
        if ((up->values[i] == 0) == zeros)
            io_svg_line(out, x->from, pixel, x->to, pixel, pen);
    }
}

void io_draw_axes(FILE *out, const io_axis *x, const io_axis *y)
{
    io_ticks across = io_choose_ticks(x, true), up = io_choose_ticks(y, false);
    draw_grid(out, x, y, &across, &up, false);
    draw_grid(out, x, y, &across, &up, true);
    io_pen frame = {.colour = IO_GREY, .width = 1};
    io_font font = {IO_TICK_FONT_SIZE, IO_INK, .anchor = IO_ANCHOR_MIDDLE};
    for (int i = 0; i < across.count; i++) {
        double pixel = io_axis_pixel(x, across.values[i]);
        io_svg_line(out, pixel, y->from, pixel, y->from + 5, frame);
        io_svg_text(out, pixel, y->from + 16, font, across.labels[i]);
    }
    font.anchor = IO_ANCHOR_END;
    for (int i = 0; i < up.count; i++) {
        double pixel = io_axis_pixel(y, up.values[i]);
        io_svg_line(out, x->from - 5, pixel, x->from, pixel, frame);
        io_svg_text(out, x->from - 9, pixel, font, up.labels[i]);
    }
    io_svg_box(out, (io_box){x->from, y->to, x->to, y->from}, frame);
    font = (io_font){13, IO_INK, .anchor = IO_ANCHOR_MIDDLE};
    if (x->title)
        io_svg_text(out, (x->from + x->to) / 2, y->from + 37, font, x->title);
    font.upwards = true;
    if (y->title)
        io_svg_text(out, x->from - widest_label(&up) - 24, (y->from + y->to) / 2, font, y->title);
}
