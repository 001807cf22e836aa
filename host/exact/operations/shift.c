/* horner_exact_shift */
#include "exact/operations/job.h"
#include "exact/writing/tableau.h"

static void put_steps(exact_text *steps, const fmpq_poly_t polynomial, const fmpq_t distance,
                      const fmpq_poly_t shifted)
{
    if (!put_task(steps, "Shift", polynomial, rational_bits(distance)))
        return;
    text_put(steps, " by D = ");
    put_rational(steps, distance, true);
    text_put(steps, ".\nDivide by x - D again and again. Each remainder is a coefficient, the "
                    "constant first.\n\n");
    put_division_rounds(steps, polynomial, distance, polynomial->length);
    if (steps->is_cut)
        return;
    text_put(steps, "\np(x + D) = ");
    put_polynomial(steps, shifted, 'x');
    text_put(steps, "\n");
}

static bool shift_row(const void *shared, exact_row *row)
{
    const meeting_job *job = shared;
    if (!load_polynomial(row, &job->polynomials, polynomial_met(&job->plan, row->index), false))
        return false;
    const fmpq one = {1, 1};
    fmpq_t distance;
    fmpq_poly_t shifted;
    fmpq_init(distance);
    fmpq_poly_init(shifted);
    fmpq_poly_set(shifted, row->polynomial);
    bool done =
        parse_point(distance, NULL, &job->points, point_met(&job->plan, row->index), &row->why) &&
        substitute_linear(shifted, distance, &one, &row->why);
    if (done && job->options.steps)
        put_steps(&row->steps, row->polynomial, distance, shifted);
    if (done)
        answer_polynomial(row, HORNER_FIELD_COEFFICIENTS, shifted, job->options.decimal);
    fmpq_clear(distance);
    fmpq_poly_clear(shifted);
    return done;
}

horner_status horner_exact_shift(horner_context *context,
                                 const horner_exact_polynomials *polynomials,
                                 const horner_exact_points *distances,
                                 const horner_exact_options *options, horner_answers **answers)
{
    return run_meetings(context, MEETING_SHIFT, polynomials, distances, options, shift_row,
                        answers);
}
