/* Which names in a header stand for which powers. */
#ifndef HORNER_IO_CSV_POWERS_H
#define HORNER_IO_CSV_POWERS_H

#include "io/csv/names.h"

typedef struct csv_powers {
    size_t count; /* of the names that are coefficients; 0 if there are none or it is unclear */
    const char *doubt; /* if some names look like coefficients but leave the powers open: why */
    io_text stem;      /* the c of c2, or the x of x^2 */
    int64_t lowest;
    bool has_formula; /* such as I(x^2) */
    bool has_symbol;  /* that of a series: T0, T1 */
    bool is_in_words; /* intercept, slope */
    bool has_gap;     /* a power below the highest is left out */
    bool is_explicit; /* the names are powers (x^2), and not merely numbered (c2) */
    /* The names could be part of something else (x and intercept, beside gain), so they hold only
     * if no other column has numbers. */
    bool is_tentative;
} csv_powers;

/* Sets powers[i] for each name: its power, or CSV_NO_POWER. */
csv_powers csv_find_powers(const io_text *names, size_t count, int64_t *powers);

/* The same, where the terms may also be written with `symbol`: T0, T1, T2 for Chebyshev's "T". */
csv_powers csv_find_series(const io_text *names, size_t count, const char *symbol, int64_t *powers);

/* Whether `name`, which is not among the coefficients, may have been meant for one that they lack:
 * c2* or a look-alike of c2 beside c0 and c1, or ln(T) beside 1, T and T^2. */
bool csv_may_be_term(io_text name, const csv_powers *found, const int64_t *powers, size_t count);

#endif
