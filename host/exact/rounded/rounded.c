/* Evaluates on balls, at doubling precision until both ends of the ball round alike. */
#include "exact/rounded/rounded.h"

#include "common/parallel.h"
#include "exact/rounded/ball_series.h"
#include "kernels/evaluation/interface.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>

enum {
    FIRST_PRECISION = 192,
    LAST_PRECISION = 1 << 26 /* bits */
};

typedef struct rounding {
    const task *rows;
    int64_t first, last;
    atomic_bool undecided;
} rounding;

/* The nearest number of the precision, subnormals and overflow included. Changes `number`. */
static double nearest(precision of, arf_t number)
{
    slong digits = of == PRECISION_F64 ? DBL_MANT_DIG : FLT_MANT_DIG;
    slong least = (of == PRECISION_F64 ? DBL_MIN_EXP : FLT_MIN_EXP) - digits;
    if (arf_is_zero(number))
        return 0;
    if (arf_cmpabs_2exp_si(number, DBL_MAX_EXP) >= 0)
        return arf_sgn(number) * HUGE_VAL;
    slong last_place = FLINT_MAX(arf_abs_bound_lt_2exp_si(number) - digits, least);
    arf_mul_2exp_si(number, number, -last_place);
    /* A number that rounds to zero keeps its sign. */
    double significand = copysign((double)arf_get_si(number, ARF_RND_NEAR), arf_sgn(number));
    return rounded_to(of, ldexp(significand, (int)last_place));
}

/* Rounds a ball if all of it rounds alike, and adds to *error a bound on what that changes. */
static bool round_ball(precision of, const arb_t ball, slong bits, double *value, double *error)
{
    if (!arb_is_finite(ball))
        return false;
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, bits);
    *value = nearest(of, end);
    arb_get_ubound_arf(end, ball, bits);
    double other = nearest(of, end);
    bool decided = *value == other && !signbit(*value) == !signbit(other);
    arf_set_d(end, *value);
    if (!arb_is_exact(ball) || !arf_equal(end, arb_midref(ball))) {
        /* A whole unit in the last place, where half is needed, leaves room for rounding the sum.
         */
        bool wide = of == PRECISION_F64;
        *error += fmax(fabs(*value) * (wide ? DBL_EPSILON : FLT_EPSILON),
                       wide ? DBL_TRUE_MIN : FLT_TRUE_MIN);
    }
    arf_clear(end);
    return decided;
}

static void write_result(const task *rows, int64_t row, int64_t order, const double parts[2],
                         double error)
{
    int64_t outer = row / rows->inner_count;
    int64_t inner = row % rows->inner_count;
    task_set_element(rows, order == 0 ? VALUES : DERIVATIVES, outer, inner,
                     order == 0 ? 0 : order - 1, parts[0], parts[1]);
    if (order == 0)
        task_fill_row(rows, BOUNDS, outer, inner, error);
}

static bool round_row(const rounding *work, int64_t row, acb_ptr sums, slong bits)
{
    const task *rows = work->rows;
    const int64_t outer = row / rows->inner_count, inner = row % rows->inner_count;
    double point[2];
    task_point(rows, outer, inner, point);
    acb_t x;
    acb_init(x);
    acb_set_d_d(x, point[0], point[1]);
    bool finite = differentiate_on_balls(rows, outer, inner, x, sums, work->last + 1, bits);
    acb_clear(x);
    for (int64_t order = work->first; order <= work->last; order++) {
        double parts[2] = {finite ? 0 : NAN, finite ? 0 : NAN};
        double error = finite ? 0 : HUGE_VAL;
        if (finite &&
            !(round_ball(rows->precision, acb_realref(sums + order), bits, &parts[0], &error) &&
              round_ball(rows->precision, acb_imagref(sums + order), bits, &parts[1], &error)))
            return false;
        write_result(rows, row, order, parts, error);
    }
    return true;
}

static void round_range(void *shared, int64_t begin, int64_t end)
{
    rounding *work = shared;
    acb_ptr sums = _acb_vec_init(work->last + 1);
    for (int64_t row = begin; row < end; row++) {
        slong bits = FIRST_PRECISION;
        while (bits * (work->last + 1) <= LAST_PRECISION && !round_row(work, row, sums, bits))
            bits *= 2;
        if (bits * (work->last + 1) > LAST_PRECISION)
            work->undecided = true;
    }
    _acb_vec_clear(sums, work->last + 1);
    release_flint_caches();
}

horner_status round_exactly(horner_context *context, const task *rows, int64_t first, int64_t last)
{
    rounding work = {rows, first, last, false};
    int64_t grain = 4096 / ((rows->degree + 1) * (last + 1)) + 1;
    parallel_for(context->threads, task_rows(rows), grain, round_range, &work);
    if (work.undecided)
        return fail(context, HORNER_ERROR_LIMIT, "a value's rounding is still open at %d bits",
                    LAST_PRECISION);
    return HORNER_OK;
}
