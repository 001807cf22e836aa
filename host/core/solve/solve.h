/* horner_solve's route, and the methods along it; route.c gives their order.
 *
 * A task has the slots of kernels/solve/interface.h. A GATHERED task is one that run_on_rows has
 * made: one line of rows in host memory, so that a row is given by one index. */
#ifndef HORNER_CORE_SOLVE_SOLVE_H
#define HORNER_CORE_SOLVE_SOLVE_H

#include "common/findings.h"
#include "core/inverse/inverse.h"
#include "core/pieces/crossings.h"
#include "core/subset.h"

#include <horner/solve.h>

/* ---- Rows of a gathered task ---- */

static inline double gathered_real(const task *rows, int slot, int64_t row, int64_t column)
{
    return task_real(rows, slot, 0, row, column);
}

/* The row's value of a setting, or else `otherwise`. */
static inline double row_setting_or(const task *rows, int slot, int64_t row, double otherwise)
{
    return task_real_or(rows, slot, 0, row, otherwise);
}

static inline interval interval_of_row(const task *rows, int64_t row)
{
    return (interval){row_setting_or(rows, LOWS, row, rows->reals[INTERVAL_LOW]),
                      row_setting_or(rows, HIGHS, row, rows->reals[INTERVAL_HIGH])};
}

/* Whether all rows have one polynomial, mapping and interval. This may save work, but must never
 * change a result: it is also true of any row that happens to be alone. */
static inline bool rows_are_alike(const task *rows)
{
    return task_shares(rows, COEFFICIENTS) && task_shares(rows, MAPPING_FIRSTS) &&
           task_shares(rows, MAPPING_SECONDS) && task_shares(rows, LOWS) &&
           task_shares(rows, HIGHS);
}

static inline void answer_row(const task *rows, int64_t row, double x, double error, uint8_t status)
{
    task_fill_row(rows, SOLUTIONS, 0, row, x);
    task_fill_row(rows, ERRORS, 0, row, error);
    *status_at(rows, 0, row) = status;
}

/* Leaves a row without an answer. */
static inline void abandon_row(const task *rows, int64_t row, uint8_t status)
{
    answer_row(rows, row, NAN, NAN, status);
}

static inline int32_t *iterations_at(const task *rows, int64_t row)
{
    return operand_at(&rows->operands[ITERATIONS], 0, row, 0);
}

static inline void clear_iterations(const task *rows, int64_t row)
{
    if (rows->operands[ITERATIONS].data != NULL)
        *iterations_at(rows, row) = 0;
}

/* Without the exact rung, an inexact root of the root finder may not be real, or not be the one to
 * pick. solve then gives no answer. */
static inline uint8_t proved_status(uint8_t status, horner_accuracy accuracy)
{
    return status == ROW_INEXACT && !allows_exact_rung(accuracy) ? ROW_NO_CONVERGENCE : status;
}

/* Typical operations a row, as task.row_cost. */
static inline double solving_cost(int64_t degree)
{
    return 16 * (double)(degree + 1) + 120;
}

/* ---- route.c and steps.c ---- */

typedef struct route route;

/* The settings of every method. */
typedef struct solve_problem {
    horner_solve_options options;     /* checked */
    const inverse_settings *curve;    /* NULL unless the rows come from a curve */
    prepared_inverse *inverse;        /* NULL if none serves the rows */
    const route *route_within_pieces; /* NULL if each row is one polynomial */
    bool is_within_piece; /* whether each row's interval is only one piece of its function */
} solve_problem;

enum {
    EVERY_ROW = 0,
    /* Keeps a row that used up the caller's iterations away from the later methods. */
    ROW_STOPPED = HORNER_ROW_STATUS_SLOTS - 1,
    MOST_STEPS = 16
};

typedef enum step_kind {
    STEP_APPLY,        /* runs the method on the rows that have one of the statuses */
    STEP_KEEP_ONLY,    /* gathers those rows; all others are done */
    STEP_MERGE_REPEATS /* of gathered rows that are the same equation, one goes on for all */
} step_kind;

typedef struct route_step {
    step_kind kind;
    unsigned statuses; /* a STATUS_BIT for each, or EVERY_ROW */
    chunk_function *method;
} route_step;

struct route {
    solve_problem problem;
    route_step steps[MOST_STEPS];
    int step_count;
};

/* For rows with the basis and lowest power of `form`. */
route plan_route(solve_problem problem, const task *form);

/* Settles every row of a task, gathered or not, but for its conditions. The settings are a route.
 */
chunk_function follow_route;

/* ---- Methods. Those marked `any` take any task; the others take a gathered one. ---- */

/* iteration.c */
chunk_function leave_unsolved;      /* any: makes every row ROW_NO_CONVERGENCE */
chunk_function iterate_by_newton;   /* any */
chunk_function iterate_safeguarded; /* any */
chunk_function stop_spent_rows;     /* at the caller's max_iterations */
chunk_function iterate_compensated; /* from where the plain iteration stopped */
chunk_function clear_unsolved_rows; /* gives NaN to the rows that have no answer */

/* Sets ITERATIONS to 0 in any task that has them. */
horner_status clear_all_iterations(horner_context *context, const task *work);

/* range.c: settles rows with bad input, a constant p, or a target beyond p's values. */
chunk_function rule_out_by_values;

/* by_roots.c */
chunk_function solve_by_pick; /* any */
chunk_function withdraw_unproved_pick;
chunk_function solve_by_all_roots;    /* finds all real roots in the interval, and takes one */
chunk_function solve_by_finite_roots; /* the same, among the roots that the precision can hold */

/* by_pieces.c */
chunk_function pick_among_pieces;
chunk_function solve_in_bracketing_piece;
chunk_function solve_in_lowest_piece;
chunk_function solve_beyond_ends;
chunk_function take_lowest_knot;

/* clamp.c: a row with no root gets its nearest endpoint, or a flag if rounding explains the miss.
 */
chunk_function clamp_to_interval;
chunk_function clamp_to_pieces;

/* ---- by_roots.c: the root finder on gathered rows ---- */

/* For each row, its distinct real roots in its interval, ascending, as in horner_root_sets. */
typedef struct real_roots {
    operand roots, errors, counts, statuses;
} real_roots;

/* Scratch memory for gathered rows. Release it whatever the result. */
horner_status allocate_real_roots(horner_context *context, const task *rows, int64_t width,
                                  real_roots *found);
void release_real_roots(horner_context *context, const real_roots *found);

/* Fills `found`, which has most_roots_of columns. */
horner_status find_real_roots(horner_context *context, const task *rows, horner_accuracy accuracy,
                              const real_roots *found);

static inline uint8_t status_of_search(const real_roots *found, int64_t row)
{
    return *(const uint8_t *)operand_at(&found->statuses, 0, row, 0);
}

static inline int32_t count_of_roots(const real_roots *found, int64_t row)
{
    return *(const int32_t *)operand_at(&found->counts, 0, row, 0);
}

static inline double listed_root(const task *rows, const real_roots *found, int64_t row,
                                 int64_t index)
{
    return task_read_real(rows, operand_at(&found->roots, 0, row, index));
}

/* The index of the listed root nearest to `point`, which may be infinite; of two, the smaller. */
int64_t nearest_listed_root(const task *rows, const real_roots *found, int64_t row, double point);

/* Answers a gathered row with one of its listed roots, and returns the index of that. It is the
 * nearest to a root that the row has already; or else to its guess; or else it is the smallest, or
 * the largest if the interval has no upper end. A series on an unbounded interval gets the
 * nearest to the middle of its domain. */
int64_t take_preferred_root(const task *rows, const real_roots *found, int64_t row);

/* ---- choice.c: tells the caller, through the report, when a root was one of several ---- */

/* Finds all real roots of a sample of the job's rows, on the host. It runs before the job, whose
 * results may take the place of its targets. */
horner_status look_for_other_roots(const job *work, solve_problem problem);

/* Puts a gathered row in the report as the job's row `number`, if it has roots beside the one
 * taken, that one is not the nearest to its guess, and the report holds no such row yet. */
void record_choice(const task *rows, const real_roots *found, int64_t row, int64_t taken,
                   int64_t number, horner_report *report);

#endif
