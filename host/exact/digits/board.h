/* The counting board: a root's digits, one at a time, in integers alone. */
#ifndef HORNER_EXACT_DIGITS_BOARD_H
#define HORNER_EXACT_DIGITS_BOARD_H

#include "exact/digits/isolated_root.h"
#include "exact/flint_compat.h"

#include <stdbool.h>

/* The board's root is what is left of the root's magnitude after the digits so far, times `base`
 * for each place after the point. */
typedef struct counting_board {
    fmpz_poly_t rods;
    /* The board's root lies between low / denominator and high / denominator, or is both. */
    fmpz_t low, high, denominator;
    int sign_below;
    int base;
    slong place;   /* the next digit counts base^place */
    fmpz_t unit;   /* a 1 in that place, on the board: base^place, and 1 after the point */
    fmpz_t digits; /* those so far, as one integer */
    bool has_ended;
    fmpz_t step, scratch;
} counting_board;

/* Sees each digit once it is chosen, with board->step set, before the roots are reduced by it.
 * Returns false to stop there. */
typedef bool board_watcher(void *watcher, const counting_board *board, int digit);

/* Lays out the root's factor; for a negative root, that of -x. */
void lay_out_board(counting_board *board, const isolated_root *root, int base);
void clear_board(counting_board *board);

/* Takes digits until the root ends or the next one would count less than base^last_place. `watch`
 * may be NULL. */
void extract_digits(counting_board *board, slong last_place, board_watcher *watch, void *watcher);

/* Tells the root what the board has found. */
void record_board(isolated_root *root, const counting_board *board);

/* ---- clearing.c: the equation with its fractions cleared ---- */

typedef struct cleared_equation {
    fmpz_poly_t polynomial; /* in y */
    fmpz_t scale;           /* D */
    fmpq_t multiplier;      /* polynomial(Dx) = multiplier * p(x) */
    /* Wang Xiaotong's form: y^3 + a y^2 + b y = c with a, b >= 0 and c > 0. */
    bool is_wang_cubic;
} cleared_equation;

/* For a polynomial of degree 1 or more. */
void clear_fractions(cleared_equation *equation, const fmpq_poly_t polynomial);
void free_cleared_equation(cleared_equation *equation);

/* Multiplies the roots by `scale`: scale^degree p(y / scale). */
void scale_roots(fmpz_poly_t polynomial, const fmpz_t scale);

#endif
