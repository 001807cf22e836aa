/* The polynomials and the points of a job, and how they meet.
 *
 * A job has one ROW for each meeting. The points vary fastest. With --key, each meets one function.
 */
#ifndef HORNER_CLI_INPUTS_H
#define HORNER_CLI_INPUTS_H

#include "cli/frame/buffer.h"
#include "cli/frame/command.h"
#include "cli/inputs/keys.h"
#include "cli/inputs/variables.h"

#include <horner/curve.h>

/* What an operation takes. */
typedef struct input_needs {
    const char *point_name; /* "x" or "y"; NULL if it takes none */
    bool needs_points;      /* or else the target defaults to 0 */
    bool own_points;        /* a column of that name may give each polynomial its own */
    bool own_guesses;       /* likewise a column `guess`, there or else in the file of points */
    /* The columns that its own options name; each may be NULL. */
    const char *guess_column, *nearest_column;
    const char *guess_columns[2]; /* of a map */
    const interval_option *interval;
    bool prefers_curve;    /* for --key too; otherwise each row gets a copy of its polynomial */
    bool takes_components; /* a batch of a curve may be several functions at all the points */
    bool allows_complex;
    bool allows_plane;    /* --grid twice */
    bool surface;         /* the polynomials are one matrix */
    bool map;             /* they are the two parts of one map of the plane */
    bool has_denominator; /* and a third divides both */
    bool exact;           /* blocks hold texts, and a batch says only where its rows are */
} input_needs;

typedef enum point_origin {
    POINTS_ZERO, /* none were given */
    POINTS_OWN,
    POINTS_GRID,
    POINTS_READ /* a list or a file */
} point_origin;

/* Which input has a column. */
typedef enum column_side {
    SIDE_NEITHER,
    SIDE_POLYNOMIALS,
    SIDE_POINTS
} column_side;

typedef struct inputs {
    const invocation *call;
    input_needs needs;
    variable_set variables;
    source polynomials, points;
    char *range_names;
    bool is_piecewise, is_keyed; /* with either, the polynomials are in `table` */
    function_table table;
    bool uses_curve; /* batches give their functions by key */
    horner_curve *curve;
    int64_t root_slots; /* for a row of a piecewise function; grows when a row needs more */
    point_origin origin;
    horner_points grid; /* for a surface too, x is `grid` and y `imaginary` */
    horner_type point_type;
    bool paired;                    /* row i has point i and polynomial i mod their count */
    bool has_noted_mismatch;        /* of the labels of paired rows */
    column_side sides[EXTRA_COUNT]; /* of the mapping, and of what chooses a root */

    /* Memory for the latest batch. */
    key_matches matches;
    buffer columns[EXTRA_COUNT];
} inputs;

/* Each may be UNKNOWN until its input has been read. A surface or a piecewise function counts as
 * one polynomial. */
int64_t polynomial_count(const inputs *given);
int64_t point_count(const inputs *given);
int64_t row_count(const inputs *given);

/* As many rows as the job is known to have so far. */
int64_t least_row_count(const inputs *given);

/* The share of the job that lies before `row`; negative if there is no telling. */
double share_before(const inputs *given, int64_t row);

/* Adds the basis, the lowest power and the mapping. `columns` has one for each extra, or is NULL.
 */
horner_polynomials as_series(const inputs *given, horner_polynomials polynomials,
                             const horner_column *columns);

/* The slots for a row's roots, if no polynomial is above `degree`. */
int64_t roots_a_row(const inputs *given, int64_t degree);

/* Whether `solve` and `roots` would take this job with --exact, so that a note may suggest it. */
bool allows_exact_roots(const inputs *given);

/* 0 without --variables. */
static inline int variable_count(const inputs *given)
{
    return given->variables.named.count;
}

/* Whether all the polynomials together are one function. */
static inline bool is_one_function(const inputs *given)
{
    return given->needs.surface || given->needs.map;
}

static inline bool has_table(const inputs *given)
{
    return given->is_piecewise || given->is_keyed;
}

static inline bool is_plane(const inputs *given)
{
    return given->grid.imaginary.total != 0;
}

static inline horner_type polynomial_type(const inputs *given)
{
    return source_info(&given->polynomials)->type;
}

#endif
