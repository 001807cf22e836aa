/* Numbers as text. Nothing here depends on the locale.
 *
 * Forms read: 12, +2, .5, 1e-3, 1.0D-03, a Unicode minus, 3/4, 17 37/89, nan, inf; and, as complex
 * types, 1+2i, 2j, -i, (1+2j). Each is rounded once, to the nearest number of the type. */
#ifndef HORNER_IO_NUMBER_H
#define HORNER_IO_NUMBER_H

#include "io/error.h"
#include "io/text.h"

#include <horner/arrays.h>

/* The largest exponent of ten in a number that is kept exactly. */
#define IO_MAX_EXACT_EXPONENT 1000000

static inline bool io_is_complex(horner_type type)
{
    return type == HORNER_COMPLEX_F64 || type == HORNER_COMPLEX_F32;
}

static inline horner_type io_real_type(horner_type type)
{
    return type == HORNER_F32 || type == HORNER_COMPLEX_F32 ? HORNER_F32 : HORNER_F64;
}

static inline horner_type io_complex_type(horner_type type)
{
    return io_real_type(type) == HORNER_F32 ? HORNER_COMPLEX_F32 : HORNER_COMPLEX_F64;
}

/* The real (0) or imaginary (1) part of a number of `type`. */
static inline double io_part(horner_type type, const void *value, int part)
{
    if (part == 1 && !io_is_complex(type))
        return 0;
    return io_real_type(type) == HORNER_F32 ? ((const float *)value)[part]
                                            : ((const double *)value)[part];
}

/* Stores one number of `type` at `value`. Finite text beyond the type's range is an error. The
 * message quotes the text and names no place: add one with io_locate. */
bool io_parse_number(io_text text, horner_type type, void *value, io_error *error);

/* Appends a finite real number as exact ASCII, with a terminating zero byte: an integer ("-12"),
 * a decimal ("0.5", "1.25e-3") or a fraction of integers ("-1550/89", not always in lowest
 * terms). */
bool io_parse_exact(io_text text, io_buffer *exact, io_error *error);

/* A whole number from `low` to `high`, which may be written 1e9 or 1.5e9. */
bool io_parse_integer(io_text text, int64_t low, int64_t high, int64_t *value, io_error *error);

/* The formatters write the shortest text that reads back to the same bits (17, 0.1, 1e-07, -0, nan,
 * -inf, 1+2j), do not terminate it, and return its end. They may use all of IO_NUMBER_SIZE. */
#define IO_NUMBER_SIZE 96
char *io_format_f64(char *out, double value);
char *io_format_f32(char *out, float value);
char *io_format_integer(char *out, int64_t value);
char *io_format_number(char *out, horner_type type, const void *value);

/* The same for up to IO_FORMAT_BATCH real numbers of a precision, and faster: each step is a long
 * chain of dependent operations, and done for all the numbers in turn, the chains overlap. */
#define IO_FORMAT_BATCH 64
typedef struct io_short_text {
    char characters[31];
    uint8_t length;
} io_short_text;
void io_format_many(const double *values, size_t count, horner_type precision,
                    io_short_text *texts);

/* For messages: use as "%s" with io_show(type, &value).string. */
typedef struct io_shown {
    char string[IO_NUMBER_SIZE];
} io_shown;
io_shown io_show(horner_type type, const void *value);

#endif
