/* The method for any degree. A sweep is one launch that moves every estimate of a batch by one
 * step: Aberth's to find the roots, and then Weierstrass's, from which the host proves its discs.
 */
#ifndef HORNER_CORE_ROOTS_SWEEPS_H
#define HORNER_CORE_ROOTS_SWEEPS_H

#include "core/roots/inclusions.h"
#include "core/roots/methods.h"
#include "exact/roots/polygon.h"

/* Takes a root_settings, and packed, trimmed rows of a degree above 0. It gives every row a status.
 * If the ladder ends with the kernels, it settles them all, some as ROW_INEXACT. */
chunk_function settle_by_sweeps;

/* ---- discs.c: what Weierstrass's corrections W prove about one polynomial's roots ---- */

typedef struct corrected_estimate {
    double at[2], moved[2];                       /* z, and z - W */
    double error, bound, separation, sensitivity; /* the columns of CORRECTIONS */
    double isolation_ratio;                       /* see measure_isolation */
    int64_t group; /* the first estimate of its cluster, for enclose_clusters */
} corrected_estimate;

/* Sets the isolation_ratio of each estimate i to at least bound_i / separation_i plus the sum, over
 * j != i, of bound_j / |z_i - z_j|. Returns whether the ratios isolate every root. */
bool measure_isolation(corrected_estimate *estimates, int64_t degree);

/* Whether an isolated root's radius is mostly what another step would remove. */
bool step_would_help(const corrected_estimate *estimate);

/* Discs that account for all roots, and their number. With real coefficients, pairs are exact and
 * an imaginary part of 0 says that the disc meets the axis. */
int64_t enclose_isolated_roots(const corrected_estimate *estimates, int64_t degree, bool is_real,
                               inclusion_disc *discs);

/* The same from any finite bounds: discs that overlap make one doubtful disc. */
int64_t enclose_clusters(corrected_estimate *estimates, int64_t degree, bool is_real,
                         inclusion_disc *discs);

/* ---- sweep_rows.c: the host's work on a row between sweeps ---- */

typedef struct sweep_row {
    int64_t shift;      /* the kernels' variable is t 2^-shift */
    double root_bound;  /* no root has a t above 2 to this power */
    double target_size; /* |y| over the coefficient of t^0 in p - y */
    bool is_odd;        /* p - y is an odd series, so t = 0 is a root */
    bool is_open;       /* in the kernels' range, and not settled */
    bool is_moving;     /* its estimates take part in the next sweep */
    bool is_isolated;   /* by the latest proof */
} sweep_row;

typedef struct sweep_batch {
    task rows;  /* packed, and trimmed */
    task sweep; /* a line for each of those, and in it a row for each root */
    sweep_row *states;
    rung level; /* of the proof that is running */
    bool is_last_round, is_last_rung;
} sweep_batch;

/* A thread's arrays, each of degree + 1 elements. */
typedef struct sweep_workspace {
    double *heights; /* log2 of the coefficients, for the Newton polygon */
    wide_complex *starts;
    corrected_estimate *estimates;
    inclusion_disc *discs;
    found_root *roots;
} sweep_workspace;

/* What the host does to one row between two kernels. */
typedef void sweep_step(sweep_batch *batch, int64_t row, const sweep_workspace *workspace);

/* Scales p - y into COEFFICIENTS, and opens the row if that is in range. */
sweep_step load_sweep_row;

/* Sets an open row that is not isolated moving, from the Newton polygon. */
sweep_step start_sweep_row;

/* After Weierstrass's sweep: a moving row takes its step, or is settled, or stops. */
sweep_step judge_sweep_row;

/* Gives a row that is still unsettled one disc about t = 0 that holds all its roots. */
sweep_step bound_sweep_row;

/* Sets a row's state and its MOVING. */
void set_row_moving(const sweep_batch *batch, int64_t row, bool is_moving);

#endif
