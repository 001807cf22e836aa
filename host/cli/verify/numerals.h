/* Between floating-point numbers and the texts of <horner/exact.h>, with nothing lost. */
#ifndef HORNER_CLI_VERIFY_NUMERALS_H
#define HORNER_CLI_VERIFY_NUMERALS_H

#include "cli/verify/truth.h"
#include "io/text.h"

/* A double has at most 767 significant digits; a numeral holds two. */
typedef struct numeral {
    char text[1600];
} numeral;

/* `batch` points into the rest, so this must not be copied. */
typedef struct written_polynomials {
    horner_exact_polynomials batch;
    numeral offset, scale, *numerals;
    const char **texts;
} written_polynomials;

numeral numeral_of(number value);

/* Writes `count` of the trial's polynomials, which start at `coefficients`, with its mapping. To be
 * freed even after a failure. */
exit_status write_polynomials(const trial *subject, const number *coefficients, int count,
                              written_polynomials *written);
void free_written(written_polynomials *written);

/* Fails unless the call succeeded and no row is invalid or beyond a limit. */
exit_status check_answers(const horner_context *context, horner_status status,
                          horner_answers *const *answers);

/* Every polynomial at one point. The caller frees the answers, even after a failure. */
exit_status evaluate_exactly(horner_context *context, const horner_exact_polynomials *polynomials,
                             number point, int derivative_count, horner_answers **answers);

/* Texts that wait to be read all at once, since a call costs far more than a row. */
typedef struct reading_list {
    io_buffer entries, texts;
} reading_list;

void list_for_reading(reading_list *list, const char *text, exact_number *into);

/* Sets high, low and rounded of each. A number beyond the range becomes infinite. */
exit_status read_listed(horner_context *context, const reading_list *list, horner_type precision);
void free_reading_list(reading_list *list);

#endif
