/* Which names in a header stand for which powers. */
#ifndef HORNER_IO_CSV_POWERS_H
#define HORNER_IO_CSV_POWERS_H

#include "io/text.h"

#include <stdint.h>

typedef struct csv_powers {
    size_t count; /* of the names that are coefficients; 0 if there are none or it is unclear */
    const char *doubt; /* if some names look like coefficients but leave the powers open: why */
    bool is_explicit;  /* the names are powers (x^2), and not merely numbered (c2) */
    /* The names could be part of something else (x and intercept, beside slope), so they hold only
     * if no other column has numbers. */
    bool is_tentative;
} csv_powers;

/* Sets powers[i] for each name: its power, or -1. */
csv_powers csv_find_powers(const io_text *names, size_t count, int64_t *powers);

/* Whether the names are one series in rising order: A,B,C or p1,p2,p3 or 0,1,2. */
bool csv_is_series(const io_text *names, size_t count);

/* Whether a name ends in a number, as p1 and x^2 do. */
bool csv_is_numbered(io_text name);

/* A name without the unit that follows it in brackets: "c1 (mV/K)" gives "c1". */
io_text csv_without_unit(io_text name);

#endif
