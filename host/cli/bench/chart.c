/* The results as small charts against the degree, with a line for each section. */
#include "cli/bench/report.h"

#include "io/pictures/axes.h"

#include <inttypes.h>
#include <math.h>

enum {
    MARGIN = 20,
    PANELS_ACROSS = 2,
    PANEL_WIDTH = 450,
    PANEL_HEIGHT = 260,
    PAGE_WIDTH = PANELS_ACROSS * PANEL_WIDTH + MARGIN,
    LEGEND_TOP = 58,
    LEGEND_LINE = 19
};

typedef enum quantity {
    RATE,       /* of whole calls */
    ARITHMETIC, /* of the kernels, under the peak */
    SLOWDOWN    /* kernel time, as a multiple of that of Horner's rule */
} quantity;

typedef struct panel {
    bench_job job;
    quantity shows;
} panel;

static const panel panels[] = {
    {JOB_POINTS, RATE}, {JOB_POINTS, ARITHMETIC}, {JOB_ROWS, RATE},        {JOB_PLANES, RATE},
    {JOB_EVERY, RATE},  {JOB_GRID, RATE},         {JOB_SERIES, RATE},      {JOB_PIECES, RATE},
    {JOB_SOLVE, RATE},  {JOB_ROOTS, RATE},        {JOB_RUNNING, SLOWDOWN}, {JOB_AFRESH, SLOWDOWN}};
static const char *const units[] = {"million rows a second", "GFLOP/s", "time / Horner's time"};

enum {
    PANEL_COUNT = sizeof panels / sizeof *panels
};

typedef struct chart {
    FILE *out;
    const section *sections;
    int count;
} chart;

/* 0 for a result that the panel does not show. */
static double height_of(panel which, const section *results, const measurement *result)
{
    if (result->what.job != which.job || result->is_wrong)
        return 0;
    if (which.shows == RATE)
        return rows_a_second(result) / 1e6;
    if (which.shows == ARITHMETIC)
        return operations_a_second(result) / 1e9;
    return time_beside_horner(results, which.job, result->what.degree);
}

static void include(io_axis *axis, double value)
{
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

/* Leaves room round the points, and enough of a range to hold ticks. */
static void widen(io_axis *axis)
{
    double factor = fmax(1.25, sqrt(6.5 * axis->low / axis->high));
    axis->low /= factor;
    axis->high *= factor;
}

/* Sets the ranges of the axes. False if the panel is empty. */
static bool find_ranges(const chart *page, panel which, io_axis *x, io_axis *y)
{
    *x = (io_axis){.low = HUGE_VAL, .logarithmic = true, .title = "degree"};
    *y = (io_axis){.low = HUGE_VAL, .logarithmic = true, .title = units[which.shows]};
    for (const section *results = page->sections; results < page->sections + page->count;
         results++) {
        for (int i = 0; i < results->count; i++) {
            double height = height_of(which, results, &results->results[i]);
            if (height <= 0)
                continue;
            include(x, (double)results->results[i].what.degree);
            include(y, height);
            if (which.shows == ARITHMETIC && results->peak > 0)
                include(y, results->peak / 1e9);
        }
    }
    if (x->high == 0)
        return false;
    widen(x);
    widen(y);
    return true;
}

/* A colour for each subject; f32 is dashed and hollow. */
static io_pen pen_of(const chart *page, const section *results)
{
    io_colour colour = io_series_colour((int)(results->subject - page->sections->subject));
    return (io_pen){.colour = colour, .width = 1.6, .dashed = results->type == HORNER_F32};
}

static void draw_mark(FILE *out, double x, double y, io_pen line, const char *tip)
{
    io_pen pen = {line.colour, 1.4, .filled = true, .fill = line.dashed ? IO_WHITE : line.colour};
    io_svg_circle(out, x, y, 3, pen, tip);
}

static void draw_marks(const chart *page, panel which, const section *results, const io_axis *x,
                       const io_axis *y)
{
    io_pen pen = pen_of(page, results);
    for (int i = 0; i < results->count; i++) {
        const measurement *result = &results->results[i];
        double height = height_of(which, results, result);
        if (height <= 0)
            continue;
        double across = io_axis_pixel(x, (double)result->what.degree);
        if (which.shows == RATE) {
            double low = fmax(height * result->median / result->upper_quartile, y->low);
            double high = fmin(height * result->median / result->lower_quartile, y->high);
            io_svg_line(page->out, across, io_axis_pixel(y, low), across, io_axis_pixel(y, high),
                        (io_pen){.colour = pen.colour, .width = 1.6});
        }
        char tip[128];
        (void)snprintf(tip, sizeof tip, "%s, %s, degree %" PRId64 ": %.4g", results->subject->label,
                       precision_name(results->type), result->what.degree, height);
        draw_mark(page->out, across, io_axis_pixel(y, height), pen, tip);
    }
}

static void draw_curve(const chart *page, panel which, const section *results, const io_axis *x,
                       const io_axis *y)
{
    io_pen pen = pen_of(page, results);
    double last_x = NAN;
    double last_y = NAN;
    for (int i = 0; i < results->count; i++) {
        double height = height_of(which, results, &results->results[i]);
        if (height <= 0)
            continue;
        double across = io_axis_pixel(x, (double)results->results[i].what.degree);
        double down = io_axis_pixel(y, height);
        if (!isnan(last_x))
            io_svg_line(page->out, last_x, last_y, across, down, pen);
        last_x = across;
        last_y = down;
    }
    if (which.shows == ARITHMETIC && !isnan(last_x) && results->peak > 0 &&
        !borrows_limits(results)) {
        double level = io_axis_pixel(y, results->peak / 1e9);
        pen.width = 0.7;
        io_svg_line(page->out, x->from, level, x->to, level, pen);
    }
}

static void draw_panel(const chart *page, panel which, double left, double top)
{
    io_axis x;
    io_axis y;
    (void)find_ranges(page, which, &x, &y);
    y.from = top + PANEL_HEIGHT - 58;
    y.to = top + 28;
    if (io_choose_ticks(&y, false).count < (y.high > 10 * y.low ? 3 : 2)) {
        y.low = pow(10, floor(log10(y.low))) / 1.1;
        y.high = pow(10, ceil(log10(y.high))) * 1.1;
    }
    x.from = left + fmax(io_axis_margin(&y), 78);
    x.to = left + PANEL_WIDTH - 12;
    char title[128];
    (void)snprintf(title, sizeof title, "%s: %s", job_name(which.job),
                   which.shows == ARITHMETIC ? "the kernels, under a thin line at the FMA peak"
                                             : job_title(which.job));
    io_svg_text(page->out, left + MARGIN, top + 14, (io_font){.size = 13, IO_INK}, title);
    io_draw_axes(page->out, &x, &y);
    for (int i = 0; i < page->count; i++)
        draw_curve(page, which, &page->sections[i], &x, &y);
    for (int i = 0; i < page->count; i++)
        draw_marks(page, which, &page->sections[i], &x, &y);
}

static void draw_legend(const chart *page)
{
    for (int i = 0; i < page->count; i++) {
        const section *results = &page->sections[i];
        io_pen pen = pen_of(page, results);
        double y = LEGEND_TOP + LEGEND_LINE * i;
        char description[256];
        char text[384];
        describe_subject(results->subject, description, sizeof description);
        io_shorten_text(description, 12, PAGE_WIDTH - 280);
        (void)snprintf(text, sizeof text, "%s; %s; peak %.0f GFLOP/s, %.0f GB/s", description,
                       precision_name(results->type), results->peak / 1e9,
                       results->bandwidth / 1e9);
        io_svg_line(page->out, MARGIN, y, MARGIN + 36, y, pen);
        draw_mark(page->out, MARGIN + 18, y, pen, NULL);
        io_svg_text(page->out, MARGIN + 46, y, (io_font){.size = 12, IO_INK}, text);
    }
}

void draw_bench_chart(FILE *out, const section *sections, int count)
{
    const chart page = {out, sections, count};
    panel shown[PANEL_COUNT];
    int shown_count = 0;
    for (int i = 0; i < PANEL_COUNT; i++) {
        io_axis x;
        io_axis y;
        if (find_ranges(&page, panels[i], &x, &y))
            shown[shown_count++] = panels[i];
    }
    int top = LEGEND_TOP + LEGEND_LINE * count;
    int lines = (shown_count + PANELS_ACROSS - 1) / PANELS_ACROSS;
    io_svg_begin(out, PAGE_WIDTH, top + lines * PANEL_HEIGHT, "horner bench");
    io_svg_text(out, MARGIN, 28, (io_font){.size = 17, IO_INK},
                "horner bench: medians, with bars from quartile to quartile");
    draw_legend(&page);
    for (int i = 0; i < shown_count; i++) {
        int line = i / PANELS_ACROSS;
        draw_panel(&page, shown[i], i % PANELS_ACROSS * PANEL_WIDTH, top + line * PANEL_HEIGHT);
    }
    io_svg_end(out);
}
