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
    bool looks_beyond_ends; /* whether a row with no root in the ranges must come to the host */
} inverse_settings;

typedef struct inverse_table {
    word_table words;
    bool gathers;       /* whether each record holds its piece */
    int64_t degree;     /* of the pieces that records hold */
    bool has_stretches; /* whether some cell has a root that the kernel can find */
    bool is_one_to_one; /* whether no target has two roots, but where pieces overlap slightly */
} inverse_table;

/* For few targets on many pieces there is no table of the whole curve. Each chunk then gets a table
 * of the pieces that its targets need, which gives those targets the same bits. */
typedef struct prepared_inverse {
    bool is_whole;
    inverse_table table; /* all zero unless it is whole */
    uint64_t serial;     /* of the table */
    int64_t spent;       /* on the tables of chunks, in pieces */
} prepared_inverse;

/* Finds it among those that the context keeps, or makes it, for a job of so many rows. It lasts
 * until the next call of this function. */
horner_status prepare_inverse(horner_context *context, const inverse_settings *settings,
                              int64_t row_count, prepared_inverse **inverse);

/* Runs the inverse's kernel on a task of solve. Rows that it leaves are ROW_NO_CONVERGENCE. */
horner_status run_inverse(horner_context *context, const task *chunk,
                          const inverse_settings *settings, prepared_inverse *inverse);

#endif
