#include "cli/plot/chart.h"

#include "cli/plot/picture.h"

#include <inttypes.h>
#include <math.h>

enum {
    TITLE_FONT_SIZE = 16,
    LEGEND_FONT_SIZE = 12,
    LEGEND_LINE = 20,
    LEGEND_INDENT = 40,
    /* Beyond this many, colours cannot be told apart: all are drawn alike, with no legend. */
    MAX_LEGEND_SERIES = 12
};

static bool has_legend(const plot *picture)
{
    return picture->series_count <= MAX_LEGEND_SERIES &&
           (picture->series_count > 1 || picture->settings->title != NULL);
}

static double legend_text_width(const plot *picture)
{
    double widest = 0;
    for (int64_t i = 0; i < picture->series_count; i++)
        widest = fmax(widest, io_text_width(picture->captions[i], LEGEND_FONT_SIZE));
    return fmin(widest, 0.28 * picture->width);
}

static void choose_title(const plot *picture, const char *prefix, char title[2 * CAPTION_SIZE])
{
    const size_t size = (size_t)2 * CAPTION_SIZE;
    if (picture->settings->title != NULL)
        (void)snprintf(title, size, "%s", picture->settings->title);
    else if (picture->series_count == 1)
        (void)snprintf(title, size, "%s%s", prefix, picture->captions[0]);
    else
        (void)snprintf(title, size, "%s%" PRId64 " polynomials", prefix, picture->series_count);
}

void lay_out_chart(chart *page, range x, range y)
{
    const plot *picture = page->picture;
    page->y = (io_axis){y.low, y.high, picture->height - 52.5, 42.5, .title = page->y.title};
    double right = has_legend(picture) ? LEGEND_INDENT + legend_text_width(picture) + 8 : 28;
    double left = fmin(io_axis_margin(&page->y), 0.4 * picture->width);
    page->x = (io_axis){x.low, x.high, left, picture->width - right, .title = page->x.title};
    double overhang = fmin(io_axis_overhang(&page->x) + 2, 0.25 * picture->width);
    page->x.from = floor(fmax(left, overhang)) + 0.5;
    page->x.to = floor(picture->width - fmax(right, overhang)) + 0.5;
}

io_colour series_colour(const plot *picture, int64_t series)
{
    return io_series_colour(picture->series_count <= MAX_LEGEND_SERIES ? (int)series : 0);
}

static io_pen ring_pen(io_colour colour, bool filled)
{
    return (io_pen){colour, 1.75, .filled = true, .fill = filled ? colour : IO_WHITE};
}

static void draw_legend(const chart *page)
{
    const plot *picture = page->picture;
    double line = fmin(LEGEND_LINE, (page->y.from - page->y.to) / (double)picture->series_count);
    double width = legend_text_width(picture);
    for (int64_t i = 0; i < picture->series_count; i++) {
        double x = page->x.to + 14, y = page->y.to + line * ((double)i + 0.5);
        io_colour colour = series_colour(picture, i);
        if (picture->settings->roots)
            io_svg_circle(page->out, x + 12, y, 4, ring_pen(colour, false), NULL);
        else
            io_svg_line(page->out, x, y, x + 20, y, (io_pen){.colour = colour, .width = 2.5});
        char caption[CAPTION_SIZE];
        memcpy(caption, picture->captions[i], sizeof caption);
        io_shorten_text(caption, LEGEND_FONT_SIZE, width);
        io_svg_text(page->out, page->x.to + LEGEND_INDENT, y,
                    (io_font){.size = LEGEND_FONT_SIZE, .colour = IO_INK}, caption);
    }
}

void begin_chart(const chart *page, const char *title_prefix)
{
    const plot *picture = page->picture;
    char title[2 * CAPTION_SIZE];
    choose_title(picture, title_prefix, title);
    io_svg_begin(page->out, picture->width, picture->height, title);
    io_shorten_text(title, TITLE_FONT_SIZE, picture->width - page->x.from - 8);
    io_svg_text(page->out, page->x.from, 22, (io_font){.size = TITLE_FONT_SIZE, .colour = IO_INK},
                title);
    io_draw_axes(page->out, &page->x, &page->y);
    if (has_legend(picture))
        draw_legend(page);
}

void mark_root(const chart *page, int64_t series, root value, double x, double y)
{
    char tip[CAPTION_SIZE];
    caption_root(tip, value, 15);
    io_colour colour = series_colour(page->picture, series);
    io_svg_circle(page->out, x, y, 4, ring_pen(colour, value.multiplicity > 1), tip);
}

static bool boxes_cross(io_box a, io_box b)
{
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static bool is_free(const chart *page, io_box box)
{
    for (int i = 0; i < page->label_count; i++)
        if (boxes_cross(box, page->labels[i]))
            return false;
    return box.left >= page->x.from && box.right <= page->x.to && box.top >= page->y.to &&
           box.bottom <= page->y.from;
}

/* This root, and those of other values that its mark hides. */
static int roots_under_mark(const chart *page, root value, double x, double y)
{
    const plot *picture = page->picture;
    int count = 1;
    for (int64_t i = 0; i < picture->subject_count; i++) {
        const subject *each = &picture->subjects[i];
        for (int64_t k = 0; k < each->roots.count; k++) {
            root other = each->roots.items[k];
            bool drawn =
                picture->settings->roots || (other.im == 0 && holds(each->domain, other.re));
            count += drawn && (other.re != value.re || other.im != value.im) &&
                     hypot(io_axis_pixel(&page->x, other.re) - x,
                           io_axis_pixel(&page->y, other.im) - y) < 4;
        }
    }
    return count;
}

void label_root(chart *page, root value, double x, double y, bool below)
{
    char text[CAPTION_SIZE];
    int crowd = roots_under_mark(page, value, x, y);
    if (crowd > 1)
        (void)snprintf(text, sizeof text, "%d roots", crowd);
    else
        caption_root(text, value, digits_for((range){page->x.low, page->x.high}));
    double width = io_text_width(text, MARK_FONT_SIZE);
    /* A curve that crosses the axis leaves two opposite corners free. */
    bool leftwards = x + 6 + width > page->x.to;
    bool crosses = !page->picture->settings->roots && value.multiplicity % 2 != 0;
    double middle = y + (below != (leftwards && crosses) ? 13 : -13);
    double left = leftwards ? x - 6 - width : x + 6;
    io_box box = {left, middle - 7, left + width, middle + 7};
    if (page->label_count == MAX_LABELLED_ROOTS || !is_free(page, box))
        return;
    page->labels[page->label_count++] = box;
    io_font font = {MARK_FONT_SIZE, IO_INK, leftwards ? IO_ANCHOR_END : IO_ANCHOR_START,
                    .haloed = true};
    io_svg_text(page->out, leftwards ? box.right : box.left, middle, font, text);
}
