/* Some rows of one degree, laid out for the kernels that take one root a lane. */
#ifndef HORNER_CORE_ROOTS_SWEEP_BATCH_H
#define HORNER_CORE_ROOTS_SWEEP_BATCH_H

#include "core/roots/settings.h"

#include <stdatomic.h>

typedef struct sweep_row {
    int shift;          /* the kernels' variable is t 2^-shift */
    double target_size; /* beside the constant term of p - y */
    bool is_open;       /* in the kernels' range, and not settled */
    bool is_moving;
    bool is_isolated; /* by the latest proof */
} sweep_row;

typedef struct sweep_batch {
    task rows;  /* packed, and with no zero at either end */
    task sweep; /* a line for each of those */
    sweep_row *states;
    rung level;
    bool is_last_round, is_last_rung;
    atomic_int_least64_t nearly_real_rows;
    atomic_bool out_of_memory;
} sweep_batch;

/* These take the batch, and a range of its rows, as the body of a parallel_for. */

/* Scales p - y into COEFFICIENTS, and opens the row if that is in range. */
void load_sweep_rows(void *batch, int64_t begin, int64_t end);

/* Sets the open rows that are not isolated moving, from the Newton polygon. */
void start_sweep_rows(void *batch, int64_t begin, int64_t end);

/* After Weierstrass's sweep: each moving row takes its step, or is settled, or stops. */
void judge_sweep_rows(void *batch, int64_t begin, int64_t end);

/* Gives each row that is still unsettled one disc about t = 0 that holds all its roots. */
void bound_sweep_rows(void *batch, int64_t begin, int64_t end);

/* Sets a row's state and its MOVING. */
void set_row_moving(const sweep_batch *batch, int64_t row, bool is_moving);

void set_estimate(const sweep_batch *batch, int64_t row, int64_t index, const double parts[2]);

#endif
