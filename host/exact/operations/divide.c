/* horner_exact_divide */
#include "exact/operations/job.h"
#include "exact/writing/tableau.h"

static void put_steps(exact_text *steps, const fmpq_poly_t polynomial, const fmpq_poly_t divisor,
                      const fmpq_poly_t quotient, const fmpq_poly_t remainder)
{
    if (!steps_have_room(steps, (double)divisor->length, polynomial_bits(divisor)) ||
        !put_task(steps, "Divide", polynomial, 0))
        return;
    text_put(steps, " by ");
    put_polynomial(steps, divisor, 'x');
    if (divisor->length > polynomial->length) {
        text_put(steps, ".\nThe divisor has the higher degree, so all of it remains.\n");
        return;
    }
    text_put(steps, ".\nOn the left are the divisor's lower coefficients, negated. They multiply ");
    text_put(steps, fmpq_poly_is_monic(divisor)
                        ? "each sum.\n\n"
                        : "each sum\nonce it is divided by the leading coefficient.\n\n");
    put_division_tableau(steps, polynomial, divisor);
    if (steps->is_cut)
        return;
    text_put(steps, "\nQuotient:  ");
    put_polynomial(steps, quotient, 'x');
    text_put(steps, "\nRemainder: ");
    put_polynomial(steps, remainder, 'x');
    text_put(steps, "\n");
}

/* Each term of the quotient can be longer than the one before by the divisor's coefficients, above
 * and below the line. */
static bool division_allowed(const fmpq_poly_t polynomial, const fmpq_poly_t divisor, refusal *why)
{
    if (fmpq_poly_is_zero(divisor))
        return refuse(why, HORNER_ERROR_ARGUMENT, "the divisor is zero");
    if (divisor->length > polynomial->length)
        return true;
    fmpz_t total;
    fmpz_init(total);
    for (slong k = 0; k + 1 < divisor->length; k++)
        fmpz_addmul_si(total, divisor->coeffs + k, fmpz_sgn(divisor->coeffs + k));
    const fmpz *leading = divisor->coeffs + divisor->length - 1;
    double growth = fmpz_cmp_ui(total, 1) <= 0 ? 0 : (double)fmpz_bits(total);
    growth += fmpz_is_pm1(leading) ? 0 : 2 * (double)fmpz_bits(leading);
    fmpz_clear(total);
    double terms = (double)(polynomial->length - divisor->length + 1);
    double bits = polynomial_bits(polynomial) + polynomial_bits(divisor) + terms * growth;
    return size_allowed((double)polynomial->length, bits, "the quotient", why);
}

static bool divide_row(const void *shared, exact_row *row)
{
    const meeting_job *job = shared;
    if (!load_polynomial(row, &job->polynomials, polynomial_met(&job->plan, row->index), false))
        return false;
    fmpq_poly_t divisor, quotient, remainder;
    fmpq_poly_init(divisor);
    fmpq_poly_init(quotient);
    fmpq_poly_init(remainder);
    int64_t index = point_met(&job->plan, row->index);
    bool done = (parse_polynomial(divisor, NULL, &job->divisors, index, &row->why) ||
                 refuse_within(&row->why, "the divisor")) &&
                division_allowed(row->polynomial, divisor, &row->why);
    if (done) {
        fmpq_poly_divrem(quotient, remainder, row->polynomial, divisor);
        if (job->options.steps)
            put_steps(&row->steps, row->polynomial, divisor, quotient, remainder);
        answer_polynomial(row, HORNER_FIELD_QUOTIENT, quotient, job->options.decimal);
        answer_polynomial(row, HORNER_FIELD_REMAINDER, remainder, job->options.decimal);
    }
    fmpq_poly_clear(divisor);
    fmpq_poly_clear(quotient);
    fmpq_poly_clear(remainder);
    return done;
}

horner_status horner_exact_divide(horner_context *context,
                                  const horner_exact_polynomials *polynomials,
                                  const horner_exact_polynomials *divisors,
                                  const horner_exact_options *options, horner_answers **answers)
{
    return run_meetings(context, MEETING_DIVIDE, polynomials, divisors, options, divide_row,
                        answers);
}
