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

#endif
