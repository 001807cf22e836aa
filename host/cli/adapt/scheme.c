#include "cli/adapt/scheme.h"

#include "exact/flint_compat.h"
#include "io/number.h"

#include <horner/horner.h>

#include <math.h>

enum {
    /* So many that the values err far less than any rounding of a term in f64. */
    TRUTH_BITS = 256
};

/* The polynomial as typed: its coefficients, and its values where errors are measured. */
typedef struct typed_polynomial {
    long double coefficients[MOST_ADAPTED_DEGREE + 1];
    double x[ERROR_SAMPLES];
    long double values[ERROR_SAMPLES];
} typed_polynomial;

/* Rounding an f64 sum or product of two floats again gives the f32 result. */
static double in_precision(const scheme *self, long double value)
{
    return self->is_f32 ? (double)(float)value : (double)value;
}

static double run_scheme(const scheme *self, double x)
{
    double y = in_precision(self, x + self->shift);
    double w = in_precision(self, y * y);
    double sum = self->core[self->core_degree];
    for (int k = self->core_degree - 1; k >= 0; k--)
        sum = in_precision(self, in_precision(self, sum * y) + self->core[k]);
    for (int i = 0; i < self->step_count; i++) {
        double factor = in_precision(self, w - self->steps[i].root);
        sum = in_precision(self, in_precision(self, sum * factor) + self->steps[i].remainder);
    }
    return sum;
}

static void measure_error(scheme *self, const typed_polynomial *typed)
{
    self->error = 0;
    for (int i = 0; i < ERROR_SAMPLES; i++) {
        double error = (double)fabsl(run_scheme(self, typed->x[i]) - typed->values[i]);
        self->error = isnan(error) ? HUGE_VAL : fmax(self->error, error);
    }
}

/* Each root as often as its multiplicity, by real part. Sets *count to 0 unless all were found. */
static horner_status list_all_roots(horner_context *context, const double *coefficients, int degree,
                                    double roots[][2], int *count)
{
    double distinct[MOST_ADAPTED_DEGREE][2];
    int32_t multiplicities[MOST_ADAPTED_DEGREE];
    horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, degree);
    horner_root_sets sets = {
        .size = sizeof sets, .roots = {distinct, 0}, .multiplicities = {multiplicities, 0}};
    horner_status status = horner_roots(context, &polynomial, NULL, NULL, &sets);
    *count = 0;
    for (int i = 0; status == HORNER_OK && i < degree; i++)
        for (int times = 0; times < multiplicities[i]; times++)
            memcpy(roots[(*count)++], distinct[i], sizeof distinct[i]);
    *count = *count == degree ? degree : 0;
    return status;
}

/* Divides out w - a for each root in turn, from the first or the last. */
static void divide_out(const long double *shifted, int degree, double roots[][2], bool from_last,
                       scheme *self)
{
    long double terms[MOST_ADAPTED_DEGREE + 1];
    memcpy(terms, shifted, (size_t)(degree + 1) * sizeof *terms);
    long double *quotient = terms;
    for (int i = 0; i < self->step_count; i++, quotient += 2, degree -= 2) {
        double root = in_precision(self, roots[from_last ? self->step_count - 1 - i : i][0]);
        for (int k = degree - 2; k >= 0; k--)
            quotient[k] += root * quotient[k + 2];
        self->steps[self->step_count - 1 - i].root = root;
        self->steps[self->step_count - 1 - i].remainder = in_precision(self, quotient[0]);
    }
    self->core_degree = degree;
    for (int k = 0; k <= degree; k++)
        self->core[k] = in_precision(self, quotient[k]);
}

/* Keeps in *best the better of it and the schemes with this shift. */
static horner_status try_shift(horner_context *context, const scheme *plain, double shift,
                               const typed_polynomial *typed, scheme *best)
{
    int degree = plain->core_degree;
    scheme trial = {plain->is_f32, in_precision(plain, shift), .step_count = (degree - 1) / 2};
    long double shifted[MOST_ADAPTED_DEGREE + 1];
    memcpy(shifted, typed->coefficients, sizeof shifted);
    for (int first = 0; first < degree; first++)
        for (int k = degree - 1; k >= first; k--)
            shifted[k] -= trial.shift * shifted[k + 1];
    double odd[MOST_ADAPTED_DEGREE / 2] = {0};
    bool has_odd_part = false;
    for (int k = 0; k <= trial.step_count; k++) {
        odd[k] = (double)shifted[2 * k + 1];
        has_odd_part |= odd[k] != 0;
    }
    /* An even polynomial leaves a constant remainder whatever it is divided by. */
    double roots[MOST_ADAPTED_DEGREE / 2][2] = {{0}};
    int count = trial.step_count;
    horner_status status =
        has_odd_part ? list_all_roots(context, odd, trial.step_count, roots, &count) : HORNER_OK;
    bool is_real = count > 0;
    for (int i = 0; i < count; i++)
        is_real &= roots[i][1] == 0;
    for (int from_last = 0; is_real && from_last < 2; from_last++) {
        divide_out(shifted, degree, roots, from_last, &trial);
        measure_error(&trial, typed);
        if (trial.error < best->error)
            *best = trial;
    }
    return status;
}

/* The text is a decimal, or a fraction of integers. */
static void read_ball(arb_t ball, const char *text)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    if (strchr(text, '/') != NULL && fmpq_set_str(fraction, text, 10) == 0)
        arb_set_fmpq(ball, fraction, TRUTH_BITS);
    else
        (void)arb_set_str(ball, text, TRUTH_BITS);
    fmpq_clear(fraction);
}

/* The ball's middle, as the sum of two doubles. It spoils the ball. */
static long double take_long_double(arb_t ball)
{
    arf_t head;
    arf_init(head);
    const double leading = arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    arf_set_d(head, leading);
    arb_sub_arf(ball, ball, head, TRUTH_BITS);
    arf_clear(head);
    return (long double)leading + arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

static void sample_typed_polynomial(const char *const texts[], const scheme *plain, double low,
                                    double high, typed_polynomial *typed)
{
    arb_poly_t polynomial;
    arb_t ball;
    arb_poly_init(polynomial);
    arb_init(ball);
    for (int k = 0; k <= MOST_ADAPTED_DEGREE; k++) {
        read_ball(ball, texts[k] != NULL ? texts[k] : "0");
        arb_poly_set_coeff_arb(polynomial, k, ball);
        typed->coefficients[k] = take_long_double(ball);
    }
    for (int i = 0; i < ERROR_SAMPLES; i++) {
        double share = (double)i / (ERROR_SAMPLES - 1);
        typed->x[i] = in_precision(plain, (1 - share) * low + share * high);
        arb_set_d(ball, typed->x[i]);
        arb_poly_evaluate(ball, polynomial, ball, TRUTH_BITS);
        typed->values[i] = take_long_double(ball);
    }
    arb_poly_clear(polynomial);
    arb_clear(ball);
}

horner_status adapt_polynomial(horner_context *context, const char *const texts[], scheme *plain,
                               double low, double high, scheme *adapted)
{
    typed_polynomial typed;
    sample_typed_polynomial(texts, plain, low, high, &typed);
    double coefficients[MOST_ADAPTED_DEGREE + 1], roots[MOST_ADAPTED_DEGREE][2];
    for (int k = 0; k <= MOST_ADAPTED_DEGREE; k++)
        coefficients[k] = (double)typed.coefficients[k];
    int count = 0;
    horner_status status = list_all_roots(context, coefficients, plain->core_degree, roots, &count);
    if (status != HORNER_OK)
        return status;
    measure_error(plain, &typed);
    *adapted = (scheme){.error = HUGE_VAL};
    /* A smaller shift often has real roots too, and loses less. So the shifts that Eve's theorem
     * gives are approached from none at all, and passed for the sake of rounding. */
    for (int eighths = 0; status == HORNER_OK && eighths <= 12; eighths++) {
        for (int side = 0; status == HORNER_OK && side < 2 && count > 0; side++) {
            const double *outer = roots[side == 0 ? 0 : count - 1];
            double beyond =
                (side == 0 ? -1 : 1) * fmax(eighths - 8, 0) / 8 * hypot(outer[0], outer[1]);
            status = try_shift(context, plain, 0 - (outer[0] * fmin(eighths, 8) / 8 + beyond),
                               &typed, adapted);
        }
    }
    return status;
}

int count_multiplications(const scheme *self)
{
    return self->core_degree - (self->core[self->core_degree] == 1) + self->step_count +
           (self->step_count > 0);
}

int count_additions(const scheme *self)
{
    int count = self->shift != 0;
    for (int k = 0; k < self->core_degree; k++)
        count += self->core[k] != 0;
    for (int i = 0; i < self->step_count; i++)
        count += (self->steps[i].root != 0) + (self->steps[i].remainder != 0);
    return count;
}

static void write_constant(FILE *stream, const scheme *self, double value)
{
    char text[IO_NUMBER_SIZE + 1];
    *(self->is_f32 ? io_format_f32(text, (float)value) : io_format_f64(text, value)) = '\0';
    (void)fprintf(stream, "%s%s%s", text, strpbrk(text, ".e") ? "" : ".0", self->is_f32 ? "f" : "");
}

static void write_addend(FILE *stream, const scheme *self, double value)
{
    if (value == 0)
        return;
    (void)fputs(value < 0 ? " - " : " + ", stream);
    write_constant(stream, self, fabs(value));
}

void write_scheme(FILE *stream, const scheme *self, const char *declaration, const char *separator,
                  const char *before_value)
{
    char variable = self->shift != 0 ? 'y' : 'x';
    if (self->shift != 0) {
        (void)fprintf(stream, "%sy = x", declaration);
        write_addend(stream, self, self->shift);
        (void)fputs(separator, stream);
    }
    if (self->step_count > 0)
        (void)fprintf(stream, "%sw = %c*%c%s", declaration, variable, variable, separator);
    (void)fputs(before_value, stream);
    for (int i = 1; i < self->core_degree + self->step_count; i++)
        (void)fputc('(', stream);
    if (self->core[self->core_degree] != 1) {
        write_constant(stream, self, self->core[self->core_degree]);
        (void)fputc('*', stream);
    }
    for (int k = self->core_degree - 1; k >= 0; k--) {
        (void)fprintf(stream, k == self->core_degree - 1 ? "%c" : ")*%c", variable);
        write_addend(stream, self, self->core[k]);
    }
    for (int i = 0; i < self->step_count; i++) {
        (void)fputs(")*(w", stream);
        write_addend(stream, self, -self->steps[i].root);
        (void)fputc(')', stream);
        write_addend(stream, self, self->steps[i].remainder);
    }
}
