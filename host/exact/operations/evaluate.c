/* horner_exact_evaluate */
#include "exact/operations/job.h"
#include "exact/writing/tableau.h"

#include <math.h>

typedef struct complex_rational {
    fmpq_t real, imaginary;
} complex_rational;

static void init_complex(complex_rational *number)
{
    fmpq_init(number->real);
    fmpq_init(number->imaginary);
}

static void clear_complex(complex_rational *number)
{
    fmpq_clear(number->real);
    fmpq_clear(number->imaginary);
}

static void put_complex(exact_text *text, const complex_rational *number, bool decimal)
{
    put_rational(text, number->real, decimal);
    if (fmpq_is_zero(number->imaginary))
        return;
    text_put(text, fmpq_sgn(number->imaginary) > 0 ? "+" : "");
    put_rational(text, number->imaginary, decimal);
    text_put(text, "j");
}

/* Horner's rule at (u + iv) / d in Gaussian integers, with the powers of d taken out to the end. */
static void evaluate_off_axis(complex_rational *value, const fmpq_poly_t polynomial,
                              const complex_rational *point)
{
    fmpz *numbers = _fmpz_vec_init(4);
    fmpz *u = numbers, *v = numbers + 1, *d = numbers + 2, *cross = numbers + 3;
    fmpz *real = fmpq_numref(value->real), *imaginary = fmpq_numref(value->imaginary);
    fmpz *power = fmpq_denref(value->real);
    fmpz_lcm(d, fmpq_denref(point->real), fmpq_denref(point->imaginary));
    fmpz_divexact(u, d, fmpq_denref(point->real));
    fmpz_mul(u, u, fmpq_numref(point->real));
    fmpz_divexact(v, d, fmpq_denref(point->imaginary));
    fmpz_mul(v, v, fmpq_numref(point->imaginary));
    fmpq_zero(value->real);
    fmpq_zero(value->imaginary);
    for (slong k = fmpq_poly_degree(polynomial); k >= 0; k--) {
        fmpz_mul(cross, real, v);
        fmpz_mul(real, real, u);
        fmpz_submul(real, imaginary, v);
        fmpz_addmul(real, polynomial->coeffs + k, power);
        fmpz_mul(imaginary, imaginary, u);
        fmpz_add(imaginary, imaginary, cross);
        if (k > 0)
            fmpz_mul(power, power, d);
    }
    fmpz_mul(power, power, polynomial->den);
    fmpz_set(fmpq_denref(value->imaginary), power);
    fmpq_canonicalise(value->real);
    fmpq_canonicalise(value->imaginary);
    _fmpz_vec_clear(numbers, 4);
}

static void evaluate_real_polynomial(complex_rational *value, const fmpq_poly_t polynomial,
                                     const complex_rational *point)
{
    if (!fmpq_is_zero(point->imaginary)) {
        evaluate_off_axis(value, polynomial, point);
        return;
    }
    const fmpz_poly_struct numerator = {
        .coeffs = polynomial->coeffs, .alloc = polynomial->alloc, .length = polynomial->length};
    fmpz_poly_evaluate_fmpq(value->real, &numerator, point->real);
    fmpz_mul(fmpq_denref(value->real), fmpq_denref(value->real), polynomial->den);
    fmpq_canonicalise(value->real);
    fmpq_zero(value->imaginary);
}

static void answer_values(exact_row *row, const complex_rational *point,
                          const horner_exact_options *options)
{
    fmpq_poly_t real, imaginary;
    complex_rational value, part;
    fmpq_poly_init(real);
    fmpq_poly_init(imaginary);
    init_complex(&value);
    init_complex(&part);
    for (int64_t order = 0; order <= options->derivative_count; order++) {
        if (order > 0) {
            fmpq_poly_derivative(real, order == 1 ? row->polynomial : real);
            fmpq_poly_derivative(imaginary, order == 1 ? row->imaginary : imaginary);
        }
        evaluate_real_polynomial(&value, order == 0 ? row->polynomial : real, point);
        if (!fmpq_poly_is_zero(row->imaginary)) {
            evaluate_real_polynomial(&part, order == 0 ? row->imaginary : imaginary, point);
            fmpq_sub(value.real, value.real, part.imaginary);
            fmpq_add(value.imaginary, value.imaginary, part.real);
        }
        put_complex(answer_entry_text(row->answer, HORNER_FIELD_VALUE), &value, options->decimal);
    }
    fmpq_poly_clear(real);
    fmpq_poly_clear(imaginary);
    clear_complex(&value);
    clear_complex(&part);
}

static void put_steps(exact_row *row, const complex_rational *point, int64_t derivative_count)
{
    exact_text *steps = &row->steps;
    if (!fmpq_is_zero(point->imaginary) || !fmpq_poly_is_zero(row->imaginary)) {
        text_put(steps, "(The tableau is shown for real numbers only.)\n");
        return;
    }
    if (!put_task(steps, "Evaluate", row->polynomial, rational_bits(point->real)))
        return;
    text_put(steps, " at x = ");
    put_rational(steps, point->real, true);
    text_put(steps, ".\nMultiply each sum by x and add the next coefficient.\n\n");
    put_division_rounds(steps, row->polynomial, point->real, derivative_count + 1);
    if (steps->is_cut)
        return;
    text_put(steps,
             derivative_count == 0
                 ? "\nThe last sum is the value.\n"
                 : "\nThe rounds end in p(x), p'(x), p''(x) / 2!, p'''(x) / 3! and so on.\n");
}

/* The sign of x - end. The ends were checked when the call began. */
static int compare_with_end(const fmpq_t x, const char *text)
{
    fmpq_t end;
    fmpq_init(end);
    int infinite = 0;
    refusal unused;
    parse_interval_end(end, &infinite, text, &unused);
    int sign = infinite != 0 ? -infinite : fmpq_cmp(x, end);
    fmpq_clear(end);
    return sign;
}

/* The first piece that holds x, or -1. */
static int64_t find_piece(const horner_exact_polynomials *pieces, const fmpq_t x)
{
    int64_t low = 0, high = pieces->count;
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (compare_with_end(x, pieces->ranges[2 * middle + 1]) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < pieces->count && compare_with_end(x, pieces->ranges[2 * low]) >= 0 ? low : -1;
}

/* The bits that each multiplication by the number can add. */
static double growth_bits(const fmpq_t number)
{
    if (fmpq_is_zero(number))
        return 0;
    return rational_bits(number) - fmpz_is_pm1(fmpq_numref(number)) -
           fmpz_is_one(fmpq_denref(number));
}

static bool values_allowed(exact_row *row, const complex_rational *point, int64_t derivative_count)
{
    double length = (double)FLINT_MAX(row->polynomial->length, row->imaginary->length);
    double count = (double)derivative_count + 1;
    double bits = polynomial_bits(row->polynomial) + polynomial_bits(row->imaginary) +
                  count * log2(length + 1);
    double growth = growth_bits(point->real);
    if (!fmpq_is_zero(point->imaginary))
        growth = 2 * (growth + growth_bits(point->imaginary) + 1);
    return size_allowed(count, bits + (length - 1) * growth, "the value", &row->why) &&
           (derivative_count == 0 || size_allowed(length, bits, "the derivatives", &row->why));
}

static bool evaluate_at(const meeting_job *job, exact_row *row, const complex_rational *point)
{
    int64_t index = polynomial_met(&job->plan, row->index);
    if (job->polynomials.ranges != NULL)
        index = fmpq_is_zero(point->imaginary) ? find_piece(&job->polynomials, point->real) : -1;
    if (index < 0) {
        row->answer->status = HORNER_ROW_OUT_OF_RANGE;
        return true;
    }
    if (!load_polynomial(row, &job->polynomials, index, true) ||
        !values_allowed(row, point, job->options.derivative_count))
        return false;
    if (job->options.steps)
        put_steps(row, point, job->options.derivative_count);
    answer_values(row, point, &job->options);
    return true;
}

static bool evaluate_row(const void *shared, exact_row *row)
{
    const meeting_job *job = shared;
    complex_rational point;
    init_complex(&point);
    int64_t index = point_met(&job->plan, row->index);
    bool done = parse_point(point.real, point.imaginary, &job->points, index, &row->why);
    exact_text *shown = answer_entry_text(row->answer, HORNER_FIELD_POINT);
    const char *typed =
        job->points.total == 0 ? job->points.numbers[index * job->points.stride] : NULL;
    if (done)
        put_complex(shown, &point, true);
    else if (typed != NULL)
        text_put(shown, typed);
    done = done && evaluate_at(job, row, &point);
    clear_complex(&point);
    return done;
}

horner_status horner_exact_evaluate(horner_context *context,
                                    const horner_exact_polynomials *polynomials,
                                    const horner_exact_points *points,
                                    const horner_exact_options *options, horner_answers **answers)
{
    return run_meetings(context, MEETING_EVALUATE, polynomials, points, options, evaluate_row,
                        answers);
}
