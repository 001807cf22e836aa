#include "exact/operations/job.h"

#include "common/sized_struct.h"
#include "exact/writing/numbers.h"

#include <horner/curve.h>

static horner_status check_derivatives(horner_context *context, meeting_kind kind, int64_t count)
{
    if (count < 0 || (count > 0 && kind != MEETING_EVALUATE))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "derivative_count is for evaluation, and must not be negative");
    if (count > HORNER_MAX_DERIVATIVES)
        return fail(context, HORNER_ERROR_LIMIT, "the limit on derivatives is %d",
                    HORNER_MAX_DERIVATIVES);
    return HORNER_OK;
}

/* An end of a range. */
typedef struct range_end {
    fmpq_t value;
    int infinite; /* its sign if it is infinite, and otherwise 0 */
} range_end;

static bool is_below(const range_end *a, const range_end *b)
{
    return a->infinite != 0 || b->infinite != 0 ? a->infinite < b->infinite
                                                : fmpq_cmp(a->value, b->value) < 0;
}

/* horner_is_slight_overlap without rounding, for two ranges of which the upper starts too early. */
static bool overlaps_slightly(const range_end lower[2], const range_end upper[2])
{
    if (!is_below(&lower[0], &upper[0]) || !is_below(&lower[1], &upper[1]))
        return false;
    fmpq_t least_length, length;
    fmpq_init(least_length);
    fmpq_init(length);
    fmpq_sub(least_length, lower[1].value, upper[0].value);
    fmpq_mul_ui(least_length, least_length, HORNER_OVERLAP_DIVISOR);
    fmpq_abs(length, lower[1].value);
    bool is_slight =
        lower[0].infinite == 0 || upper[1].infinite == 0 || fmpq_cmp(least_length, length) < 0;
    for (int i = 0; i < 2; i++) {
        const range_end *range = i == 0 ? lower : upper;
        fmpq_sub(length, range[1].value, range[0].value);
        if (range[0].infinite == 0 && range[1].infinite == 0)
            is_slight = is_slight && fmpq_cmp(least_length, length) < 0;
    }
    fmpq_clear(least_length);
    fmpq_clear(length);
    return is_slight;
}

/* A point in a slight overlap goes to the lower piece, which is the first that holds it. */
static horner_status check_ranges(horner_context *context, const horner_exact_polynomials *pieces)
{
    range_end latest[2][2]; /* of an even and an odd piece */
    for (int i = 0; i < 4; i++)
        fmpq_init(latest[i / 2][i % 2].value);
    horner_status status = HORNER_OK;
    for (int64_t i = 0; status == HORNER_OK && i < pieces->count; i++) {
        range_end *range = latest[i % 2];
        const range_end *lower = latest[1 - i % 2];
        refusal why;
        if (!parse_interval_end(range[0].value, &range[0].infinite, pieces->ranges[2 * i], &why) ||
            !parse_interval_end(range[1].value, &range[1].infinite, pieces->ranges[2 * i + 1],
                                &why))
            status = fail_refused(context, "ranges", &why);
        else if (is_below(&range[1], &range[0]) ||
                 (i > 0 && is_below(&range[0], &lower[1]) && !overlaps_slightly(lower, range)))
            status = fail(context, HORNER_ERROR_ARGUMENT, "ranges must ascend and not overlap");
    }
    for (int i = 0; i < 4; i++)
        fmpq_clear(latest[i / 2][i % 2].value);
    return status;
}

static horner_status read_job(horner_context *context, meeting_kind kind,
                              const horner_exact_polynomials *polynomials, const void *partners,
                              meeting_job *job)
{
    horner_status status = check_derivatives(context, kind, job->options.derivative_count);
    if (status == HORNER_OK)
        status = read_exact_polynomials(context, polynomials, kind == MEETING_EVALUATE,
                                        &job->polynomials);
    if (status == HORNER_OK)
        status = kind == MEETING_DIVIDE
                     ? read_exact_polynomials(context, partners, false, &job->divisors)
                     : read_exact_points(context, partners, &job->points);
    bool is_piecewise = job->polynomials.ranges != NULL;
    if (status == HORNER_OK && is_piecewise)
        status = check_ranges(context, &job->polynomials);
    if (status != HORNER_OK)
        return status;
    return plan_meetings(context, job->options.pairing, is_piecewise ? 1 : job->polynomials.count,
                         kind == MEETING_DIVIDE ? job->divisors.count : job->points.count,
                         &job->plan);
}

horner_status run_meetings(horner_context *context, meeting_kind kind,
                           const horner_exact_polynomials *polynomials, const void *partners,
                           const horner_exact_options *options, row_solver *solve,
                           horner_answers **answers)
{
    call started;
    if (!begin_exact_call(context, answers, &started))
        return HORNER_ERROR_ARGUMENT;
    meeting_job job = {0};
    horner_status status = read_struct(context, "options", options, &job.options);
    if (status == HORNER_OK)
        status = read_job(context, kind, polynomials, partners, &job);
    if (status == HORNER_OK)
        status = answer_rows(context, job.plan.rows, solve, &job, answers);
    return end_exact_call(&started, status);
}

bool put_task(exact_text *steps, const char *verb, const fmpq_poly_t polynomial, double other_bits)
{
    if (!steps_have_room(steps, (double)polynomial->length + 1,
                         polynomial_bits(polynomial) + other_bits))
        return false;
    text_format(steps, "%s ", verb);
    put_polynomial(steps, polynomial, 'x');
    return true;
}
