/* Axes: from numbers to pixels, round ticks, and the frame of a chart. */
#ifndef HORNER_IO_PICTURES_AXES_H
#define HORNER_IO_PICTURES_AXES_H

#include "io/pictures/svg.h"

#define IO_MAX_TICKS 24
#define IO_TICK_FONT_SIZE 12

/* `low` is drawn at pixel `from` and `high` at pixel `to`. The range has passed io_open_range or,
 * if logarithmic, is positive with low < high. */
typedef struct io_axis {
    double low, high;
    double from, to;
    bool logarithmic;
    const char *title; /* may be NULL */
} io_axis;

typedef struct io_ticks {
    int count;
    double values[IO_MAX_TICKS];
    char labels[IO_MAX_TICKS][40];
} io_ticks;

/* Adds `margin` times its length to each end of a range, and widens one that is too narrow to hold
 * ticks. The result is finite, for any low <= high. */
void io_open_range(double *low, double *high, double margin);

/* Right for every finite value in the range, however wide or narrow that is. */
double io_axis_pixel(const io_axis *axis, double value);

/* Multiples of 1, 2 or 5 times a power of ten, as many as leave room for their labels. */
io_ticks io_choose_ticks(const io_axis *axis, bool horizontal);

/* The room that the labels and title of a vertical axis need to the left of the frame. */
double io_axis_margin(const io_axis *y);
/* How far the labels of a horizontal axis may reach beyond either end of the frame. */
double io_axis_overhang(const io_axis *x);

/* Grid lines, the lines of zero, the frame, labels and titles. x runs from left to right, and y
 * from the bottom to the top; 48 pixels below the frame are used. */
void io_draw_axes(FILE *out, const io_axis *x, const io_axis *y);

#endif
