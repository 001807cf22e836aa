/* What the three pictures of `horner plot` share. */
#ifndef HORNER_CLI_PLOT_PICTURE_H
#define HORNER_CLI_PLOT_PICTURE_H

#include "cli/frame/command.h"
#include "io/output.h"

#include <horner/arrays.h>
#include <horner/exact.h>

enum {
    CAPTION_SIZE = 256,
    /* Finding all roots takes time as the square of the degree, or worse. */
    MAX_ROOTED_DEGREE = 2000
};

typedef struct plot_settings {
    bool roots, basins;
    interval_option horizontal, vertical;
    const char *size, *title;
    int64_t max_iterations;
} plot_settings;

typedef struct range {
    double low, high;
} range;

#define EMPTY_RANGE ((range){INFINITY, -INFINITY})

typedef struct root {
    double re, im;
    int32_t multiplicity;
} root;

typedef struct root_list {
    root *items;
    int64_t count;
    horner_row_status status;
} root_list;

/* One polynomial, or one piece of a piecewise function. */
typedef struct subject {
    /* Its own packed f64 coefficients, with no leading zeros, and any --domain as an offset and a
     * scale. If the lowest power is not 0, it is negative and its coefficient is not zero. */
    horner_polynomials polynomial;
    range domain;
    range usual;    /* where it is meant to be used; empty unless that is stated and finite */
    int64_t series; /* the function that it belongs to: one colour, one caption */
    root_list roots;
} subject;

typedef struct plot {
    const invocation *call;
    const plot_settings *settings;
    horner_context *context;
    int width, height;
    subject *subjects;
    int64_t subject_count, series_count;
    bool lacks_functions;           /* some of --piecewise were invalid */
    char (*captions)[CAPTION_SIZE]; /* one a series */
} plot;

static inline void include_value(range *extent, double value)
{
    extent->low = value < extent->low ? value : extent->low;
    extent->high = value > extent->high ? value : extent->high;
}

static inline bool is_empty(range extent)
{
    return !(extent.low <= extent.high);
}

/* It lies at the offset. */
static inline bool has_pole(const subject *curve)
{
    return curve->polynomial.lowest_power < 0;
}

static inline bool holds(range extent, double value)
{
    return extent.low <= value && value <= extent.high;
}

/* ---- subjects.c: the polynomials of a plot ---- */

/* Reads the polynomials, of which there may be `limit`. To be freed even after a failure. */
exit_status read_subjects(plot *picture, int64_t limit);
void free_subjects(plot *picture);

/* ---- typed_roots.c: the roots of the numbers as typed ---- */

struct inputs;

/* Fills the roots of the subjects that it can, once all have been read from `given`. */
exit_status find_typed_roots(plot *picture, const struct inputs *given);

/* ---- captions.c: polynomials, labels and roots as short texts ---- */

/* "x³ − 2x − 5", with six digits of a coefficient that is no modest integer. The polynomial is a
 * subject's. */
void caption_polynomial(char caption[CAPTION_SIZE], const horner_polynomials *polynomial);

/* "type = J, unit = mV". */
void caption_labels(char caption[CAPTION_SIZE], const io_info *input, const io_text *labels);

/* "−0.5 + 0.866i", and " (×2)" for a double root. */
void caption_root(char caption[CAPTION_SIZE], root value, int digits);

/* The significant digits that tell apart the pixels of an axis over this range. */
int digits_for(range extent);

/* ---- curves.c: `plot`, curves over a range with their real roots marked ---- */

exit_status draw_curves(plot *picture, FILE *out);

/* ---- root_map.c: `plot --roots`, the roots in the complex plane ---- */

exit_status draw_roots(plot *picture, FILE *out);

/* ---- basins.c: `plot --basins`, each start coloured by the root that it reaches ---- */

exit_status draw_basins(plot *picture, io_output *output);

/* ---- roots.c: the roots, and the part of the plane that holds them ---- */

/* The distinct complex roots of a polynomial, or if that is NULL of a typed one. The caller frees
 * roots->items, even after a failure. */
exit_status list_roots(horner_context *context, const horner_polynomials *polynomial,
                       const horner_exact_polynomials *typed, root_list *roots);

/* Fills the roots of each subject that has none yet. EXIT_ROWS_FAILED, with a note, if some could
 * not be found. */
exit_status find_all_roots(plot *picture);

/* The part of the complex plane to show in a frame of this shape: what the options say, or else all
 * roots and `margin` times their spread. Units have the same length on both axes unless the options
 * fix both. */
void choose_plane(const plot *picture, double margin, double width, double height, range *real,
                  range *imaginary);

#endif
