/* A curve's prepared inverse: a table from which a kernel reads each target's root. */
#ifndef HORNER_CORE_INVERSE_INVERSE_H
#define HORNER_CORE_INVERSE_INVERSE_H

#include "core/pieces/pieces.h"
#include "kernels/inverse/interface.h"

/* Fitted pieces seldom meet exactly. Two roots within this share of a piece are one answer to a
 * user. */
#define SLIGHT_OVERLAP 1e-6

/* All that an inverse depends on. */
typedef struct inverse_settings {
    curve_settings functions;
    horner_pick pick;
    horner_clamp clamp;
    bool is_keyed;
    bool is_temporary; /* whether the curve was made for one call, and is known by its contents */
    bool extrapolates_if_rootless; /* whether a row with no root in the ranges must come to the host
                                    */
} inverse_settings;

typedef struct inverse_table {
    word_table words;
    bool records_hold_pieces; /* whether each record holds its piece */
    int64_t degree;           /* of the pieces that records hold */
    bool has_stretches;       /* whether some cell has a root that the kernel can find */
    bool is_one_to_one; /* whether no target has two roots, but where pieces overlap slightly */
} inverse_table;

/* For few targets on many pieces there is no table of the whole curve. Each chunk then gets a table
 * of the pieces that its targets need, which gives those targets the same bits. */
typedef struct prepared_inverse {
    bool is_whole;
    inverse_table table; /* all zero unless it is whole */
    uint64_t serial;     /* of the table */
    int64_t spent;       /* the cost of all per-chunk tables so far, in pieces prepared */
} prepared_inverse;

/* Sets *inverse to the context's cached inverse for these settings, and builds its whole table if
 * row_count repays that. The pointer is valid until the next call of this function. */
horner_status prepare_inverse(horner_context *context, const inverse_settings *settings,
                              int64_t row_count, prepared_inverse **inverse);

/* Runs the inverse's kernel on a task of solve. Rows that it leaves are ROW_NO_CONVERGENCE. */
horner_status run_inverse(horner_context *context, const task *chunk,
                          const inverse_settings *settings, prepared_inverse *inverse);

#endif
