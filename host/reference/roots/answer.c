#include "reference/roots/answer.h"

#include <stdlib.h>

typedef struct answer {
    task_row row;
    disc roots[LANE_DEGREE_LIMIT];
    int count;
    bool is_certain;
} answer;

/* To x = offset + scale t. */
static disc mapped_disc(task_row row, disc own, int shift)
{
    real scale = setting(row, MAP_SCALE);
    complex_number t = shifted(own.centre, shift);
    disc x = {.centre = {fma(t.re, scale, setting(row, MAP_OFFSET)), t.im * scale},
              .radius = (ldexp(own.radius, shift) + 2 * SMALLEST_NORMAL) * fabs(scale),
              .play = ldexp(own.play, shift) * fabs(scale)};
    if (row.task->mapped)
        x.radius += UNIT_ROUNDOFF * size_of(x.centre) + 2 * SMALLEST_NORMAL;
    if (fabs(x.centre.re) < x.radius / 4) { /* so that x^2 + 1 has the roots -i and i */
        x.radius += fabs(x.centre.re);
        x.centre.re = 0;
    }
    x.radius *= 1 + 8 * UNIT_ROUNDOFF;
    return x;
}

/* Keeps the root, in x, if it is wanted. A pair that rounding of the coefficients could have taken
 * off the axis is left to the host, which tells the user. */
static void consider(answer *self, disc x, bool is_real_root)
{
    real height = fabs(x.centre.im);
    real depth = fmin(x.centre.re - setting(self->row, ROOTS_LOW),
                      setting(self->row, ROOTS_HIGH) - x.centre.re);
    self->is_certain &=
        isfinite(size_of(x.centre) + x.radius) && (is_real_root || height > x.radius);
    if (is_real_root) {
        x.centre.im = 0;
        self->is_certain &= fabs(depth) > 2 * x.radius;
    } else if (self->row.task->integers[REAL_ONLY]) {
        self->is_certain &= height > 32 * UNIT_ROUNDOFF * x.play || height < -depth;
        return;
    }
    if (depth > 0)
        self->roots[self->count++] = x;
}

static int compare_discs(const void *first, const void *second)
{
    complex_number a = ((const disc *)first)->centre, b = ((const disc *)second)->centre;
    return a.re != b.re ? (a.re > b.re) - (a.re < b.re) : (a.im > b.im) - (a.im < b.im);
}

/* What a pick makes least. */
static real remoteness(task_row row, disc own)
{
    real point = setting(row, PICK_POINT), x = own.centre.re;
    return isfinite(point) ? fabs(x - point) : point < 0 ? x : -x;
}

/* The picked root must beat the others wherever in their discs they lie. */
static void pick(answer *self)
{
    int best = 0;
    for (int i = 1; i < self->count; i++)
        if (remoteness(self->row, self->roots[i]) < remoteness(self->row, self->roots[best]))
            best = i;
    real least = remoteness(self->row, self->roots[best]);
    for (int i = 0; i < self->count; i++) {
        real key = remoteness(self->row, self->roots[i]);
        real slack = 2 * (self->roots[i].radius + self->roots[best].radius) +
                     4 * UNIT_ROUNDOFF * (fabs(key) + fabs(least));
        self->is_certain &= i == best || key - least > slack;
    }
    self->roots[0] = self->roots[best];
    self->count = 1;
}

static void write_roots(const answer *self)
{
    const task_row row = self->row;
    const disc none = {{REAL_NAN, REAL_NAN}, REAL_NAN, 0};
    for (int i = 0; i < (row.task->integers[PICKS_ONE] ? 1 : row.task->degree); i++) {
        disc own = i < self->count ? self->roots[i] : none;
        if (row.task->integers[REAL_ONLY])
            output(row, ROOTS, i, own.centre.re);
        else
            complex_output(row, ROOTS, i, own.centre);
        output(row, ROOT_ERRORS, i, own.radius);
        integer_output(row, ROOT_MULTIPLICITIES, i, i < self->count);
    }
    integer_output(row, ROOT_COUNTS, 0, self->count);
}

/* With real coefficients, a disc that meets the axis holds its root's conjugate too, so that root
 * is real. The discs above the axis then account for those below. */
int REFERENCE(answer_roots)(task_row row, const disc *discs, int shift, bool is_real)
{
    answer self = {.row = row, .is_certain = true};
    for (int i = 0; i < row.task->degree; i++) {
        disc x = mapped_disc(row, discs[i], shift);
        if (!is_real || fabs(discs[i].centre.im) <= discs[i].radius) {
            consider(&self, x, is_real);
        } else if (discs[i].centre.im > 0) {
            consider(&self, x, false);
            x.centre.im = -x.centre.im;
            consider(&self, x, false);
        }
    }
    if (row.task->integers[PICKS_ONE] && self.count > 0)
        pick(&self);
    real tolerance = setting(row, ROOTS_TOLERANCE) * (1 - 8 * UNIT_ROUNDOFF);
    for (int i = 0; i < self.count; i++)
        self.is_certain &= self.roots[i].radius < tolerance * larger_part(self.roots[i].centre);
    if (!self.is_certain)
        return ROW_NO_CONVERGENCE;
    qsort(self.roots, (size_t)self.count, sizeof *self.roots, compare_discs);
    write_roots(&self);
    return self.count > 0 ? ROW_OK : ROW_NO_ROOT;
}
