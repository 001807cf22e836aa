/* The inverse of a map of the plane: damped Newton, then Krawczyk's test of the last step.
 * docs/several-variables.md proves each constant. Everything is in t = (x - offset) / scale. */
#ifndef HORNER_REFERENCE_MULTIVARIATE_INVERSE_H
#define HORNER_REFERENCE_MULTIVARIATE_INVERSE_H

#include "reference/multivariate/camera.h"

#define REACH_SHARE ((real)(PRECISION == 64 ? 0x1p-12 : 0x1p-4))
#define REACH_SPACINGS ((real)(PRECISION == 64 ? 0x1p20 : 0x1p9))
#define SMALL_STEP ((real)(PRECISION == 64 ? 0x1p-32 : 0x1p-13))
#define LEAST_DAMPING ((real)0x1p-12)
#define LAST_LENS_STEP ((real)(PRECISION == 64 ? 0x1p-18 : 0x1p-8))
#define ROUNDED_UP (1 + 256 * UNIT_ROUNDOFF)

typedef struct inverse_point {
    pair x;
    real error;
    int32_t status, iterations;
} inverse_point;

/* ---- Newton's method ---- */

/* The equations P - uD = 0 and Q - vD = 0, for the target (u, v). The map's coefficients here lack
 * the constants. */
typedef struct map_equation {
    const plane_map *map;
    pair target;
    pair shift;     /* the constant terms of the equations */
    bool is_origin; /* whether t = 0 is exactly a solution */
} map_equation;

typedef struct newton_step {
    map_jet f;
    pair residual, inverse[2], step;
} newton_step;

static inline jet plus_multiple(jet a, real value_factor, real slope_factor, jet b)
{
    return (jet){fma(value_factor, b.value, a.value),
                 {fma(slope_factor, b.gradient.x, a.gradient.x),
                  fma(slope_factor, b.gradient.y, a.gradient.y)}};
}

static inline newton_step step_of(map_jet f, pair shift)
{
    newton_step own = {.f = f};
    pair p = f.p.gradient;
    pair q = f.q.gradient;
    real over = 1 / fma(p.x, q.y, -(p.y * q.x));
    own.inverse[0] = (pair){q.y * over, -p.y * over};
    own.inverse[1] = (pair){-q.x * over, p.x * over};
    own.residual = (pair){f.p.value + shift.x, f.q.value + shift.y};
    own.step = (pair){dot(own.inverse[0], own.residual), dot(own.inverse[1], own.residual)};
    return own;
}

/* The proof takes the step of the equations. The iteration takes that of the `quotients` P / D and
 * Q / D, which are far nearer to linear. */
static inline newton_step newton_step_at(map_equation equation, pair t, bool quotients)
{
    const real *constants = equation.map->settings + MAP_CONSTANTS;
    map_jet f = jet_at(equation.map, t, false);
    real weight = quotients && is_rational(equation.map) ? 1 / (f.d.value + constants[2]) : 1;
    if (is_rational(equation.map)) {
        pair image = equation.target;
        if (quotients)
            image =
                (pair){(f.p.value + constants[0]) * weight, (f.q.value + constants[1]) * weight};
        f.p = plus_multiple(f.p, -equation.target.x, -image.x, f.d);
        f.q = plus_multiple(f.q, -equation.target.y, -image.y, f.d);
    }
    newton_step own = step_of(f, equation.shift);
    own.residual = (pair){own.residual.x * weight, own.residual.y * weight};
    return own;
}

static inline pair through_centre_inverse(const plane_map *map, pair residual)
{
    return (pair){dot(pair_at(map, MAP_CENTRE_INVERSE), residual),
                  dot(pair_at(map, MAP_CENTRE_INVERSE + 2), residual)};
}

static inline bool is_exact_origin(map_equation equation, pair t)
{
    return equation.is_origin && t.x == 0 && t.y == 0;
}

static inline bool is_small_step(pair t, pair step)
{
    return sum_of_parts(step) < sum_of_parts(t) * SMALL_STEP;
}

/* A trial that lessens the residual becomes the base of the next; otherwise the step is cut. */
static inline pair damped_newton(map_equation equation, pair t, bool is_confined,
                                 int32_t *iterations)
{
    pair base = t;
    pair step = {0, 0};
    real best = REAL_INFINITY;
    real damping = 1;
    pair centre = pair_at(equation.map, MAP_CENTRE);
    bool is_stuck = false;
    for (int64_t done = 0; done < equation.map->iteration_limit && !is_stuck; done++) {
        newton_step newton = newton_step_at(equation, t, true);
        bool is_allowed = !is_confined || is_in_region(equation.map, t, 0);
        if (is_allowed && (is_small_step(t, newton.step) || is_exact_origin(equation, t)))
            break;
        real merit = sum_of_parts(through_centre_inverse(equation.map, newton.residual));
        if (is_allowed && merit < best) {
            base = t;
            step = newton.step;
            best = merit;
            damping = fmin(fmax(2 * damping, LEAST_DAMPING), (real)1);
        } else {
            damping /= 4;
        }
        t = (pair){fma(-damping, step.x, base.x), fma(-damping, step.y, base.y)};
        /* On a steep map even a small share of the step from the centre overshoots. */
        real way = sum_of_parts((pair){base.x - centre.x, base.y - centre.y});
        is_stuck =
            damping < LEAST_DAMPING && !(is_confined && way / 4 < damping * sum_of_parts(step));
        if (is_stuck)
            t = base;
        /* No step to a solution at 0 is ever small beside the point itself. */
        if (equation.is_origin && sum_of_parts(t) * 16 < sum_of_parts(base))
            t = (pair){0, 0};
        ++*iterations;
    }
    return t;
}

/* ---- The proof ---- */

static inline pair point_in_x(const plane_map *map, pair t)
{
    const real *first = map->settings;
    const real *second = first + VARIABLE_SETTINGS;
    return (pair){fma(t.x, first[VARIABLE_SCALE], first[VARIABLE_OFFSET]),
                  fma(t.y, second[VARIABLE_SCALE], second[VARIABLE_OFFSET])};
}

static inline real rounding_of(pair x)
{
    return fma(larger_part(x), UNIT_ROUNDOFF, 4 * SMALLEST_NORMAL);
}

/* Bounds that hold everywhere within `reach` of a point. */
typedef struct neighbourhood {
    real reach, underflow;
    map_jet majorant;
} neighbourhood;

static inline neighbourhood neighbourhood_of(map_equation equation, pair t)
{
    const plane_map *map = equation.map;
    real spacing = rounding_of(point_in_x(map, t)) * map->settings[MAP_OVER_SMALLER_SCALE];
    real reach = fma(larger_part(t), REACH_SHARE,
                     fma(spacing, REACH_SPACINGS, SMALLEST_NORMAL / UNIT_ROUNDOFF));
    const real up = 1 + 4 * UNIT_ROUNDOFF;
    pair corner = {(fabs(t.x) + reach) * up, (fabs(t.y) + reach) * up};
    real underflow = 16384 * SMALLEST_NORMAL;
    for (int64_t power = 0; power < map->degree; power++)
        underflow *= fmax(larger_part(corner), (real)1);
    map_jet most = jet_at(map, corner, true);
    if (is_rational(map)) {
        const real least = SMALLEST_NORMAL / UNIT_ROUNDOFF;
        pair size = {fabs(equation.target.x) + least, fabs(equation.target.y) + least};
        most.p = plus_multiple(most.p, size.x, size.x, most.d);
        most.q = plus_multiple(most.q, size.y, size.y, most.d);
        underflow *= sum_of_parts(equation.target) + (fabs(map->settings[MAP_CONSTANTS + 2]) + 2);
    }
    return (neighbourhood){reach, underflow, most};
}

/* Whether D, which is `at` a point, has no zero within `radius` of it. */
static inline bool has_no_pole(const plane_map *map, jet at, neighbourhood near, real radius,
                               real roundings)
{
    real constant = map->settings[MAP_CONSTANTS + 2];
    jet most = near.majorant.d;
    real doubt = fma(most.value + fabs(constant), roundings, near.underflow);
    return 2 * fma(most.gradient.x + most.gradient.y, radius, doubt) < fabs(at.value + constant);
}

/* The sums of the sizes in the rows of I - Y J, where J may be off by `change` of its majorant. */
static inline pair contraction_of(newton_step newton, neighbourhood near, real change)
{
    const pair most[2] = {near.majorant.p.gradient, near.majorant.q.gradient};
    pair spread = {fma(most[0].x + most[0].y, change, 4 * near.underflow),
                   fma(most[1].x + most[1].y, change, 4 * near.underflow)};
    pair p = newton.f.p.gradient;
    pair q = newton.f.q.gradient;
    real rows[2];
    for (int i = 0; i < 2; i++) {
        pair y = newton.inverse[i];
        rows[i] = fabs(fma(y.x, p.x, fma(y.y, q.x, (real)(i - 1)))) +
                  fabs(fma(y.x, p.y, fma(y.y, q.y, (real)-i))) + dot(sizes_of(y), spread);
    }
    return (pair){rows[0], rows[1]};
}

typedef struct proved_step {
    pair x;
    real error, radius;
    bool is_proved, seems_solved;
} proved_step;

static inline proved_step prove_step(map_equation equation, pair t)
{
    const plane_map *map = equation.map;
    newton_step newton = newton_step_at(equation, t, false);
    neighbourhood near = neighbourhood_of(equation, t);
    real roundings = (real)(map->degree + 5 + is_rational(map)) * UNIT_ROUNDOFF;
    pair shift = sizes_of(equation.shift);
    pair doubt = {
        fma(near.majorant.p.value, roundings, fma(shift.x, 4 * UNIT_ROUNDOFF, near.underflow)),
        fma(near.majorant.q.value, roundings, fma(shift.y, 4 * UNIT_ROUNDOFF, near.underflow))};
    pair doubts = {dot(sizes_of(newton.inverse[0]), doubt),
                   dot(sizes_of(newton.inverse[1]), doubt)};
    pair next = {t.x - newton.step.x, t.y - newton.step.y};
    real noise = larger_part(doubts) + fma(larger_part(next), UNIT_ROUNDOFF, 8 * SMALLEST_NORMAL);
    real distance = larger_part(newton.step) + noise;

    proved_step own = {.x = point_in_x(map, next)};
    real larger_scale = map->settings[MAP_LARGER_SCALE];
    real over_scale = map->settings[MAP_OVER_SMALLER_SCALE];
    own.radius = fma(distance, fma(larger_scale, over_scale, (real)1) * 2,
                     rounding_of(own.x) * over_scale * 3);
    real share = own.radius / near.reach;
    pair rows = contraction_of(newton, near, share + roundings);
    real contraction = fma(larger_part(rows), ROUNDED_UP, 4 * UNIT_ROUNDOFF);
    real error_in_t = fma(contraction * (real)1.375, distance, noise);
    own.error = fma(error_in_t, larger_scale, rounding_of(own.x)) * ROUNDED_UP;
    own.is_proved =
        isfinite(sum_of_parts(doubts) + sum_of_parts(next)) &&
        isfinite(sum_of_parts(rows) + own.error) && 2 * share <= 1 && 4 * contraction <= 1 &&
        (!is_rational(map) || has_no_pole(map, newton.f.d, near, own.radius, roundings));
    own.seems_solved = fabs(newton.residual.x) <= 4 * doubt.x &&
                       fabs(newton.residual.y) <= 4 * doubt.y && isfinite(sum_of_parts(doubt));
    bool is_exact = is_exact_origin(equation, t);
    own.seems_solved = own.seems_solved || is_exact || is_small_step(t, newton.step);
    if (is_exact || !own.is_proved)
        own.x = point_in_x(map, t);
    if (is_exact)
        own.error = own.radius = 0;
    return own;
}

/* ---- A row ---- */

static inline pair linear_start(const plane_map *map, pair target)
{
    pair centre = pair_at(map, MAP_CENTRE);
    pair image = pair_at(map, MAP_CENTRE_IMAGE);
    pair step = through_centre_inverse(map, (pair){image.x - target.x, image.y - target.y});
    return (pair){centre.x - step.x, centre.y - step.y};
}

/* Plain Newton on a lens's short form. */
static inline pair improved_start(const plane_map *map, pair target, pair t, int32_t *iterations)
{
    pair shift = {lens_constants(map).x - target.x, lens_constants(map).y - target.y};
    for (int done = 0; done < 10; done++) {
        pair step =
            step_of((map_jet){.p = lens_part(map, 0, t), .q = lens_part(map, 1, t)}, shift).step;
        t = (pair){t.x - step.x, t.y - step.y};
        *iterations += sum_of_parts(step) > 0;
        if (!(sum_of_parts(t) * LAST_LENS_STEP < sum_of_parts(step)))
            break;
    }
    return t;
}

/* If the first attempt ends nowhere, or outside the region, a second starts at the centre and stays
 * inside. ROW_INEXACT and ROW_NO_CONVERGENCE are left for the host to settle. */
static inline inverse_point invert_point(const plane_map *map, pair target, const pair *guess)
{
    inverse_point found = {{REAL_NAN, REAL_NAN}, REAL_NAN, ROW_INVALID, 0};
    if (!isfinite(target.x) || !isfinite(target.y) ||
        (guess != NULL && (!isfinite(guess->x) || !isfinite(guess->y))))
        return found;
    bool anywhere = map->flags & MAP_ANYWHERE;
    found.status = ROW_BEYOND_FOLD;
    if (!anywhere && map->flags & MAP_HAS_HULL &&
        !is_in_polygon(map, MAP_CENTRE_IMAGE, MAP_HULL, HULL_SIDES, target, 0))
        return found;
    const real *constants = map->settings + MAP_CONSTANTS;
    pair origin = pair_at(map, MAP_ORIGIN_IMAGE);
    map_equation equation = {
        map,
        target,
        {fma(-target.x, constants[2], constants[0]), fma(-target.y, constants[2], constants[1])},
        origin.x == target.x && origin.y == target.y};
    found.status = ROW_NO_CONVERGENCE;
    pair start = guess != NULL ? point_in_t(map, *guess) : linear_start(map, target);
    if (map->flags & MAP_USES_LENS_FORM)
        start = improved_start(map, target, start, &found.iterations);
    for (int attempt = 0; attempt < 2; attempt++, start = pair_at(map, MAP_CENTRE)) {
        pair t = damped_newton(equation, start, attempt == 1, &found.iterations);
        proved_step last = prove_step(equation, t);
        bool is_close = last.is_proved && last.error <= larger_part(last.x) * map->tolerance;
        if ((!last.is_proved && !last.seems_solved) ||
            (!anywhere && !is_in_region(map, t, is_close ? last.radius : 0)))
            continue;
        if (is_close && map->flags & MAP_HAS_CAMERA && !see_by_camera(map, &last.x, &last.error)) {
            found.status = ROW_OUT_OF_RANGE;
            return found;
        }
        return (inverse_point){last.x, last.error, is_close ? ROW_OK : ROW_INEXACT,
                               found.iterations};
    }
    return found;
}

#endif
