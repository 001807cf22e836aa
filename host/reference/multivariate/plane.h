/* A map of the plane, (P / D, Q / D), from the tables of its kernels: its values, its Jacobian and
 * its region. Points are in t. */
#ifndef HORNER_REFERENCE_MULTIVARIATE_PLANE_H
#define HORNER_REFERENCE_MULTIVARIATE_PLANE_H

#include "kernels/multivariate/interface.h"
#include "reference/arithmetic/real.h"

typedef struct pair {
    real x, y;
} pair;

/* The tables of kernels/multivariate/interface.h, and what is asked. */
typedef struct plane_map {
    const int32_t *lines;
    int64_t line_counts[3], degree, side_count;
    const real *coefficients, *settings;
    int64_t iteration_limit, flags;
    real tolerance;
} plane_map;

/* One polynomial's value and gradient. */
typedef struct jet {
    real value;
    pair gradient;
} jet;

typedef struct map_jet {
    jet p, q, d;
} map_jet;

static inline bool is_rational(const plane_map *map)
{
    return map->line_counts[2] != 0;
}

static inline pair pair_at(const plane_map *map, int index)
{
    return (pair){map->settings[index], map->settings[index + 1]};
}

static inline real dot(pair a, pair b)
{
    return fma(a.x, b.x, a.y * b.y);
}

static inline pair sizes_of(pair a)
{
    return (pair){fabs(a.x), fabs(a.y)};
}

static inline real larger_part(pair a)
{
    return fmax(fabs(a.x), fabs(a.y));
}

static inline real sum_of_parts(pair a)
{
    return fabs(a.x) + fabs(a.y);
}

/* By nested Horner. The majorant has the sizes of the coefficients in their place. */
static inline map_jet jet_at(const plane_map *map, pair t, bool majorant)
{
    jet parts[3] = {{0}};
    const int32_t *line = map->lines;
    const real *next = map->coefficients;
    for (int part = 0; part < 3; part++) {
        jet *f = &parts[part];
        for (int64_t done = 0; done < map->line_counts[part]; done++) {
            real sum = majorant ? fabs(next[0]) : next[0];
            real slope = 0;
            for (int k = 1; k < line[LINE_TERMS]; k++) {
                slope = fma(slope, t.y, sum);
                sum = fma(sum, t.y, majorant ? fabs(next[k]) : next[k]);
            }
            f->gradient = (pair){fma(f->gradient.x, t.x, f->value), fma(f->gradient.y, t.x, slope)};
            f->value = fma(f->value, t.x, sum);
            next += line[LINE_TERMS];
            line += LINE_COLUMNS + line[LINE_TERMS];
        }
    }
    return (map_jet){parts[0], parts[1], parts[2]};
}

/* A polynomial in s, and its derivative. */
static inline pair radial_sum(const real *terms, real s)
{
    pair sum = {terms[LENS_RADIAL_TERMS - 1], 0};
    for (int k = LENS_RADIAL_TERMS - 2; k >= 0; k--)
        sum = (pair){fma(sum.x, s, terms[k]), fma(sum.y, s, sum.x)};
    return sum;
}

/* One part of a lens's short form, less its constant. */
static inline jet lens_part(const plane_map *map, int part, pair t)
{
    const real *form = map->settings + MAP_LENS_FORM;
    real s = dot(t, t);
    pair radial = radial_sum(form + LENS_NUMERATOR, s);
    if (is_rational(map)) {
        pair below = radial_sum(form + LENS_DENOMINATOR, s);
        radial.x *= 1 / below.x;
        radial.y = fma(-radial.x, below.y, radial.y) * (1 / below.x);
    }
    const real *own = part == 0 ? form : form + LENS_PART_SIZE;
    real along = dot((pair){own[LENS_X], own[LENS_Y]}, t);
    real quartic = own[LENS_SS] * s;
    real by_s = fma(along, radial.y, 2 * quartic);
    pair inner = {fma(own[LENS_XX], t.x, own[LENS_XY] * t.y), own[LENS_YY] * t.y};
    return (jet){
        fma(along, radial.x, fma(quartic, s, dot(inner, t))),
        {fma(by_s + own[LENS_XX], 2 * t.x, fma(own[LENS_XY], t.y, own[LENS_X] * radial.x)),
         fma(by_s + own[LENS_YY], 2 * t.y, fma(own[LENS_XY], t.x, own[LENS_Y] * radial.x))}};
}

static inline pair lens_constants(const plane_map *map)
{
    const real *form = map->settings + MAP_LENS_FORM;
    return (pair){form[LENS_CONSTANT], form[LENS_PART_SIZE + LENS_CONSTANT]};
}

/* The coefficients here include the constants. An infinite y has no image, even under a constant.
 */
static inline pair image_of(const plane_map *map, pair t)
{
    if (map->flags & MAP_USES_LENS_FORM)
        return (pair){lens_part(map, 0, t).value + lens_constants(map).x,
                      lens_part(map, 1, t).value + lens_constants(map).y};
    map_jet f = jet_at(map, t, false);
    real over = !isfinite(t.y) ? REAL_NAN : is_rational(map) ? 1 / f.d.value : 1;
    return (pair){f.p.value * over, f.q.value * over};
}

/* Whether the box of this radius round the point is in the polygon whose centre and sides are at
 * those settings. The margin covers the roundings. */
static inline bool is_in_polygon(const plane_map *map, int centre_at, int sides_at,
                                 int64_t side_count, pair point, real radius)
{
    pair centre = pair_at(map, centre_at);
    pair w = {point.x - centre.x, point.y - centre.y};
    real margin =
        fma(sum_of_parts(w), 8 * UNIT_ROUNDOFF, fma(radius, (real)2, 8 * SMALLEST_NORMAL));
    bool inside = isfinite(fabs(w.x) + (fabs(w.y) + margin));
    for (int64_t k = 0; inside && k < side_count; k++) {
        const real *side = map->settings + sides_at + k * SIDE_COLUMNS;
        inside = fma(side[0], w.x, fma(side[1], w.y, margin)) < side[SIDE_DISTANCE];
    }
    return inside;
}

static inline bool is_in_region(const plane_map *map, pair t, real radius)
{
    return is_in_polygon(map, MAP_CENTRE, MAP_SIDES, map->side_count, t, radius);
}

#endif
