/* What horner_curve_create makes: the pieces as the host sees them, and the kernels' table. */
#ifndef HORNER_CORE_CURVE_CURVE_H
#define HORNER_CORE_CURVE_CURVE_H

#include "core/job.h"
#include "core/table/table.h"
#include <horner/curve.h>

typedef struct curve_piece {
    /* Its range in the curve's precision, less any slight overlap; the whole line without ranges.
     * An end that two pieces share belongs to one of them, its owner. So a piece of zero width may
     * hold no point at all. */
    double low, high;
    bool owns_low, owns_high;
    bool is_valid; /* whether its coefficients are finite and its mapping is usable */
    task_mapping mapping;
    double domain[2];     /* its ends as given, if the curve is MAPPED_BY_DOMAIN */
    int64_t degree;       /* without leading zeros */
    int64_t coefficients; /* their address in the table, where they are packed */
} curve_piece;

typedef struct curve_function {
    int64_t first_piece, piece_count;
    bool is_valid; /* whether its ranges ascend, and overlap at most slightly */
} curve_function;

struct horner_curve {
    horner_curve_summary summary;
    precision precision;
    int lowest_power;
    int mapped; /* the most general kind among the pieces */
    bool has_ranges, extrapolates, knots_to_upper;
    uint64_t serial; /* of the table, and so of the curve */
    curve_piece *pieces;
    curve_function *functions;
    word_table table; /* see kernels/curve/interface.h */
    /* Made by the first call that seeks a root; one block, see core/pieces/pieces.h. */
    _Atomic(struct piece_bounds *) bounds;
};

/* horner_curve_create, from inside another call. */
horner_status make_curve(horner_context *context, const horner_polynomials *pieces,
                         const horner_curve_options *options, horner_curve **curve);

/* job_begin for a curve: one line of rows, with CURVE_TABLE and perhaps KEYS, and no COEFFICIENTS.
 * It takes the first of the task's `tables`. Of the `accepts`, only ACCEPTS_NO_POINTS matters. */
horner_status job_begin_curve(job *self, horner_context *context, const horner_curve *curve,
                              const horner_points *points, const int32_t *keys, unsigned accepts);

/* Makes a task on the curve into an ordinary one, whose rows all share one valid piece. */
void select_piece(const horner_curve *curve, int64_t piece, task *work);

/* The first piece from `first` on that ends at or above x; or `end`. */
int64_t first_piece_up_to(const horner_curve *curve, int64_t first, int64_t end, double x);

/* Whether x is an end of the piece that belongs to its neighbour. */
static inline bool is_foreign_end(const curve_piece *piece, double x)
{
    return (x == piece->low && !piece->owns_low) || (x == piece->high && !piece->owns_high);
}

/* Gives a row of a task of one line the piece's coefficients, padded with zeros, and its mapping if
 * the task has those operands. An invalid piece makes the row invalid. */
void write_piece_to_row(const horner_curve *curve, const curve_piece *piece, const task *work,
                        int64_t row);

#endif
