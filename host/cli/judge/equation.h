/* p(t) = y on one piece, as a polynomial in t with rational coefficients. */
#ifndef HORNER_CLI_JUDGE_EQUATION_H
#define HORNER_CLI_JUDGE_EQUATION_H

#include "cli/judge/piece.h"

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

#endif
