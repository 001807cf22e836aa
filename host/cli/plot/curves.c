#include "cli/plot/picture.h"

#include "cli/plot/chart.h"
#include "cli/plot/trace.h"

#include <math.h>
#include <stdlib.h>

#define SIDE_MARGIN 0.2
/* Past its last turn a curve runs away; it is followed for this share of the height of the rest. */
#define TAIL_HEIGHT 0.5
/* The axis is brought into the frame if it is no further away than this many times its height. */
#define AXIS_REACH 3
/* Values within this share of the width from a pole may leave the frame. */
#define POLE_CLEARANCE 0.08
/* A point this near the last one, in pixels, adds nothing that can be seen. */
#define FINEST_STEP 0.25

static void include_real(range *extent, const root_list *roots)
{
    for (int64_t i = 0; i < roots->count; i++)
        if (roots->items[i].im == 0)
            include_value(extent, roots->items[i].re);
}

/* Sets path->eventful: from the first real root, turn or pole to the last. If that is one point, or
 * as good as one, the complex roots show how far from it the curve bends. */
static exit_status find_eventful_range(horner_context *context, const subject *curve, trace *path)
{
    const horner_polynomials *polynomial = &curve->polynomial;
    range *extent = &path->eventful;
    *extent = curve->usual;
    if (!is_empty(*extent) || (polynomial->degree == 0 && !has_pole(curve)))
        return EXIT_DONE;
    include_real(extent, &curve->roots);
    include_real(extent, &path->turns);
    if (has_pole(curve))
        include_value(extent, polynomial->offset);
    bool is_point = true;
    exit_status status =
        extent->low < extent->high ? check_flatness(context, curve, *extent, &is_point) : EXIT_DONE;
    if (status != EXIT_DONE || !is_point)
        return status;

    double middle = is_empty(*extent) ? polynomial->offset : extent->low / 2 + extent->high / 2,
           reach = 0;
    for (int64_t i = 0; i < curve->roots.count; i++)
        reach = fmax(reach, hypot(curve->roots.items[i].re - middle, curve->roots.items[i].im));
    if (reach > 0)
        status = check_flatness(context, curve, (range){middle - reach, middle + reach}, &is_point);
    if (is_point)
        reach =
            fabs(middle != polynomial->offset ? middle - polynomial->offset : polynomial->scale);
    *extent = (range){middle - reach, middle + reach};
    return status;
}

static range choose_x(const plot *picture, const trace *paths)
{
    const interval_option *given = &picture->settings->horizontal;
    range x = given->text != NULL ? (range){given->low, given->high} : EMPTY_RANGE;
    for (int64_t i = 0; i < picture->subject_count && given->text == NULL; i++) {
        const subject *curve = &picture->subjects[i];
        range own = paths[i].eventful;
        if (is_empty(own))
            continue;
        if (is_empty(curve->usual) && curve->polynomial.degree <= MAX_ROOTED_DEGREE)
            io_open_range(&own.low, &own.high, SIDE_MARGIN);
        include_value(&x, fmin(fmax(own.low, curve->domain.low), curve->domain.high));
        include_value(&x, fmax(fmin(own.high, curve->domain.high), curve->domain.low));
    }
    if (x.low > x.high)
        x = (range){0, 0};
    io_open_range(&x.low, &x.high, 0);
    return x;
}

static void include_samples(range *y, const subject *curve, const trace *path, range x)
{
    double clearance = has_pole(curve) && holds(x, curve->polynomial.offset) &&
                               holds(curve->domain, curve->polynomial.offset)
                           ? POLE_CLEARANCE * x.high - POLE_CLEARANCE * x.low
                           : 0;
    for (int i = 0; i < path->column_count; i++) {
        sample ends[] = {path->columns[i].lowest, path->columns[i].highest};
        for (int k = 0; k < 2 && path->columns[i].filled; k++)
            if (holds(x, ends[k].x) && fabs(ends[k].x - curve->polynomial.offset) >= clearance)
                include_value(y, ends[k].y);
    }
}

/* Every value in a range that the user chose; in one of ours, all but the ends of the tails. */
static range choose_y(const plot *picture, const trace *paths, range x)
{
    const plot_settings *settings = picture->settings;
    range y = {settings->vertical.low, settings->vertical.high};
    if (settings->vertical.text != NULL) {
        io_open_range(&y.low, &y.high, 0);
        return y;
    }
    range body = y = EMPTY_RANGE;
    for (int64_t i = 0; i < picture->subject_count; i++) {
        const subject *curve = &picture->subjects[i];
        include_samples(&y, curve, &paths[i], x);
        include_samples(&body, curve, &paths[i],
                        is_empty(paths[i].eventful) ? x : paths[i].eventful);
        /* At a root the value may miss 0 by a rounding, and the mark must be in the frame. */
        for (int64_t k = 0; k < curve->roots.count; k++) {
            root value = curve->roots.items[k];
            if (value.im == 0 && holds(x, value.re) && holds(curve->domain, value.re)) {
                include_value(&y, 0);
                include_value(&body, 0);
            }
        }
    }
    if (y.low > y.high)
        y = (range){0, 0};
    if (settings->horizontal.text == NULL && body.low < body.high) {
        io_open_range(&body.low, &body.high, TAIL_HEIGHT);
        y = (range){fmax(y.low, body.low), fmin(y.high, body.high)};
    }
    if (settings->horizontal.text == NULL &&
        fmin(fabs(y.low), fabs(y.high)) / AXIS_REACH <= y.high - y.low)
        include_value(&y, 0);
    io_open_range(&y.low, &y.high, 0.08);
    return y;
}

typedef struct pen_state {
    bool has_last, down;
    sample last, drawn; /* in pixels, and held within the frame */
    int last_side;      /* -1 below the frame, 1 above it */
} pen_state;

/* Neighbouring samples are at most a column apart, so holding them within the frame clips. */
static void move_pen(const chart *page, pen_state *pen, sample to)
{
    int side = (to.y > page->y.high) - (to.y < page->y.low);
    sample at = {io_axis_pixel(&page->x, to.x),
                 io_axis_pixel(&page->y, fmin(fmax(to.y, page->y.low), page->y.high))};
    if (side != 0 && (!pen->has_last || side == pen->last_side)) {
        pen->down = false;
    } else if (!pen->down || side != 0 ||
               hypot(at.x - pen->drawn.x, at.y - pen->drawn.y) >= FINEST_STEP) {
        sample from = pen->has_last ? pen->last : at;
        if (!pen->down)
            io_svg_path_point(page->out, from.x, from.y, false);
        io_svg_path_point(page->out, at.x, at.y, true);
        pen->drawn = at;
        pen->down = true;
    }
    pen->has_last = true;
    pen->last = at;
    pen->last_side = side;
}

/* Returns whether any value was beyond the range of the numbers. */
static bool draw_trace(const chart *page, const subject *curve, const trace *path)
{
    pen_state pen = {0};
    bool overflowed = false;
    double width = page->picture->series_count > 12 || curve->polynomial.degree > 60 ? 1 : 2;
    io_svg_path_begin(
        page->out, (io_pen){.colour = series_colour(page->picture, curve->series), .width = width});
    for (int i = 0; i < path->column_count; i++) {
        const column *each = &path->columns[i];
        overflowed = overflowed || each->overflowed;
        if (each->filled) {
            bool rises = each->lowest.x < each->highest.x;
            move_pen(page, &pen, rises ? each->lowest : each->highest);
            move_pen(page, &pen, rises ? each->highest : each->lowest);
        } else if (each->overflowed || each->holds_pole) {
            pen = (pen_state){0};
        }
    }
    io_svg_path_end(page->out);
    return overflowed;
}

/* Whether the curve is above the axis just after x, which leaves room for a label below it. */
static bool is_positive_after(const trace *path, double x)
{
    for (int i = 0; i < path->column_count; i++)
        if (path->columns[i].filled &&
            fmin(path->columns[i].lowest.x, path->columns[i].highest.x) > x)
            return path->columns[i].highest.y > 0;
    return path->column_count == 0 || path->columns[0].lowest.y < 0; /* the piece ends here */
}

static bool is_marked(const chart *page, const subject *curve, root value)
{
    return value.im == 0 && holds(curve->domain, value.re) &&
           holds((range){page->x.low, page->x.high}, value.re) &&
           holds((range){page->y.low, page->y.high}, 0);
}

static int64_t count_marks(const chart *page)
{
    int64_t count = 0;
    for (int64_t i = 0; i < page->picture->subject_count; i++) {
        const subject *curve = &page->picture->subjects[i];
        for (int64_t k = 0; k < curve->roots.count; k++)
            count += is_marked(page, curve, curve->roots.items[k]);
    }
    return count;
}

static void mark_real_roots(chart *page, const subject *curve, const trace *path, bool with_labels)
{
    for (int64_t i = 0; i < curve->roots.count; i++) {
        root value = curve->roots.items[i];
        if (!is_marked(page, curve, value))
            continue;
        double x = io_axis_pixel(&page->x, value.re), y = io_axis_pixel(&page->y, 0);
        mark_root(page, curve->series, value, x, y);
        if (with_labels)
            label_root(page, value, x, y, is_positive_after(path, value.re));
    }
}

static exit_status draw_traces(const plot *picture, trace *paths, FILE *out)
{
    exit_status status = EXIT_DONE;
    for (int64_t i = 0; i < picture->subject_count && status == EXIT_DONE; i++) {
        status = find_turns(picture->context, &picture->subjects[i], &paths[i]);
        if (status == EXIT_DONE)
            status = find_eventful_range(picture->context, &picture->subjects[i], &paths[i]);
    }
    range x = choose_x(picture, paths);
    for (int64_t i = 0; i < picture->subject_count && status == EXIT_DONE; i++)
        status = trace_curve(picture->context, &picture->subjects[i], x, picture->width, &paths[i]);
    if (status != EXIT_DONE)
        return status;

    chart page = {picture, out, .x.title = "x", .y.title = "p(x)"};
    lay_out_chart(&page, x, choose_y(picture, paths, x));
    begin_chart(&page, "");
    for (int64_t i = 0; i < picture->subject_count; i++)
        if (draw_trace(&page, &picture->subjects[i], &paths[i]))
            status = EXIT_ROWS_FAILED;
    bool with_labels = picture->series_count == 1 && count_marks(&page) <= MAX_LABELLED_ROOTS / 2;
    for (int64_t i = 0; i < picture->subject_count; i++)
        mark_real_roots(&page, &picture->subjects[i], &paths[i], with_labels);
    io_svg_end(out);
    if (status != EXIT_DONE)
        note("some values overflow and are not drawn; choose a narrower range with --in");
    return status;
}

exit_status draw_curves(plot *picture, FILE *out)
{
    exit_status found = find_all_roots(picture);
    if (found != EXIT_DONE && found != EXIT_ROWS_FAILED)
        return found;
    trace *paths = calloc((size_t)picture->subject_count, sizeof *paths);
    if (paths == NULL)
        return fail_memory();
    exit_status status = draw_traces(picture, paths, out);
    for (int64_t i = 0; i < picture->subject_count; i++) {
        free(paths[i].turns.items);
        free(paths[i].columns);
    }
    free(paths);
    return status == EXIT_DONE ? found : status;
}
