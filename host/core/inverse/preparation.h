/* The steps that make an inverse's table, one function of the curve at a time: its pieces are cut
 * into monotone branches, the line of targets into cells, and each cell gets a record. */
#ifndef HORNER_CORE_INVERSE_PREPARATION_H
#define HORNER_CORE_INVERSE_PREPARATION_H

#include "core/inverse/inverse.h"

/* ---- expansion.c: proved bounds on a series and its slope; see docs/solve-proofs.md ---- */

typedef struct short_series {
    int basis, degree;
    double coefficients[MOST_PREPARED_DEGREE + 1];
} short_series;

/* For every t in the interval, |p(t) - value| <= value_radius, and likewise for p'(t). A radius is
 * infinite or NaN where nothing is known. */
typedef struct local_bounds {
    double value, value_radius;
    double slope, slope_radius;
    double noise; /* how far series_point's value can be from p(t) */
    /* In powers of t: at least the sum of |b_k| |t|^(k - 1) over Horner's exact sums, k >= 1. */
    double magnitude;
    bool is_rounding_limited; /* whether rounding, and not the interval's width, makes the slope
                                 uncertain */
} local_bounds;

local_bounds bound_locally(const short_series *series, double low, double high);

typedef struct curve_point {
    double t, value, slope;
} curve_point;

curve_point series_point(const short_series *series, double t);

/* ---- branches.c: monotone branches, made of stretches of nearly constant slope ---- */

typedef struct stretch {
    double at_low, at_high; /* p at its ends, nearly */
    /* The inverse is nearly the polynomial `start` in (y - target) scale. */
    double target, scale, start[START_DEGREE + 1];
    /* [proved_low, proved_high] is the stretch, widened to overlap its neighbours. There 1 / p'
     * lies between 0 and reciprocal_slope, and `magnitude` is as in local_bounds. */
    double proved_low, proved_high, reciprocal_slope, magnitude;
} stretch;

/* On [low, high] in t, least <= p(t) <= greatest. If it has stretches, p is strictly monotone
 * there. One without any stands for a turning point, or for a part about which no more is known. */
typedef struct branch {
    int64_t piece; /* its place among the pieces that are being prepared */
    double low, high, least, greatest;
    int64_t first_stretch, stretch_count;
} branch;

/* Both arrays ascend in t within a piece. All zero is the empty list. */
typedef struct branch_list {
    branch *branches;
    stretch *stretches;
    int64_t branch_count, stretch_count, branch_room, stretch_room;
    bool is_out_of_memory;
} branch_list;

/* Appends branches that cover [low, high], whose ends may be infinite. A stretch is no shorter than
 * 2^-depth times the scale of the interval or of the roots. */
void add_branches(branch_list *list, int64_t piece, const short_series *series, double low,
                  double high, int depth);

/* Appends a branch without stretches; NaN for its values stands for the whole line. */
void add_unresolved(branch_list *list, branch part);

void free_branches(branch_list *list);

/* ---- cells.c: ranges of targets that share one outcome ---- */

/* Some or all of one function's pieces, and how its root is chosen among their branches. */
typedef struct function_branches {
    const inverse_settings *settings;
    function_view view;
    const int64_t *pieces; /* ascending */
    int64_t piece_count;
    branch_list list;
    /* Without a pick, the targets that each piece brackets. A target goes to the lowest piece that
     * brackets it, and is decided if just one branch of that piece reaches it. */
    const interval *endpoint_ranges;
    /* With a pick, each branch's distance from the pick point; a target goes to the nearest branch
     * that reaches it. One of these two arrays is NULL. */
    const double *distances;
} function_branches;

enum {
    UNDECIDED = -1,
    ROOTLESS = -2
};

typedef struct cell {
    int64_t stretch;       /* in the list; or UNDECIDED, or ROOTLESS */
    int64_t piece;         /* of the curve */
    double second_nearest; /* the distance of the next branch that reaches the cell; or infinity */
} cell;

/* Cell i starts at edges[i], and the first at minus infinity. All zero is the empty list. */
typedef struct cell_list {
    double *edges;
    cell *cells;
    int64_t count, edge_room, cell_room;
} cell_list;

/* Replaces the contents of `found`, whose arrays the caller frees. False if there is no memory. */
bool cut_into_cells(const function_branches *source, cell_list *found);

/* ---- records.c: the table of kernels/inverse/interface.h ---- */

/* Both return false if the table cannot grow. The second gives all rows of a function one status.
 */
bool add_records(inverse_table *table, const function_branches *source, const cell_list *cells);
bool add_status_record(inverse_table *table, int64_t function, int status);

/* Both map an interval of x to t. variable_around rounds outwards. variable_within rounds inwards,
 * so that a kernel maps every t of the result back to an x inside `range`. */
interval variable_around(const curve_piece *piece, interval range);
interval variable_within(precision of, const curve_piece *piece, interval range);

/* ---- table.c ---- */

/* Makes the table of the listed pieces, which ascend, or of all if the list is NULL. The caller
 * frees its words, even if there was no memory and the result is false. */
bool make_inverse_table(const inverse_settings *settings, const int64_t *pieces, int64_t count,
                        inverse_table *table);

#endif
