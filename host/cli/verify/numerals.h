/* Between floating-point numbers and the texts of <horner/exact.h>, with nothing lost. */
#ifndef HORNER_CLI_VERIFY_NUMERALS_H
#define HORNER_CLI_VERIFY_NUMERALS_H

#include "cli/verify/truth.h"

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

/* Sets high, low and rounded. A number beyond the range becomes infinite. */
exit_status read_exact_number(horner_context *context, const char *text, horner_type precision,
                              exact_number *exact);

#endif
