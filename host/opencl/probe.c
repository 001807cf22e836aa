#include "opencl/session.h"

#include <string.h>

typedef union probe_reals {
    double f64[PROBE_REALS];
    float f32[PROBE_REALS];
} probe_reals;

static cl_int exchange_reals(session *self, operand_access direction, probe_reals *held)
{
    return copy_and_wait(self, direction, self->spare, 0, (byte_span){(char *)held, sizeof *held});
}

/* Replaces `reals` with what the device makes of them. */
static horner_status run_probe(session *self, const program *target, double reals[PROBE_REALS])
{
    precision of = target->plan.precision;
    probe_reals held = {{0}};
    for (int i = 0; i < PROBE_REALS; i++) {
        if (of == PRECISION_F64)
            held.f64[i] = reals[i];
        else
            held.f32[i] = (float)reals[i];
    }
    cl_event launched = NULL;
    cl_int code = exchange_reals(self, OPERAND_IN, &held);
    if (code == CL_SUCCESS)
        code = conclude_command(self, enqueue_probe(self, target, &launched), &launched);
    if (code == CL_SUCCESS)
        code = exchange_reals(self, OPERAND_OUT, &held);
    for (int i = 0; i < PROBE_REALS; i++)
        reals[i] = of == PRECISION_F64 ? held.f64[i] : (double)held.f32[i];
    return session_check(self, code, "trying a kernel");
}

typedef struct arithmetic_check {
    double operands[PROBE_OPERANDS], expected;
    const char *fault; /* what another result shows; NULL if any is allowed */
} arithmetic_check;

/* With e the spacing of numbers above 1, (1 + e)(1 + 2e) is 1 + 3e + 2e^2, and rounds to 1 + 3e. */
horner_status probe_program(session *self, const program *target)
{
    static const char fuses[] = "its compiler fuses operations that must stay apart";
    precision of = target->plan.precision;
    double e = 2 * unit_roundoff_of(of);
    double tiny = smallest_normal(of);
    const arithmetic_check checks[CHECK_COUNT] = {
        [CHECK_PRODUCT_ERROR] = {{1 + e, 1 + 2 * e}, 2 * e * e, "its fma is not fused"},
        [CHECK_UNFUSED_SUM] = {{1 + e, 1 + 2 * e, -(1 + 3 * e)}, 0, fuses},
        [CHECK_UNFUSED_DIFFERENCE] = {{1 + e, 1 + 2 * e, 1 + 3 * e}, 0, fuses},
        [CHECK_SUM_ERROR] = {{1 + e, tiny}, tiny, "its compiler reorders sums"},
        [CHECK_NEAREST] = {{1 + e, tiny}, 1 + e, "it does not round to nearest"},
        [CHECK_SUBNORMAL] = {{tiny, 1 + 2 * e, 0.5},
                             tiny * (0.5 + e),
                             of == PRECISION_F64 ? "it flushes subnormal numbers" : NULL}};
    double reals[PROBE_REALS] = {0};
    for (ptrdiff_t i = 0; i < CHECK_COUNT; i++) {
        memcpy(&reals[i * PROBE_OPERANDS], checks[i].operands, sizeof checks[i].operands);
        reals[PROBE_RESULTS + i] = -1; /* which no check expects */
    }
    horner_status status = run_probe(self, target, reals);
    for (int i = 0; status == HORNER_OK && i < CHECK_COUNT; i++)
        if (checks[i].fault != NULL && reals[PROBE_RESULTS + i] != checks[i].expected)
            return fail(self->context, HORNER_ERROR_UNAVAILABLE, "%s cannot be trusted in f%d: %s",
                        self->facts.listed.name, 8 * (int)real_size(of), checks[i].fault);
    return status;
}

horner_status watch_loops(session *self)
{
    if (!self->facts.limits_loops)
        return HORNER_OK;
    probe_reals zeros = {{0}};
    return session_check(self, exchange_reals(self, OPERAND_IN, &zeros), "running a kernel");
}

horner_status check_loops_ran(session *self, const task *work)
{
    if (!self->facts.limits_loops)
        return HORNER_OK;
    probe_reals held;
    cl_int code = exchange_reals(self, OPERAND_OUT, &held);
    const char *mark = (const char *)&held + PROBE_CUT_SHORT * real_size(work->precision);
    if (code != CL_SUCCESS || task_read_real(work, mark) == 0)
        return session_check(self, code, "running a kernel");
    return fail(
        self->context, HORNER_ERROR_LIMIT,
        "%s ends loops after 65535 iterations, too few for this job; use another device or the "
        "cpu backend",
        self->facts.listed.name);
}
