#include "cli/plot/picture.h"

#include "cli/plot/chart.h"

#include <math.h>

enum {
    MAX_RINGS = 300 /* more roots than this are drawn as dots */
};

static bool is_shown(const chart *page, root value)
{
    return holds((range){page->x.low, page->x.high}, value.re) &&
           holds((range){page->y.low, page->y.high}, value.im);
}

/* The frame's shape decides the ranges, and their labels decide the frame's width. So the ranges
 * are chosen again as the frame settles. */
static void lay_out_plane(chart *page)
{
    range real = {-1, 1}, imaginary = {-1, 1};
    for (int pass = 0; pass < 3; pass++) {
        lay_out_chart(page, real, imaginary);
        choose_plane(page->picture, 0.1, page->x.to - page->x.from, page->y.from - page->y.to,
                     &real, &imaginary);
    }
    page->x.low = real.low;
    page->x.high = real.high;
    page->y.low = imaginary.low;
    page->y.high = imaginary.high;
}

/* It tells stable roots from unstable ones. */
static void draw_unit_circle(const chart *page)
{
    enum {
        CORNERS = 240
    };
    if (page->x.high - page->x.low > 40 || page->x.high - page->x.low < 0.5)
        return;
    bool joined = false;
    io_svg_path_begin(page->out, (io_pen){.colour = IO_GREY, .width = 1, .dashed = true});
    for (int i = 0; i <= CORNERS; i++) {
        root corner = {cos(2 * M_PI * i / CORNERS), sin(2 * M_PI * i / CORNERS), 0};
        if (is_shown(page, corner))
            io_svg_path_point(page->out, io_axis_pixel(&page->x, corner.re),
                              io_axis_pixel(&page->y, corner.im), joined);
        joined = is_shown(page, corner);
    }
    io_svg_path_end(page->out);
}

static void draw_subject(chart *page, const subject *each, int64_t total)
{
    bool as_dots = total > MAX_RINGS;
    if (as_dots)
        io_svg_path_begin(page->out, (io_pen){.colour = series_colour(page->picture, each->series),
                                              .width = total > 10000 ? 1 : 2.5});
    for (int64_t i = 0; i < each->roots.count; i++) {
        root value = each->roots.items[i];
        if (!is_shown(page, value))
            continue;
        double x = io_axis_pixel(&page->x, value.re), y = io_axis_pixel(&page->y, value.im);
        if (as_dots) {
            io_svg_path_point(page->out, x, y, false);
            io_svg_path_point(page->out, x, y, true);
            continue;
        }
        mark_root(page, each->series, value, x, y);
        if (total <= MAX_LABELLED_ROOTS)
            label_root(page, value, x, y, value.im < 0);
    }
    if (as_dots)
        io_svg_path_end(page->out);
}

exit_status draw_roots(plot *picture, FILE *out)
{
    exit_status status = find_all_roots(picture);
    if (status != EXIT_DONE && status != EXIT_ROWS_FAILED)
        return status;
    int64_t total = 0;
    for (int64_t i = 0; i < picture->subject_count; i++)
        total += picture->subjects[i].roots.count;
    if (total == 0 && status == EXIT_DONE)
        note("there are no roots to show: the degree is 0");
    chart page = {picture, out, .x.title = "real part", .y.title = "imaginary part"};
    lay_out_plane(&page);
    begin_chart(&page, "Roots of ");
    draw_unit_circle(&page);
    for (int64_t i = 0; i < picture->subject_count; i++)
        draw_subject(&page, &picture->subjects[i], total);
    io_svg_end(out);
    return status;
}
