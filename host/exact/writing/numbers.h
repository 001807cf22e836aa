/* Exact numbers and polynomials as text. */
#ifndef HORNER_EXACT_WRITING_NUMBERS_H
#define HORNER_EXACT_WRITING_NUMBERS_H

#include "exact/flint_compat.h"
#include "exact/writing/text.h"

void put_integer(exact_text *text, const fmpz_t value);

/* An integer or p/q; with `decimal`, 0.25 for a number that ends in base ten. */
void put_rational(exact_text *text, const fmpq_t value, bool decimal);

/* magnitude / base^places, with all its places, the last `period` of them in brackets. */
void put_positional(exact_text *text, const fmpz_t magnitude, int base, slong places, slong period);

/* As people write it: 2x^3 - 0.5x + (1/3). */
void put_polynomial(exact_text *text, const fmpq_poly_t polynomial, char variable);

bool is_known_base(int base);

/* The number of places before a fraction with this denominator ends or starts to repeat. Sets
 * `rest` to the part of the denominator that is prime to the base: 1 if the fraction ends. */
slong places_before_period(fmpz_t rest, const fmpz_t denominator, int base);

bool ends_in_base_ten(const fmpz_t denominator);

/* floor(|value| base^places) */
void truncate_rational(fmpz_t magnitude, const fmpq_t value, int base, slong places);

#endif
