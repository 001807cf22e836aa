/* All roots of one row of low degree: scale it, estimate by Aberth's iteration, prove, answer. */
#include "reference/evaluation/error_free.h"
#include "reference/roots/aberth.h"
#include "reference/roots/answer.h"
#include "reference/roots/weierstrass.h"

enum {
    SWEEP_LIMIT = 100
};

/* p - y, times a power of two, in the variable t 2^-shift. */
typedef struct problem {
    complex_number coefficients[LANE_DEGREE_LIMIT + 1];
    polynomial p;
    int shift;
    real target_size; /* beside the constant term */
    bool is_real;
} problem;

/* False for a row that kernels leave to the host. */
static bool load(task_row row, problem *self)
{
    const int64_t degree = row.task->degree;
    complex_number *c = self->coefficients, y = complex_point(row);
    complex_number given = complex_input(row, COEFFICIENTS, 0);
    with_error re = exact_sum(given.re, -y.re), im = exact_sum(given.im, -y.im);
    self->p = (polynomial){c, degree, {re.error, im.error}};
    self->is_real = !task_is_complex(row.task, COEFFICIENTS) &&
                    !task_is_complex(row.task, POINTS) && row.task->grids[1].total == 0;
    bool is_usable = true, has_imaginary_part = false;
    for (int64_t k = 0; k <= degree; k++) {
        c[k] = k == 0 ? (complex_number){re.value, im.value} : complex_input(row, COEFFICIENTS, k);
        is_usable &= isfinite(size_of(c[k])) && (size_of(c[k]) > 0 || (k > 0 && k < degree));
        has_imaginary_part |= c[k].im != 0;
    }
    self->target_size = size_of(y) / size_of(c[0]);
    return is_usable && (self->is_real || has_imaginary_part);
}

/* Makes the two end terms alike in size, and the largest about 1. */
static void balance(problem *self)
{
    const int degree = (int)self->p.degree;
    complex_number *c = self->coefficients;
    int top = binary_exponent(size_of(c[0]));
    self->shift = (top - binary_exponent(size_of(c[degree]))) / degree;
    for (int k = 1; k <= degree; k++)
        if (size_of(c[k]) > 0 && binary_exponent(size_of(c[k])) + k * self->shift > top)
            top = binary_exponent(size_of(c[k])) + k * self->shift;
    for (int k = 0; k <= degree; k++)
        c[k] = shifted(c[k], k * self->shift - top);
    self->p.remainder = shifted(self->p.remainder, -top);
}

static void estimate(polynomial p, complex_number *estimates)
{
    REFERENCE(start_estimates)(p, estimates);
    bool is_moving = true;
    for (int sweep = 0; is_moving && sweep < SWEEP_LIMIT; sweep++) {
        is_moving = false;
        for (int64_t i = 0; i < p.degree; i++)
            is_moving |= REFERENCE(take_aberth_step)(p, estimates, &estimates[i]);
    }
}

/* The crowding is the sum of each |W| over the distance to the nearest other estimate. If it is at
 * most 1/16, then each estimate z has its own root, within 3 crowding |W| of z - W. */
static bool prove(const problem *self, complex_number *estimates, bool compensated, disc *discs)
{
    const polynomial p = self->p;
    for (int round = 1;; round++) {
        correction found[LANE_DEGREE_LIMIT];
        real crowding = 0;
        for (int64_t i = 0; i < p.degree; i++) {
            found[i] = REFERENCE(correct_estimate)(p, estimates, estimates[i], compensated);
            crowding += found[i].reach / found[i].separation;
        }
        bool is_proved = 17 * crowding <= 1, can_improve = compensated && !is_proved;
        for (int64_t i = 0; i < p.degree; i++) {
            real second_order = 3 * crowding * found[i].reach;
            can_improve |= second_order > found[i].error;
            discs[i] =
                (disc){found[i].moved, (found[i].error + second_order) * (1 + 16 * UNIT_ROUNDOFF),
                       found[i].play * (1 + self->target_size)};
            estimates[i] = found[i].moved;
        }
        if (!can_improve || round == (compensated ? 24 : 3))
            return is_proved;
    }
}

static void find_roots(task_row row, bool compensated)
{
    problem self = {0};
    complex_number estimates[LANE_DEGREE_LIMIT];
    disc discs[LANE_DEGREE_LIMIT];
    int status = ROW_NO_CONVERGENCE;
    if (load(row, &self)) {
        balance(&self);
        estimate(self.p, estimates);
        if (prove(&self, estimates, compensated, discs))
            status = REFERENCE(answer_roots)(row, discs, self.shift, self.is_real);
    }
    integer_output(row, STATUSES, 0, status);
}

void REFERENCE(roots)(task_row row)
{
    find_roots(row, false);
}

void REFERENCE(roots_compensated)(task_row row)
{
    find_roots(row, true);
}
