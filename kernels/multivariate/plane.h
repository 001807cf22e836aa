/* A map of the plane as its kernels see it: values with their Jacobian, and the region. */
#ifndef HORNER_KERNELS_MULTIVARIATE_PLANE_H
#define HORNER_KERNELS_MULTIVARIATE_PLANE_H

#include "kernels/basis/basis.h"
#include "kernels/multivariate/interface.h"
#include "kernels/prelude/transpose.h"

typedef struct pair {
    vreal x, y;
} pair;

/* A polynomial's value and its partial derivatives. */
typedef struct jet {
    vreal value, by_x, by_y;
} jet;

/* P, Q and the denominator D; for the inverse, less their constant terms. */
typedef struct map_jet {
    jet p, q, d;
} map_jet;

FUNCTION pair pair_of(vreal x, vreal y)
{
    pair made;
    made.x = x;
    made.y = y;
    return made;
}

FUNCTION pair choose_pair(vmask condition, pair if_true, pair if_false)
{
    return pair_of(choose(condition, if_true.x, if_false.x),
                   choose(condition, if_true.y, if_false.y));
}

FUNCTION vreal larger_part(pair a)
{
    return vmax(vabs(a.x), vabs(a.y));
}

/* Unlike larger_part, this is NaN if either part is. */
FUNCTION vreal sum_of_parts(pair a)
{
    return vabs(a.x) + vabs(a.y);
}

FUNCTION vreal map_setting(const kernel_job *job, int index)
{
    return splat(table_of(job, NESTING_SETTINGS)[index]);
}

FUNCTION pair map_pair(const kernel_job *job, int index)
{
    return pair_of(map_setting(job, index), map_setting(job, index + 1));
}

FUNCTION bool map_has(const kernel_job *job, int flag)
{
    return (job->arguments.integers[MAP_FLAGS] & flag) != 0;
}

FUNCTION bool is_rational(const kernel_job *job)
{
    return job->arguments.integers[MAP_LINE_COUNTS + 2] != 0;
}

FUNCTION vreal dot_product(pair a, pair b)
{
    return vfma(a.x, b.x, a.y * b.y);
}

/* Where the walk through the plan has got to. */
typedef struct plan_cursor {
    GLOBAL const int32_t *line;
    GLOBAL const real *coefficient;
} plan_cursor;

FUNCTION vreal horner_step(vreal sum, vreal t, vreal coefficient)
{
    return monomial_step(sum_begin_with(sum), t, coefficient);
}

/* One polynomial, by nested Horner. A `majorant` has the sizes of its coefficients instead. */
FUNCTION plan_cursor sum_jets(plan_cursor at, int64_t lines, bool majorant, const pair t[CHAINS],
                              jet sums[CHAINS])
{
    EACH_CHAIN (c, CHAINS)
        sums[c].value = sums[c].by_x = sums[c].by_y = splat(0);
    for (int64_t done = 0; done < lines; done++) {
        int length = at.line[LINE_TERMS];
        vreal value[CHAINS];
        vreal by_y[CHAINS];
        EACH_CHAIN (c, CHAINS) {
            value[c] = majorant ? vabs(splat(at.coefficient[0])) : splat(at.coefficient[0]);
            by_y[c] = splat(0);
        }
        for (int k = 1; k < length; k++) {
            vreal coefficient =
                majorant ? vabs(splat(at.coefficient[k])) : splat(at.coefficient[k]);
            EACH_CHAIN (c, CHAINS) {
                by_y[c] = horner_step(by_y[c], t[c].y, value[c]);
                value[c] = horner_step(value[c], t[c].y, coefficient);
            }
        }
        EACH_CHAIN (c, CHAINS) {
            sums[c].by_x = horner_step(sums[c].by_x, t[c].x, sums[c].value);
            sums[c].by_y = horner_step(sums[c].by_y, t[c].x, by_y[c]);
            sums[c].value = horner_step(sums[c].value, t[c].x, value[c]);
        }
        at.line += LINE_COLUMNS + length;
        at.coefficient += length;
    }
    return at;
}

FUNCTION void sum_map(const kernel_job *job, bool majorant, const pair t[CHAINS],
                      map_jet sums[CHAINS])
{
    jet p[CHAINS];
    jet q[CHAINS];
    jet d[CHAINS];
    plan_cursor at = {(GLOBAL const int32_t *)job->operands[NESTING_PLAN],
                      table_of(job, COEFFICIENTS)};
    at = sum_jets(at, job->arguments.integers[MAP_LINE_COUNTS], majorant, t, p);
    at = sum_jets(at, job->arguments.integers[MAP_LINE_COUNTS + 1], majorant, t, q);
    sum_jets(at, job->arguments.integers[MAP_LINE_COUNTS + 2], majorant, t, d);
    EACH_CHAIN (c, CHAINS) {
        sums[c].p = p[c];
        sums[c].q = q[c];
        sums[c].d = d[c];
    }
}

/* Which of the `asked` lanes have their box of this radius round `point` inside a polygon, whose
 * centre and sides are at those settings. The margin covers the subtraction's rounding and those of
 * a side's test, each at most u times `reach`. No side's test can exceed `reach`, as rounding is
 * monotone, so the farther sides need none. */
FUNCTION vmask is_in_polygon(const kernel_job *job, int centre_at, int sides_at, int64_t side_count,
                             vmask asked, pair point, vreal radius)
{
    pair centre = map_pair(job, centre_at);
    pair from_centre = pair_of(point.x - centre.x, point.y - centre.y);
    vreal margin = vfma(sum_of_parts(from_centre), splat(8 * UNIT_ROUNDOFF),
                        vfma(radius, splat(2), splat(8 * SMALLEST_NORMAL)));
    vreal reach = vabs(from_centre.x) + (vabs(from_centre.y) + margin);
    vmask inside = asked & is_finite(reach);
    GLOBAL const real *side = table_of(job, NESTING_SETTINGS) + sides_at;
    for (int64_t k = 0; k < side_count; k++, side += SIDE_COLUMNS) {
        vreal distance = splat(side[SIDE_DISTANCE]);
        if (!any_lane(inside & less_equal(distance, reach)))
            break;
        inside &=
            less(vfma(splat(side[0]), from_centre.x, vfma(splat(side[1]), from_centre.y, margin)),
                 distance);
    }
    return inside;
}

FUNCTION vmask is_in_region(const kernel_job *job, vmask asked, pair t, vreal radius)
{
    return is_in_polygon(job, MAP_CENTRE, MAP_SIDES, job->arguments.integers[MAP_SIDE_COUNT], asked,
                         t, radius);
}

/* Stores two columns of reals. Packed pairs take no test for each lane. */
FUNCTION void store_pair(const kernel_job *job, int slot, place at, pair x)
{
    const kernel_layout *layout = &job->arguments.layouts[slot];
    if (layout->inner_stride != 2 || layout->column_stride != 1 || !chains_are_full(job, at, 1)) {
        store_real(job, slot, at, 0, x.x);
        store_real(job, slot, at, 1, x.y);
        return;
    }
    const vreal columns[2] = {x.x, x.y};
    GLOBAL real *to = real_address(job, slot, at, 0);
    store_vector(to, transposed(columns, 2, 0, true));
    store_vector(to + LANES, transposed(columns, 2, 1, true));
}

#endif
