/* The calls of <horner/measure.h>. Each is one kernel with one result. */
#include "core/chunks.h"
#include "kernels/measure/interface.h"

#include <horner/measure.h>

#include <inttypes.h>

_Static_assert(HORNER_FMAS_A_ROUND == 2 * STEPS_A_ROUND, "the probe runs two sequences");

static horner_status run_kernel(horner_context *context, const task *chunk, const void *settings)
{
    (void)settings;
    return engine_run(context, chunk);
}

static horner_status run_job(job *work, kernel_id kernel, double row_cost, horner_output results)
{
    job_output(work, MEASURED, results, real_size(work->task.precision), 1, true);
    work->task.kernel = kernel;
    work->task.row_cost = row_cost;
    return job_run(work, &(job_plan){.run = run_kernel, .first_result = MEASURED});
}

static horner_status probe_arithmetic(horner_context *context, const horner_points *given,
                                      int64_t rounds, horner_output values)
{
    if (rounds < 0 || rounds > HORNER_MAX_ROUNDS)
        return fail(context, rounds < 0 ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_LIMIT,
                    "rounds: %" PRId64 " is not from 0 to %d", rounds, HORNER_MAX_ROUNDS);
    horner_points points;
    int64_t count = 0;
    horner_status status = read_points(context, "points", given, &points, &count);
    if (status != HORNER_OK)
        return status;
    /* A job has a polynomial, though this kernel reads none. */
    static const double zero = 0;
    horner_polynomials unused = horner_rows(real_type_of(precision_of(points.type)), &zero, 1, 0);
    job work;
    status = job_begin(&work, context, &unused, given, HORNER_EVERY, 0);
    if (status != HORNER_OK)
        return status;
    work.task.integers[PROBE_ROUNDS] = rounds;
    return run_job(&work, KERNEL_probe_arithmetic, (double)(rounds * HORNER_FMAS_A_ROUND + 2),
                   values);
}

static horner_status probe_memory(horner_context *context, const horner_polynomials *polynomials,
                                  horner_output sums)
{
    job work;
    horner_status status =
        job_begin(&work, context, polynomials, NULL, HORNER_EVERY, ACCEPTS_NO_POINTS);
    if (status != HORNER_OK)
        return status;
    return run_job(&work, KERNEL_probe_memory, (double)(work.task.degree + 1), sums);
}

static horner_status evaluate_terms(horner_context *context, const horner_polynomials *polynomials,
                                    const horner_points *points, horner_powers powers,
                                    horner_output values)
{
    if ((unsigned)powers > HORNER_POWERS_AFRESH)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no way %d to make powers",
                    (int)powers);
    job work;
    horner_status status = job_begin(&work, context, polynomials, points, HORNER_EVERY, 0);
    if (status != HORNER_OK)
        return status;
    double terms = (double)(work.task.degree + 1);
    if (powers == HORNER_POWERS_RUNNING)
        return run_job(&work, KERNEL_terms_running, 2 * terms, values);
    if (work.task.degree > HORNER_MAX_AFRESH_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT, "powers are made afresh up to degree %d",
                    HORNER_MAX_AFRESH_DEGREE);
    return run_job(&work, KERNEL_terms_afresh, terms * terms / 2, values);
}

horner_status horner_probe_arithmetic(horner_context *context, const horner_points *points,
                                      int64_t rounds, horner_output values)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, probe_arithmetic(context, points, rounds, values));
}

horner_status horner_probe_memory(horner_context *context, const horner_polynomials *polynomials,
                                  horner_output sums)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, probe_memory(context, polynomials, sums));
}

horner_status horner_evaluate_terms(horner_context *context, const horner_polynomials *polynomials,
                                    const horner_points *points, horner_powers powers,
                                    horner_output values)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, evaluate_terms(context, polynomials, points, powers, values));
}
