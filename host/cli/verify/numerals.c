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

typedef struct reading {
    exact_number *into;
    size_t start; /* in the list's texts */
    numeral high;
} reading;

void list_for_reading(reading_list *list, const char *text, exact_number *into)
{
    into->high = rounded_text(text, HORNER_F64);
    reading entry = {into, list->texts.length,
                     numeral_of(isfinite(into->high.real) ? into->high : (number){0, 0})};
    io_buffer_append(&list->entries, &entry, sizeof entry);
    io_buffer_append(&list->texts, text, strlen(text) + 1);
}

/* What `high` lacks is the value of text - x there. */
exit_status read_listed(horner_context *context, const reading_list *list, horner_type precision)
{
    const reading *entries = (const void *)list->entries.data;
    int64_t count = (int64_t)(list->entries.length / sizeof *entries);
    const char **texts = calloc(3 * (size_t)count + 1, sizeof *texts);
    if (texts == NULL || list->entries.failed || list->texts.failed) {
        free(texts);
        return fail_memory();
    }
    for (int64_t i = 0; i < count; i++) {
        texts[2 * i] = list->texts.data + entries[i].start;
        texts[2 * i + 1] = "-1";
        texts[2 * count + i] = entries[i].high.text;
    }
    horner_exact_polynomials lines = horner_exact_rows(texts, count, 1);
    horner_exact_points highs = horner_exact_array(texts + 2 * count, count);
    horner_exact_options options = {.size = sizeof options, .pairing = HORNER_PAIR};
    horner_answers *answers = NULL;
    exit_status status = check_answers(
        context, horner_exact_evaluate(context, &lines, &highs, &options, &answers), &answers);
    for (int64_t i = 0; i < count && status == EXIT_DONE; i++) {
        const char *rest = horner_answer_text(answers, i, HORNER_FIELD_VALUE, 0);
        entries[i].into->low = rounded_text(rest, HORNER_F64);
        entries[i].into->rounded = rounded_text(texts[2 * i], precision);
    }
    horner_free_answers(answers);
    free(texts);
    return status;
}

void free_reading_list(reading_list *list)
{
    io_buffer_free(&list->entries);
    io_buffer_free(&list->texts);
}
