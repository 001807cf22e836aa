/* An isolated root, written out. */
#ifndef HORNER_EXACT_DIGITS_EXPANSION_H
#define HORNER_EXACT_DIGITS_EXPANSION_H

#include "exact/digits/isolated_root.h"
#include "exact/writing/text.h"

/* Writes the root, truncated to `places` unless it ends before, and returns whether it ended.
 * Afterwards the root is rational or proved irrational. */
bool put_expansion(exact_text *text, isolated_root *root, int base, slong places);

/* Qin Jiushao's ending for a root that has been written: its whole part n, and for the rest
 * -p(n) / (p(n + 1) - p(n)), unreduced. Writes nothing unless that lies between 0 and 1. */
bool put_qin_fraction(exact_text *text, isolated_root *root, const fmpq_poly_t polynomial,
                      refusal *why);

/* ---- steps.c: the extraction of roots, written out for people ---- */

/* Shows the equation and the board for each digit of each root in the list, which holds those
 * wanted out of `real_count`. Their isolating intervals must hold no other root of the polynomial.
 */
void put_extraction_steps(exact_text *steps, const fmpq_poly_t polynomial, isolated_roots *list,
                          slong real_count, int base, slong places);

#endif
