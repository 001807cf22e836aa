/* The judge's exact view of a function: its pieces, their equations, counts of roots, and knots. */
#ifndef HORNER_CLI_JUDGE_ALGEBRA_H
#define HORNER_CLI_JUDGE_ALGEBRA_H

#include "cli/judge/question.h"
#include "exact/flint_compat.h"

/* ---- piece.c ----
 * One polynomial of a question, exactly: its coefficients, its mapping and where it holds. A
 * function with no `ranges` is one piece on the whole line. */

enum {
    FIRST_BALL_BITS = 192,
    MOST_BALL_BITS = 1 << 16
};

typedef struct piece_range {
    double low, high;
    bool low_is_open, high_is_open; /* where the end belongs to the next piece */
} piece_range;

typedef struct exact_piece {
    horner_polynomials given;
    int64_t degree;      /* without leading zeros */
    arf_t offset, scale; /* t = (x - offset) / scale */
} exact_piece;

piece_range range_asked(const question *asked, int64_t index);

/* The piece that holds at x, or -1. */
int64_t piece_holding(const question *asked, double x);

/* False if a number is not finite, or the scale is 0. To be closed even then. */
bool open_exact_piece(exact_piece *piece, const question *asked, int64_t index);
void close_exact_piece(exact_piece *piece);

number piece_coefficient(const exact_piece *piece, int64_t k);

/* The basis obeys divisor B(k+1) = of_latest t B(k) - of_previous B(k-1), from B(0) = 1. */
typedef struct three_term_step {
    slong of_latest, of_previous, divisor;
} three_term_step;
three_term_step step_of_basis(horner_basis basis, slong k);

void enclose_variable(acb_t t, const exact_piece *piece, const acb_t x, slong bits);

/* The derivative of that order with respect to x. */
void enclose_piece(acb_t result, const exact_piece *piece, const acb_t x, int order, slong bits);

/* Of one multiplication and addition of balls, in the units of a question's budget. */
double ball_step_work(slong bits);

/* ---- equation.c: p(t) = y on one piece, as a polynomial in t with rational coefficients ---- */

/* Set up by the first count that needs it, and kept for the next count on the same piece. */
typedef struct exact_equation {
    question *asked;
    int64_t index; /* of the piece; -1 until there is one */
    bool is_known; /* false if the piece is not finite, equals y everywhere, or costs too much */
    bool is_flat;  /* whether it is a piece with a range, and equals y everywhere */
    exact_piece piece;
    fmpq_poly_t real, imaginary;
    fmpz_poly_factor_t factors; /* square-free; only if `imaginary` is zero */
} exact_equation;

void open_equation(exact_equation *equation, question *asked);
void close_equation(exact_equation *equation);

/* Whether the equation of a function of one piece is known to have real coefficients. */
bool has_real_coefficients(exact_equation *equation);

/* Sets the equation up for that piece, and returns is_known. */
bool turn_to_piece(exact_equation *equation, int64_t index);

/* The work of a Taylor shift, or of anything else that adds each coefficient to each other. */
double quadratic_work(slong length, slong bits);

/* ---- counts.c ----
 * Exact counts of roots. Counting finds no root, so it repeats nothing that a solver does. */

typedef struct root_count {
    bool is_known;
    int64_t distinct, with_multiplicity;
} root_count;

/* Of x, with exact ends, which may be infinite. */
typedef struct real_interval {
    arf_t low, high;
    bool low_is_open, high_is_open;
} real_interval;

/* The complex roots of a function of one piece. `distinct` is -1 unless the coefficients are real.
 */
root_count count_all_roots(exact_equation *equation);

/* The real roots of one piece, with no regard to its range. The interval is not empty. */
root_count count_real_roots(exact_equation *equation, int64_t index, const real_interval *where);

/* The roots of a function of one piece in a closed disc. `distinct` is -1. */
root_count count_roots_in_disc(exact_equation *equation, number centre, const arf_t radius);

/* ---- knots.c ----
 * The rule for pieces, as the judge reads it in docs/curves.md. "Within rounding" has no sharp
 * edge, so between a narrow and a wide margin the library may decide either way. */

/* The shared end of two pieces. */
typedef struct judged_knot {
    int64_t below, above; /* the pieces; -1 if there is no such knot in the question's interval */
    double x;
    /* Whether both pieces and the target agree there within the wide margin, and the narrow one. */
    bool may_meet, must_meet;
    double margin; /* the wide one */
} judged_knot;

/* Whether a piece holds at no point, as between two equal knots. */
bool is_empty_piece(const question *asked, int64_t index);

/* At a piece's lower end (direction -1) or upper end (1). */
judged_knot knot_of_piece(const question *asked, int64_t index, int direction);

/* What knot_of_piece costs, in the units of a question's budget. */
double work_at_knot(const question *asked, int64_t index);

/* Whether x is a knot, strictly inside the interval, that may stand for a crossing. */
bool may_take_knot(const question *asked, double x);

/* The first of some points, ever further from the knot in that direction, at which p - y is well
 * beyond rounding; and its sign there. If there is none in that half of the piece, the middle and
 * 0.
 */
double edge_of_knot(const question *asked, const judged_knot *knot, int direction, int *sign);

#endif
