/* horner_exact_roots. */
#include "common/sized_struct.h"
#include "exact/batch.h"
#include "exact/roots/solve.h"

#include <horner/roots.h>

#include <inttypes.h>
#include <math.h>

typedef struct typed_job {
    horner_exact_polynomials polynomials; /* without their offset and scale */
    horner_exact_points targets;
    horner_exact_roots_options options;
    meetings plan;
    root_question question; /* the same for every row */
} typed_job;

static bool load_typed_row(const void *source, int64_t row, root_question *question, fmpq_poly_t re,
                           fmpq_poly_t im, refusal *why)
{
    const typed_job *job = source;
    copy_root_question(question, &job->question);
    fmpq *target = _fmpq_vec_init(2);
    bool done = parse_polynomial(re, im, &job->polynomials, polynomial_met(&job->plan, row), why) &&
                parse_point(target, target + 1, &job->targets, point_met(&job->plan, row), why) &&
                size_allowed((double)FLINT_MAX(re->length, im->length),
                             (double)(fmpz_bits(&target[0].den) + fmpz_bits(&target[1].den)),
                             "the polynomial", why);
    if (done) {
        fmpq_poly_sub_fmpq(re, re, target);
        fmpq_poly_sub_fmpq(im, im, target + 1);
    }
    _fmpq_vec_clear(target, 2);
    return done;
}

static horner_status read_typed_job(horner_context *context,
                                    const horner_exact_polynomials *polynomials,
                                    const horner_exact_points *targets,
                                    const horner_exact_roots_options *given, typed_job *job)
{
    static const char *const zero = "0";
    const horner_exact_points origin = horner_exact_array(&zero, 1);
    const horner_exact_roots_options *options = &job->options;
    horner_status status = read_struct(context, "options", given, &job->options);
    if (status == HORNER_OK)
        status = read_exact_polynomials(context, polynomials, false, &job->polynomials);
    if (status == HORNER_OK)
        status = read_exact_points(context, targets != NULL ? targets : &origin, &job->targets);
    if (status != HORNER_OK)
        return status;
    if (job->polynomials.degree > HORNER_ROOTS_MAX_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT,
                    "degree %" PRId64 " is beyond the limit of %d for roots",
                    job->polynomials.degree, HORNER_ROOTS_MAX_DEGREE);
    if (options->type != HORNER_F64 && options->type != HORNER_F32)
        return fail(context, HORNER_ERROR_ARGUMENT, "the type must be HORNER_F64 or HORNER_F32");
    if (!(options->tolerance >= 0) || isinf(options->tolerance))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the tolerance must be finite and not negative");
    if ((unsigned)options->pick > HORNER_PICK_NEAREST)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no pick %d", (int)options->pick);
    if (options->pick == HORNER_PICK_NEAREST && options->nearest_to == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "HORNER_PICK_NEAREST needs nearest_to");
    if (options->pick != HORNER_PICK_NEAREST && options->nearest_to != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "nearest_to needs HORNER_PICK_NEAREST");
    return plan_meetings(context, options->pairing, job->polynomials.count, job->targets.count,
                         &job->plan);
}

/* A task that holds the settings and the results, and no input. */
static horner_status lay_out_typed_results(horner_context *context, const typed_job *job,
                                           const horner_root_sets *sets, task *work)
{
    if (sets->conditions.data != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "conditions are for rounded coefficients; horner_roots gives them");
    const horner_exact_roots_options *options = &job->options;
    bool is_wide = options->type == HORNER_F64, picks = options->pick != HORNER_PICK_ALL;
    bool real_only = options->real_only || picks || options->low != NULL || options->high != NULL;
    *work = (task){.precision = is_wide ? PRECISION_F64 : PRECISION_F32,
                   .outer_count = 1,
                   .inner_count = job->plan.rows,
                   .degree = job->polynomials.degree,
                   .integers = {[REAL_ONLY] = real_only, [PICKS_ONE] = picks}};
    work->reals[ROOTS_TOLERANCE] = options->tolerance > 0 ? options->tolerance
                                   : is_wide              ? 1e-12
                                                          : 1e-5;
    int64_t size = real_size(work->precision), width = picks ? 1 : work->degree;
    const struct {
        int slot;
        horner_output output;
        int64_t element_size, alignment, columns;
    } results[] = {{ROOTS, sets->roots, real_only ? size : 2 * size, size, width},
                   {ROOT_ERRORS, sets->errors, size, size, width},
                   {ROOT_MULTIPLICITIES, sets->multiplicities, 4, 4, width},
                   {ROOT_COUNTS, sets->counts, 4, 4, 1},
                   {STATUSES, sets->statuses, 1, 1, 1}};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++) {
        horner_output output = results[i].output;
        int64_t columns = results[i].columns, stride = output.stride != 0 ? output.stride : columns;
        if (check_host_memory(context, output.data) != HORNER_OK)
            return HORNER_ERROR_ARGUMENT;
        if ((uintptr_t)output.data % (uintptr_t)results[i].alignment != 0)
            return fail(context, HORNER_ERROR_ARGUMENT, "a result is not aligned to its type");
        if (output.data != NULL && job->plan.rows > 1 && stride < columns && stride > -columns)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "a result's stride is shorter than its row");
        work->operands[results[i].slot] =
            (operand){output.data, OPERAND_OUT, results[i].element_size, columns, 0, stride, 1};
    }
    return HORNER_OK;
}

static bool read_end(extended_rational *end, const char *text, refusal *why)
{
    return text == NULL || parse_interval_end(end->value, &end->infinite, text, why);
}

/* Moves the offset and scale from the polynomials to the question. */
static horner_status read_question(horner_context *context, typed_job *job)
{
    root_question *question = &job->question;
    const horner_exact_roots_options *options = &job->options;
    const char *offset = job->polynomials.offset, *scale = job->polynomials.scale;
    job->polynomials.offset = job->polynomials.scale = NULL;
    refusal why;
    if ((offset != NULL && !parse_rational(question->offset, offset, &why)) ||
        (scale != NULL && !parse_rational(question->scale, scale, &why)))
        return fail_refused(context, "offset and scale", &why);
    extended_rational *low = &question->low, *high = &question->high;
    if (!read_end(low, options->low, &why) || !read_end(high, options->high, &why))
        return fail_refused(context, "the interval", &why);
    if (low->infinite > 0 || high->infinite < 0 ||
        (low->infinite == 0 && high->infinite == 0 && fmpq_cmp(low->value, high->value) > 0))
        return fail(context, HORNER_ERROR_ARGUMENT, "the interval holds no number");
    if (options->pick != HORNER_PICK_NEAREST)
        question->pick_point.infinite = options->pick == HORNER_PICK_LARGEST ? 1 : -1;
    else if (!read_end(&question->pick_point, options->nearest_to, &why))
        return fail_refused(context, "nearest_to", &why);
    return HORNER_OK;
}

horner_status horner_exact_roots(horner_context *context,
                                 const horner_exact_polynomials *polynomials,
                                 const horner_exact_points *targets,
                                 const horner_exact_roots_options *options,
                                 const horner_root_sets *results)
{
    if (context == NULL)
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    typed_job job;
    horner_root_sets sets;
    task work;
    init_root_question(&job.question, &work);
    horner_status status = read_struct(context, "results", results, &sets);
    if (status == HORNER_OK)
        status = read_typed_job(context, polynomials, targets, options, &job);
    if (status == HORNER_OK)
        status = lay_out_typed_results(context, &job, &sets, &work);
    if (status == HORNER_OK)
        status = read_question(context, &job);
    if (status == HORNER_OK)
        status = answer_root_questions(context, &work, load_typed_row, &job, NULL, job.plan.rows);
    if (status == HORNER_OK)
        context->report.rung_rows[2] += job.plan.rows;
    clear_root_question(&job.question);
    return end_exact_call(&started, status);
}
