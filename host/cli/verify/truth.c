#include "cli/verify/truth.h"

#include "cli/frame/running.h"
#include "cli/verify/numerals.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Far below the last bit of the smallest root of any case. */
#define PLACES 80
#define LAST_PLACE 1e-80

/* The search for one case's answers. */
typedef struct inquiry {
    horner_context *context;
    const trial *subject;
    const trial_case *one;
    reading_list *unread;
    written_polynomials written;
    exact_number *numbers;
    int count;
} inquiry;

static exit_status add_values(inquiry *self, const horner_exact_polynomials *polynomial,
                              number point, int derivative_count)
{
    horner_answers *answers = NULL;
    exit_status status =
        evaluate_exactly(self->context, polynomial, point, derivative_count, &answers);
    for (int order = 0; order <= derivative_count && status == EXIT_DONE; order++)
        list_for_reading(self->unread, horner_answer_text(answers, 0, HORNER_FIELD_VALUE, order),
                         &self->numbers[self->count++]);
    horner_free_answers(answers);
    return status;
}

/* The slope from x to y is the value at y of the quotient of p(t) by t - x. */
static exit_status add_slope(inquiry *self)
{
    numeral constant = numeral_of((number){-self->one->point.real, 0});
    const char *line[] = {constant.text, "1"};
    horner_exact_polynomials divisor = horner_exact_rows(line, 1, 1);
    horner_answers *answers = NULL;
    exit_status status = check_answers(
        self->context,
        horner_exact_divide(self->context, &self->written.batch, &divisor, NULL, &answers),
        &answers);
    if (status == EXIT_DONE) {
        for (int power = 0; power <= self->subject->degree; power++)
            self->written.texts[power] =
                horner_answer_text(answers, 0, HORNER_FIELD_QUOTIENT, power);
        status = add_values(self, &self->written.batch, (number){self->one->second, 0}, 0);
    }
    horner_free_answers(answers);
    return status;
}

/* The values of the matrix's rows at y are the coefficients of a polynomial in x. */
static exit_status add_surface_value(inquiry *self)
{
    horner_answers *answers = NULL;
    exit_status status =
        evaluate_exactly(self->context, &self->written.batch, self->one->point, 0, &answers);
    if (status == EXIT_DONE) {
        const char *values[CROSSED_POLYNOMIALS];
        for (int row = 0; row < CROSSED_POLYNOMIALS; row++)
            values[row] = horner_answer_text(answers, row, HORNER_FIELD_VALUE, 0);
        horner_exact_polynomials outer = horner_exact_rows(values, 1, CROSSED_POLYNOMIALS - 1);
        status = add_values(self, &outer, (number){self->one->second, 0}, 0);
    }
    horner_free_answers(answers);
    return status;
}

/* Digit extraction takes no target, so that joins the constant term. This comes last. */
static exit_status add_real_roots(inquiry *self)
{
    double target = self->one->point.real;
    numeral *constant = &self->written.numerals[0];
    (void)snprintf(constant->text, sizeof constant->text, "%.767g %c %.767g",
                   self->one->coefficients[0].real, target < 0 ? '+' : '-', fabs(target));
    horner_digits_options options = {.size = sizeof options, .places = PLACES};
    if (self->subject->recipe->has_interval) {
        options.low = "-1";
        options.high = "1";
    }
    horner_answers *answers = NULL;
    exit_status status = check_answers(
        self->context, horner_digits(self->context, &self->written.batch, &options, &answers),
        &answers);
    for (int64_t i = 0;
         status == EXIT_DONE && i < horner_answer_count(answers, 0, HORNER_FIELD_ROOT); i++) {
        exact_number *root = &self->numbers[self->count++];
        list_for_reading(self->unread, horner_answer_text(answers, 0, HORNER_FIELD_ROOT, i), root);
        root->radius = LAST_PLACE;
        root->multiplicity = (int)horner_answer_integer(answers, 0, HORNER_FIELD_MULTIPLICITY, i);
    }
    horner_free_answers(answers);
    return status;
}

/* All roots of a complex polynomial; of a real one, those that have no digits to extract. */
static exit_status add_complex_roots(inquiry *self)
{
    size_t degree = (size_t)self->subject->degree;
    numeral written = numeral_of(self->one->point);
    const char *text = written.text;
    horner_exact_points target = horner_exact_array(&text, 1);
    double *parts = calloc(3 * degree, sizeof *parts);
    int32_t *multiplicities = calloc(degree, sizeof *multiplicities), count = 0;
    exit_status status = parts != NULL && multiplicities != NULL ? EXIT_DONE : fail_memory();
    if (status == EXIT_DONE) {
        horner_exact_roots_options options = {.size = sizeof options, .tolerance = 2 * DBL_EPSILON};
        horner_root_sets into = {.size = sizeof into,
                                 .roots.data = parts,
                                 .errors.data = parts + 2 * degree,
                                 .multiplicities.data = multiplicities,
                                 .counts.data = &count};
        status = check_call(self->context, horner_exact_roots(self->context, &self->written.batch,
                                                              &target, &options, &into));
    }
    for (int64_t i = 0; i < count && status == EXIT_DONE; i++)
        if (self->subject->recipe->is_complex || parts[2 * i + 1] != 0)
            self->numbers[self->count++] = (exact_number){.high = {parts[2 * i], parts[2 * i + 1]},
                                                          .radius = parts[2 * degree + i],
                                                          .multiplicity = multiplicities[i]};
    free(parts);
    free(multiplicities);
    return status;
}

static exit_status add_answers(inquiry *self)
{
    const recipe *how = self->subject->recipe;
    exit_status status = EXIT_DONE;
    if (how->call == CALL_SURFACE)
        return add_surface_value(self);
    if (!is_solver(how)) {
        status = add_values(self, &self->written.batch, self->one->point, how->derivative_count);
        return status == EXIT_DONE && how->call == CALL_SLOPE ? add_slope(self) : status;
    }
    if (how->call == CALL_ROOTS && !how->real_only && !how->has_interval)
        status = add_complex_roots(self);
    return status == EXIT_DONE && !how->is_complex ? add_real_roots(self) : status;
}

exit_status find_truth(horner_context *context, const trial *subject, truth *found)
{
    /* The two lists of roots have room even if they should contradict each other. */
    found->width = is_solver(subject->recipe) ? 2 * subject->degree : MAX_TRIAL_DERIVATIVES + 1;
    found->numbers =
        calloc((size_t)subject->case_count * (size_t)found->width, sizeof *found->numbers);
    found->counts = calloc((size_t)subject->case_count, sizeof *found->counts);
    exit_status status =
        found->numbers != NULL && found->counts != NULL ? EXIT_DONE : fail_memory();
    reading_list unread = {0};
    bool surface = subject->recipe->call == CALL_SURFACE;
    for (int64_t i = 0; i < subject->case_count && status == EXIT_DONE; i++) {
        const trial_case *one = &subject->cases[i];
        if (!case_is_finite(subject, one))
            continue;
        inquiry self = {context, subject, one, &unread,
                        .numbers = found->numbers + i * found->width};
        status = write_polynomials(subject, surface ? subject->coefficients : one->coefficients,
                                   surface ? CROSSED_POLYNOMIALS : 1, &self.written);
        if (status == EXIT_DONE)
            status = add_answers(&self);
        found->counts[i] = self.count;
        free_written(&self.written);
    }
    if (status == EXIT_DONE)
        status = read_listed(context, &unread, subject->precision);
    free_reading_list(&unread);
    return status;
}

void free_truth(truth *subject)
{
    free(subject->numbers);
    free(subject->counts);
}

double distance_from_exact(number value, const exact_number *exact)
{
    double distance = hypot((value.real - exact->high.real) - exact->low.real,
                            (value.imaginary - exact->high.imaginary) - exact->low.imaginary);
    return isfinite(distance) ? fmax(distance * (1 - 4 * DBL_EPSILON) - exact->radius, 0)
                              : INFINITY;
}
