/* What one name in a header says. */
#ifndef HORNER_IO_CSV_NAMES_H
#define HORNER_IO_CSV_NAMES_H

#include "io/numbers/variables.h"
#include "io/text.h"

#define CSV_NO_POWER IO_NO_POWER

typedef enum csv_name_kind {
    CSV_NAME_OTHER,
    CSV_NAME_CONSTANT, /* 1, constant */
    CSV_NAME_WORD,     /* slope, quadratic */
    CSV_NAME_VARIABLE, /* x */
    CSV_NAME_POWER,    /* x^2, x**-2, 1/x, I(x^2), x followed by a superscript */
    CSV_NAME_INDEXED,  /* c2, coef_2, a[2]: a stem whose index is a power by custom */
    CSV_NAME_NUMBERED  /* any other stem: p2 is a power to some, and a position to others */
} csv_name_kind;

typedef struct csv_name {
    csv_name_kind kind;
    io_text stem;
    int64_t number;  /* CSV_NO_POWER for a power that is not whole */
    bool is_padded;  /* c01 */
    bool is_formula; /* 1/x or I(x^2), which may as well be some other quantity */
} csv_name;

csv_name csv_read_name(io_text text);

/* A name without the unit that follows it in brackets: "c1 (mV/K)" gives "c1". */
io_text csv_without_unit(io_text text);

/* The same for a unit that stands apart: "T (K)" is T, but "log(T)" is not log. */
io_text csv_without_spaced_unit(io_text name);

/* As io_read_term_name, for the cell of a row's term, which may have a unit. */
bool csv_read_product(const io_variables *variables, io_text name, io_term_key *key);

/* Whether the unit says that the numbers are scaled: "c2 (x10^-6)", "c1 [1e-3 V]". */
bool csv_has_factor(io_text name);

/* The number that follows `stem` somewhere in a name, as in "c2*1e6" or "fitted c2"; or -1. */
int64_t csv_number_after(io_text name, io_text stem);

/* Whether a name is that of a term that no polynomial in `variable` has: 1/T, ln(T). */
bool csv_is_foreign_term(io_text name, io_text variable);

/* Whether a name is R's for a term of an orthogonal basis: poly(x, 2)1, without raw = TRUE. */
bool csv_is_orthogonal_term(io_text name);

/* x or T_K, and not (x-1), log(T) or 10. */
bool csv_is_plain_variable(io_text stem);

/* Whether a name is that of a measure of a fit: std.error, t value, R2. */
bool csv_names_a_statistic(io_text name);

/* Whether a name is a usual one for the column that tells the rows apart: id, sensor, project. */
bool csv_names_an_identifier(io_text name);

/* Whether a name ends in a number, as p1 and x^2 do. */
bool csv_is_numbered(io_text text);

/* Whether the names are one series in rising order: A,B,C or p1,p2,p3 or 0,1,2. */
bool csv_is_series(const io_text *names, size_t count);

/* Whether a column of this name holds all the coefficients of its row. */
bool csv_names_a_list(io_text name);

/* Whether a column of this name holds the power of the coefficients in its row. */
bool csv_names_the_power(io_text name);

/* Characters that pass for ASCII. A header that was typed on another keyboard, or copied from a
 * typeset page, can look like a list of terms and not be one. */

typedef struct csv_plain_name {
    char string[128];
} csv_plain_name;

/* The start of a name as it looks: with ASCII for each character that passes for it, and without
 * those that do not show. It serves to doubt a name, never to read one. */
csv_plain_name csv_as_it_looks(io_text name);

#endif
