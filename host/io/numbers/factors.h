/* One factor of a term's name, such as x^2. The names of terms in one variable and in several are
 * both read with these. */
#ifndef HORNER_IO_NUMBERS_FACTORS_H
#define HORNER_IO_NUMBERS_FACTORS_H

#include "io/text.h"

#define IO_NO_POWER INT64_MIN

typedef struct io_factor {
    io_text base;  /* its data is NULL if the text is no power */
    int64_t power; /* IO_NO_POWER if it is not whole */
} io_factor;

/* Whether `name` is the constant term's: 1, const, (Intercept), or one that SPSS or Excel writes in
 * another language. */
bool io_names_the_constant(io_text name);

/* If `text` starts with an exponent (^2, **-2, ^{2} or a superscript), removes it and sets *power.
 */
bool io_take_exponent(io_text *text, int64_t *power);

/* A whole text that is a base and such an exponent. */
io_factor io_read_raised(io_text text);

/* If `text` starts with I( or np.power( or the like, removes that and all up to its closing
 * bracket. */
bool io_take_identity(io_text *text, io_text *inside);
bool io_take_power_call(io_text *text, io_factor *factor);

/* R names a column of poly(x, 2, raw = TRUE) by putting its degree behind that, and one of
 * poly(x, y, degree = 2, raw = TRUE) by a degree for each variable, as in 1.0. */
typedef struct io_poly_call {
    io_text arguments, degrees;
    bool is_raw; /* or else the term is of an orthogonal basis */
} io_poly_call;
bool io_take_poly_call(io_text *text, io_poly_call *call);

#endif
