/* Where a curve of pieces meets a target. solve and roots share this one search, and this one rule
 * for knots, jumps and flat stretches; docs/curves.md states the rule. */
#ifndef HORNER_CORE_PIECES_CROSSINGS_H
#define HORNER_CORE_PIECES_CROSSINGS_H

#include "core/pieces/pieces.h"
#include "core/roots/roots.h"
#include "exact/roots/found.h"

static inline bool allows_exact_rung(horner_accuracy accuracy)
{
    return accuracy != HORNER_ACCURACY_FAST && accuracy != HORNER_ACCURACY_COMPENSATED;
}

/* ---- equations.c: p(x) = y on one piece, solved as an ordinary row ---- */

typedef struct piece_equation {
    int64_t row; /* of the task on the curve */
    int64_t piece;
    interval range;
    double y, pick_point;
} piece_equation;

/* Takes the results of one equation, which are those of row `index` of `solved`. */
typedef void equation_reader(const piece_equation *equation, const task *solved, int64_t index,
                             void *state);

typedef struct equation_plan {
    const curve_settings *curve;
    /* Whether `run` takes tasks of roots, with these integers; or else tasks of solve. */
    bool is_for_roots;
    int64_t integers[INTEGER_SLOTS];
    chunk_function *run;
    const void *settings;
    equation_reader *read;
    void *state;
} equation_plan;

/* Solves the equations in batches of one degree, so that no result depends on the other equations.
 * They are read in no particular order, and their findings go to their rows. */
horner_status solve_piece_equations(horner_context *context, const task *rows,
                                    const piece_equation *equations, int64_t count,
                                    const equation_plan *plan);

/* ---- knots.c ---- */

/* A knot at which two pieces, and the target, all agree within rounding. */
typedef struct smooth_knot {
    int64_t below, above; /* the two pieces; -1 if there is no such knot */
    double x;
    double tolerance; /* at least the distance from either piece's value to the target */
    bool is_inner;    /* whether it is strictly inside the view's interval */
} smooth_knot;

/* At a piece's lower end (direction -1) or upper end (1). */
smooth_knot knot_at_target(const function_view *view, int64_t piece, int direction, double y);

/* Whether the curve stays within `tolerance` of y on an interval that these pieces cover. */
bool stays_near_target(const function_view *view, piece_span pieces, interval range, double y,
                       double tolerance);

/* Whether the curve leaves y to the same side in both directions from the knot, as at a peak. */
bool turns_at_knot(const function_view *view, const smooth_knot *knot, double y);

/* Whether the piece is part of a piecewise function, and equals y throughout. */
bool is_flat_piece(const function_view *view, int64_t piece, double y);

/* ---- rule.c: from the roots of pieces to the crossings of the curve ---- */

typedef enum crossing_kind {
    CROSSING_ROOT,   /* a proved root of one piece */
    CROSSING_KNOT,   /* a smooth_knot that no root accounts for; its error is NaN */
    CROSSING_FLAT,   /* a point of a flat stretch */
    CROSSING_FAILURE /* the nearest point of a piece that could not be solved */
} crossing_kind;

typedef struct crossing {
    found_root root;
    crossing_kind kind;
    uint8_t status; /* the row's status if this crossing were its only answer */
    int64_t piece;
    double tolerance; /* of a knot */
} crossing;

/* A row's answer. */
typedef struct crossing_list {
    crossing *crossings; /* ascending; under a pick, at most one */
    int64_t count;
    uint8_t status;
    bool has_flat_stretch;
    bool is_partial; /* whether the search stopped at its limit on candidates */
} crossing_list;

/* A candidate piece, and the real roots on its closed part. */
typedef struct solved_piece {
    int64_t piece;
    uint8_t status;
    int64_t first_root, root_count;
} solved_piece;

/* What has been solved for one row. */
typedef struct solved_row {
    const task *rows;
    int64_t row;
    function_view view;
    double y;
    const solved_piece *pieces; /* ascending */
    int64_t piece_count;
    const found_root *roots;
    interval searched;      /* no candidate strictly inside this was left out */
    bool has_one_root_each; /* whether each piece gave only its root nearest to the pick point */
} solved_row;

typedef struct crossing_rule {
    bool picks;
    bool ignores_knots; /* takes only the roots that lie where their piece holds */
    bool resolves_ties; /* in exact arithmetic; without this a close pick is inexact */
} crossing_rule;

/* The list has room for each root, and for 4 more crossings a piece. Returns false if a pick needs
 * more pieces, or all their roots. */
bool find_crossings(const solved_row *solved, crossing_rule rule, crossing_list *list);

/* The lowest finite end of the flat stretch that a piece is part of. */
crossing lowest_end_of_flat_stretch(const task *rows, const function_view *view, int64_t piece,
                                    double y);

/* ---- search.c ---- */

/* Takes a row's answer. Returns false if there is no memory. */
typedef bool crossing_writer(const task *rows, int64_t row, const crossing_list *list, void *state);

typedef struct search_plan {
    const curve_settings *curve;
    crossing_rule rule;
    horner_accuracy accuracy;
    horner_method method;
    bool skips_lone_pieces;  /* rows whose function is one piece get no root */
    int64_t most_candidates; /* of a row without a pick; 0 for no limit */
    crossing_writer *write;
    void *state;
} search_plan;

/* Answers each row of a task of solve or roots, which is one line of rows in host memory. */
horner_status search_pieces(horner_context *context, const task *rows, const search_plan *plan);

#endif
