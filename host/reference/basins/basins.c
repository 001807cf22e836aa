/* Newton-Horner in the complex plane, until the iterate enters the disc round a root. */
#include "kernels/basins/interface.h"
#include "reference/evaluation/complex_arithmetic.h"

static complex_number divide(complex_number a, complex_number b)
{
    complex_number unit = {b.re / size_of(b), b.im / size_of(b)};
    real norm = fma(unit.re, b.re, unit.im * b.im);
    return (complex_number){fma(a.re, unit.re, a.im * unit.im) / norm,
                            fma(a.im, unit.re, -(a.re * unit.im)) / norm};
}

/* p(z) / p'(z). Outside the unit circle, where z^n might overflow, it is z q / (n q - w q') for the
 * reversed polynomial q at w = 1 / z. */
static complex_number newton_step(task_row row, complex_number z)
{
    int64_t degree = row.task->degree;
    bool outside = fma(z.re, z.re, z.im * z.im) > 1;
    complex_number w = outside ? divide((complex_number){1, 0}, z) : z;
    complex_number value = {0, 0};
    complex_number slope = {0, 0};
    for (int64_t power = degree; power >= 0; power--) {
        complex_number c = complex_input(row, COEFFICIENTS, outside ? degree - power : power);
        slope = multiply_add(slope, w, value, NULL);
        value = multiply_add(value, w, c, NULL);
    }
    if (!outside)
        return divide(value, slope);
    complex_number n_q = {(real)degree * value.re, (real)degree * value.im};
    slope = multiply_add(slope, (complex_number){-w.re, -w.im}, n_q, NULL);
    return multiply_add(divide(value, slope), z, (complex_number){0, 0}, NULL);
}

/* The root whose disc holds z, or -1. */
static int32_t root_near(task_row row, complex_number z)
{
    for (int64_t disc = row.task->integers[BASIN_DISC_COUNT] - 1; disc >= 0; disc--) {
        real inverse_radius = input(row, BASIN_DISCS, disc * DISC_COLUMNS + DISC_INVERSE_RADIUS);
        real re = (z.re - input(row, BASIN_DISCS, disc * DISC_COLUMNS + DISC_RE)) * inverse_radius;
        real im = (z.im - input(row, BASIN_DISCS, disc * DISC_COLUMNS + DISC_IM)) * inverse_radius;
        if (fma(re, re, im * im) < 1)
            return (int32_t)disc;
    }
    return -1;
}

void REFERENCE(basins)(task_row row)
{
    complex_number z = mapped_point(row);
    int32_t steps = 0;
    int32_t root = root_near(row, z);
    while (root < 0 && isfinite(size_of(z)) && steps < row.task->integers[BASIN_STEP_LIMIT]) {
        complex_number step = newton_step(row, z);
        z = (complex_number){z.re - step.re, z.im - step.im};
        root = root_near(row, z);
        steps++;
    }
    integer_output(row, BASIN_ROOT, 0, root);
    integer_output(row, BASIN_STEPS, 0, steps);
}
