/* Synthetic division, worked out and laid out in columns, the highest power on the left. */
#ifndef HORNER_EXACT_WRITING_TABLEAU_H
#define HORNER_EXACT_WRITING_TABLEAU_H

#include "exact/writing/numbers.h"

/* Divides by x - point, then the quotient likewise, `rounds` times in all. The remainders are the
 * coefficients of p(x + point), the constant first. */
void put_division_rounds(exact_text *steps, const fmpq_poly_t polynomial, const fmpq_t point,
                         slong rounds);

/* Divides by a divisor of any degree up to the polynomial's. */
void put_division_tableau(exact_text *steps, const fmpq_poly_t polynomial,
                          const fmpq_poly_t divisor);

#endif
