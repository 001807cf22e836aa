/* horner_digits: count the roots, choose among them, then expand each. */
#include "common/sized_struct.h"
#include "exact/batch.h"
#include "exact/digits/expansion.h"
#include "exact/digits/isolated_root.h"
#include "exact/writing/numbers.h"

#include <math.h>

enum {
    USUAL_PLACES = 20
};

typedef struct digits_job {
    horner_exact_polynomials polynomials;
    horner_digits_options options;
    fmpq_t low, high, nearest_to;
    int low_infinite, high_infinite; /* -1 or 1 for an infinite end, or else 0 */
} digits_job;

/* The roots point into `factors`. */
static bool isolate_all_real_roots(isolated_roots *list, fmpz_poly_factor_t factors,
                                   const fmpq_poly_t polynomial, refusal *why)
{
    if (fmpq_poly_is_zero(polynomial))
        return refuse(why, HORNER_ERROR_ARGUMENT, "every number is a root of the zero polynomial");
    if (!size_allowed((double)polynomial->length, polynomial_bits(polynomial), "the polynomial",
                      why))
        return false;
    fmpz_poly_t cleared;
    fmpz_poly_init(cleared);
    fmpq_poly_get_numerator(cleared, polynomial);
    fmpz_poly_factor_squarefree(factors, cleared);
    fmpz_poly_clear(cleared);
    for (slong i = 0; i < factors->num; i++)
        if (!isolate_real_roots(list, factors->p + i, factors->exp[i], why))
            return false;
    sort_isolated_roots(list);
    return true;
}

static bool choose_roots(isolated_roots *list, const digits_job *job, refusal *why)
{
    if (job->low_infinite == 0)
        drop_roots_beyond(list, job->low, -1);
    if (job->high_infinite == 0)
        drop_roots_beyond(list, job->high, 1);
    return job->options.nearest_to == NULL || keep_nearest_root(list, job->nearest_to, why);
}

static bool answer_roots(exact_row *row, isolated_roots *list, const horner_digits_options *options)
{
    double bits = 0;
    for (slong i = 0; i < list->count; i++) {
        slong exponent = isolated_root_exponent(&list->roots[i]);
        bits += (double)FLINT_MAX(exponent, 0) + (double)options->places * log2(options->base);
    }
    if (!size_allowed(1, bits, "the digits of these roots", &row->why))
        return false;
    if (list->count == 0)
        row->answer->status = HORNER_ROW_NO_ROOT;
    for (slong i = 0; i < list->count; i++) {
        isolated_root *root = &list->roots[i];
        put_expansion(answer_entry_text(row->answer, HORNER_FIELD_ROOT), root, options->base,
                      options->places);
        const fmpz multiplicity = root->multiplicity;
        put_integer(answer_entry_text(row->answer, HORNER_FIELD_MULTIPLICITY), &multiplicity);
        exact_text *exact = answer_entry_text(row->answer, HORNER_FIELD_EXACT);
        if (root->is_rational)
            put_rational(exact, root->value, false);
        if (options->qin && !put_qin_fraction(answer_entry_text(row->answer, HORNER_FIELD_QIN),
                                              root, row->polynomial, &row->why))
            return false;
    }
    return true;
}

static bool extract_row(const void *shared, exact_row *row)
{
    const digits_job *job = shared;
    const horner_digits_options *options = &job->options;
    if (!load_polynomial(row, &job->polynomials, row->index, false))
        return false;
    isolated_roots list = {0};
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    bool done = isolate_all_real_roots(&list, factors, row->polynomial, &row->why);
    slong real_count = list.count;
    done = done && choose_roots(&list, job, &row->why);
    if (done && options->steps)
        put_extraction_steps(&row->steps, row->polynomial, &list, real_count, options->base,
                             options->places);
    done = done && answer_roots(row, &list, options);
    clear_isolated_roots(&list);
    fmpz_poly_factor_clear(factors);
    return done;
}

static horner_status read_choice(horner_context *context, digits_job *job)
{
    const horner_digits_options *options = &job->options;
    refusal why;
    if (!parse_interval_end(job->low, &job->low_infinite, options->low ? options->low : "-inf",
                            &why) ||
        !parse_interval_end(job->high, &job->high_infinite, options->high ? options->high : "inf",
                            &why))
        return fail_refused(context, "the interval", &why);
    bool is_finite = job->low_infinite == 0 && job->high_infinite == 0;
    if (job->low_infinite > 0 || job->high_infinite < 0 ||
        (is_finite && fmpq_cmp(job->low, job->high) > 0))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the interval is empty: its low end must come first");
    if (options->nearest_to != NULL && !parse_rational(job->nearest_to, options->nearest_to, &why))
        return fail_refused(context, "the number to be near", &why);
    return HORNER_OK;
}

horner_status horner_digits(horner_context *context, const horner_exact_polynomials *polynomials,
                            const horner_digits_options *options, horner_answers **answers)
{
    call started;
    if (!begin_exact_call(context, answers, &started))
        return HORNER_ERROR_ARGUMENT;
    digits_job job;
    fmpq_init(job.low);
    fmpq_init(job.high);
    fmpq_init(job.nearest_to);
    horner_status status = read_struct(context, "options", options, &job.options);
    if (status == HORNER_OK)
        status = read_exact_polynomials(context, polynomials, false, &job.polynomials);
    if (status == HORNER_OK)
        status = read_places(context, USUAL_PLACES, HORNER_EXACT_MAX_DIGITS, &job.options.places);
    if (status == HORNER_OK)
        status = read_base(context, &job.options.base);
    if (status == HORNER_OK)
        status = read_choice(context, &job);
    if (status == HORNER_OK)
        status = answer_rows(context, job.polynomials.count, extract_row, &job, answers);
    fmpq_clear(job.low);
    fmpq_clear(job.high);
    fmpq_clear(job.nearest_to);
    return end_exact_call(&started, status);
}
