/* Between a map's variables t and the caller's points: by offsets and scales, or by a camera.
 *
 * With a camera, t stands for a ray: (t0, t1, 1), or if the map is equidistant the unit vector at
 * the angle |t| from the axis. The point is where the camera's matrix projects that ray. */
#ifndef HORNER_KERNELS_MULTIVARIATE_CAMERA_H
#define HORNER_KERNELS_MULTIVARIATE_CAMERA_H

#include "kernels/arithmetic/loose.h"
#include "kernels/multivariate/plane.h"

/* After this many halvings an angle is at most pi / 16, where its arctangent's series serves. */
#define ANGLE_HALVINGS 4

/* Bounds the error in each part of an equidistant ray, as computed from an exact t. */
#define RAY_ERROR (96 * UNIT_ROUNDOFF)

typedef struct ray {
    vreal x, y, z;
} ray;

FUNCTION ray ray_of(vreal x, vreal y, vreal z)
{
    ray made = {x, y, z};
    return made;
}

/* A matrix of the settings times a ray. With `sizes`, the matrix has the sizes of its elements. */
FUNCTION ray transformed(const kernel_job *job, int matrix_at, bool sizes, ray r)
{
    vreal rows[3];
    EACH_CHAIN (i, 3) {
        vreal row[3];
        EACH_CHAIN (j, 3) {
            row[j] = map_setting(job, matrix_at + 3 * i + j);
            row[j] = sizes ? vabs(row[j]) : row[j];
        }
        rows[i] = vfma(row[0], r.x, vfma(row[1], r.y, row[2] * r.z));
    }
    return ray_of(rows[0], rows[1], rows[2]);
}

FUNCTION vreal taylor_sum(const kernel_job *job, int series_at, vreal square)
{
    vreal sum = map_setting(job, series_at);
    UNROLLED for (int k = 1; k < SERIES_TERMS; k++) sum =
        horner_step(sum, square, map_setting(job, series_at + k));
    return sum;
}

/* NaN for a point whose ray has no t. Adding a ray's length to its z halves its angle. */
FUNCTION pair through_camera(const kernel_job *job, pair x)
{
    ray r = transformed(job, MAP_CAMERA_INVERSE, false, ray_of(x.x, x.y, splat(1)));
    vreal off_axis = vfma(r.x, r.x, r.y * r.y);
    for (int k = 0; k < ANGLE_HALVINGS && map_has(job, MAP_IS_EQUIDISTANT); k++)
        r.z += vsqrt(vfma(r.z, r.z, off_axis));
    vreal factor = choose(less(splat(0), r.z), splat(1) / r.z, vnan());
    if (map_has(job, MAP_IS_EQUIDISTANT))
        factor *= splat(1 << ANGLE_HALVINGS) *
                  taylor_sum(job, MAP_ARCTANGENT_SERIES, off_axis * factor * factor);
    return pair_of(r.x * factor, r.y * factor);
}

FUNCTION pair point_in_t(const kernel_job *job, pair x)
{
    if (map_has(job, MAP_HAS_CAMERA))
        return through_camera(job, x);
    if (job->arguments.mapped == NOT_MAPPED)
        return x;
    pair shifted = pair_of(x.x - map_setting(job, VARIABLE_OFFSET),
                           x.y - map_setting(job, VARIABLE_SETTINGS + VARIABLE_OFFSET));
    pair scales = pair_of(map_setting(job, VARIABLE_SCALE),
                          map_setting(job, VARIABLE_SETTINGS + VARIABLE_SCALE));
    /* Beside the short form, two divisions a point would be half of the work. */
    if (map_has(job, MAP_USES_LENS_FORM))
        return pair_of(shifted.x * (splat(1) / scales.x), shifted.y * (splat(1) / scales.y));
    return pair_of(shifted.x / scales.x, shifted.y / scales.y);
}

typedef struct seen_point {
    pair x;
    vreal error;
    vmask is_in_front; /* proved; the rest means nothing otherwise */
} seen_point;

/* Where the camera sees any t within `error` of this one. docs/several-variables.md proves it. */
FUNCTION seen_point seen_by_camera(const kernel_job *job, pair t, vreal error)
{
    seen_point own;
    ray r = ray_of(t.x, t.y, splat(1));
    own.is_in_front = every_lane(true);
    if (map_has(job, MAP_IS_EQUIDISTANT)) {
        vreal square = dot_product(t, t);
        vreal sine = taylor_sum(job, MAP_SINE_SERIES, square);
        r = ray_of(t.x * sine, t.y * sine, taylor_sum(job, MAP_COSINE_SERIES, square));
        error = vfma(error, splat(REAL(1.5)), splat(RAY_ERROR));
        own.is_in_front = less(square, splat(MOST_SQUARED_ANGLE));
    }
    const vreal roundings = splat(4 * UNIT_ROUNDOFF);
    const vreal underflow = splat(16 * SMALLEST_NORMAL);
    error += underflow;
    ray seen = transformed(job, MAP_CAMERA, false, r);
    ray doubt =
        transformed(job, MAP_CAMERA, true,
                    ray_of(vfma(vabs(r.x), roundings, error), vfma(vabs(r.y), roundings, error),
                           vfma(vabs(r.z), roundings, error)));
    doubt.z += underflow;
    vreal over = loose_quotient(splat(1), seen.z);
    own.x = pair_of(seen.x * over, seen.y * over);
    vreal size = larger_part(own.x);
    /* 1 / (1 - share) is at most 1 + 2 share, up to a share of a half. */
    vreal share = doubt.z * over;
    vreal moved = vfma(size, share, (vmax(doubt.x, doubt.y) + underflow) * over);
    own.error = vfma(moved, vfma(share, splat(2), splat(1)),
                     vfma(size, splat(8 * UNIT_ROUNDOFF), underflow)) *
                splat(1 + 64 * UNIT_ROUNDOFF);
    own.is_in_front &= less(splat(SMALLEST_NORMAL), over) & less(share, splat(REAL(0.25))) &
                       is_finite(sum_of_parts(own.x) + own.error);
    return own;
}

#endif
