#include "cli/verify/numerals.h"

#include "cli/frame/running.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

numeral numeral_of(number value)
{
    numeral written;
    if (value.imaginary == 0)
        (void)snprintf(written.text, sizeof written.text, "%.767g", value.real);
    else
        (void)snprintf(written.text, sizeof written.text, "%.767g%+.767gj", value.real,
                       value.imaginary);
    return written;
}

exit_status write_polynomials(const trial *subject, const number *coefficients, int count,
                              written_polynomials *written)
{
    size_t total = (size_t)count * ((size_t)subject->degree + 1);
    written->numerals = malloc(total * sizeof *written->numerals);
    written->texts = malloc(total * sizeof *written->texts);
    if (written->numerals == NULL || written->texts == NULL)
        return fail_memory();
    for (size_t i = 0; i < total; i++) {
        written->numerals[i] = numeral_of(coefficients[i]);
        written->texts[i] = written->numerals[i].text;
    }
    written->batch = horner_exact_rows(written->texts, count, subject->degree);
    if (subject->recipe->is_mapped) {
        written->offset = numeral_of((number){subject->polynomials.offset, 0});
        written->scale = numeral_of((number){subject->polynomials.scale, 0});
        written->batch.offset = written->offset.text;
        written->batch.scale = written->scale.text;
    }
    return EXIT_DONE;
}

void free_written(written_polynomials *written)
{
    free(written->numerals);
    free(written->texts);
}

exit_status check_answers(const horner_context *context, horner_status status,
                          horner_answers *const *answers)
{
    if (status != HORNER_OK)
        return check_call(context, status);
    for (int64_t row = 0; row < horner_answer_rows(*answers); row++)
        if (horner_answer_message(*answers, row)[0] != '\0')
            return fail("exact arithmetic refused a built-in case: %s",
                        horner_answer_message(*answers, row));
    return EXIT_DONE;
}

exit_status evaluate_exactly(horner_context *context, const horner_exact_polynomials *polynomials,
                             number point, int derivative_count, horner_answers **answers)
{
    numeral written = numeral_of(point);
    const char *text = written.text;
    horner_exact_points points = horner_exact_array(&text, 1);
    horner_exact_options options = {.size = sizeof options, .derivative_count = derivative_count};
    return check_answers(
        context, horner_exact_evaluate(context, polynomials, &points, &options, answers), answers);
}

static number rounded_text(const char *text, horner_type precision)
{
    union {
        double wide[2];
        float narrow[2];
    } held;
    horner_type type = io_complex_type(precision);
    io_error error;
    return io_parse_number(io_text_of(text), type, &held, &error) ? get_number(type, &held, 0)
                                                                  : (number){INFINITY, 0};
}

exit_status read_exact_number(horner_context *context, const char *text, horner_type precision,
                              exact_number *exact)
{
    *exact = (exact_number){.high = rounded_text(text, HORNER_F64),
                            .rounded = rounded_text(text, precision)};
    if (!isfinite(exact->high.real))
        return EXIT_DONE;
    /* What `high` lacks is the value of text - x there. */
    const char *line[] = {text, "-1"};
    horner_exact_polynomials difference = horner_exact_rows(line, 1, 1);
    horner_answers *answers = NULL;
    exit_status status = evaluate_exactly(context, &difference, exact->high, 0, &answers);
    if (status == EXIT_DONE)
        exact->low =
            rounded_text(horner_answer_text(answers, 0, HORNER_FIELD_VALUE, 0), HORNER_F64);
    horner_free_answers(answers);
    return status;
}
