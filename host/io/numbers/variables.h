/* The named variables of a polynomial in several, and the names of its terms. */
#ifndef HORNER_IO_NUMBERS_VARIABLES_H
#define HORNER_IO_NUMBERS_VARIABLES_H

#include "io/text.h"

#include <horner/multivariate.h>

/* A count of 0 stands for one variable of any name. */
typedef struct io_variables {
    int count;
    const char *names[HORNER_MAX_VARIABLES];
} io_variables;

/* The powers of a term, a byte for each variable, with the last variable's lowest. */
typedef uint32_t io_term_key;

static inline io_term_key io_key_of_power(const io_variables *variables, int variable, int power)
{
    return (io_term_key)power << 8 * (variables->count - 1 - variable);
}

static inline int io_power_in_key(const io_variables *variables, io_term_key key, int variable)
{
    return (int)(key >> 8 * (variables->count - 1 - variable) & UINT8_MAX);
}

/* The variable with the longest name that starts `text`; or -1. */
int io_leading_variable(const io_variables *variables, io_text text);

/* Whether `name` is a term's: 1, (Intercept), x, x^2*y, x**2 y, xy, or as a formula has it,
 * I(x^2):y, np.power(x, 2) or poly(x, 2, raw = TRUE)2. */
bool io_read_term_name(const io_variables *variables, io_text name, io_term_key *key);

void io_print_term_name(const io_variables *variables, io_term_key key, io_buffer *out);

/* One factor of a term's name, such as x^2. The names of terms in one variable and in several are
 * both read with these. */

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
