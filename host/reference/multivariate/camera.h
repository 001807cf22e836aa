/* Between a map's variables t and the caller's points: by offsets and scales, or by a camera, which
 * projects the ray that t stands for. */
#ifndef HORNER_REFERENCE_MULTIVARIATE_CAMERA_H
#define HORNER_REFERENCE_MULTIVARIATE_CAMERA_H

#include "reference/multivariate/plane.h"

static inline real row_times(const real *row, const real ray[3])
{
    return fma(row[0], ray[0], fma(row[1], ray[1], row[2] * ray[2]));
}

static inline real taylor_sum(const plane_map *map, int series_at, real square)
{
    real sum = 0;
    for (int k = 0; k < SERIES_TERMS; k++)
        sum = fma(sum, square, map->settings[series_at + k]);
    return sum;
}

/* NaN for a point whose ray has no t. */
static inline pair point_in_t(const plane_map *map, pair x)
{
    const real *first = map->settings;
    const real *second = first + VARIABLE_SETTINGS;
    pair shifted = {x.x - first[VARIABLE_OFFSET], x.y - second[VARIABLE_OFFSET]};
    if (!(map->flags & MAP_HAS_CAMERA) && map->flags & MAP_USES_LENS_FORM)
        return (pair){shifted.x * (1 / first[VARIABLE_SCALE]),
                      shifted.y * (1 / second[VARIABLE_SCALE])};
    if (!(map->flags & MAP_HAS_CAMERA))
        return (pair){shifted.x / first[VARIABLE_SCALE], shifted.y / second[VARIABLE_SCALE]};
    const real *inverse = map->settings + MAP_CAMERA_INVERSE;
    const real point[3] = {x.x, x.y, 1};
    pair across = {row_times(inverse, point), row_times(inverse + 3, point)};
    real along = row_times(inverse + 6, point);
    real off_axis = dot(across, across);
    bool is_equidistant = map->flags & MAP_IS_EQUIDISTANT;
    for (int k = 0; k < 4 && is_equidistant; k++) /* each halves the angle */
        along += sqrt(fma(along, along, off_axis));
    real factor = along > 0 ? 1 / along : REAL_NAN;
    if (is_equidistant)
        factor *= 16 * taylor_sum(map, MAP_ARCTANGENT_SERIES, off_axis * factor * factor);
    return (pair){across.x * factor, across.y * factor};
}

/* Takes a t and its error to the point that the camera sees, and its error. Returns false unless
 * the ray is proved to be in front of the camera. docs/several-variables.md proves the bound. */
static inline bool see_by_camera(const plane_map *map, pair *x, real *error)
{
    real ray[3] = {x->x, x->y, 1};
    real ray_error = *error;
    if (map->flags & MAP_IS_EQUIDISTANT) {
        real square = dot(*x, *x);
        if (!(square < (real)MOST_SQUARED_ANGLE))
            return false;
        ray[0] *= taylor_sum(map, MAP_SINE_SERIES, square);
        ray[1] *= taylor_sum(map, MAP_SINE_SERIES, square);
        ray[2] = taylor_sum(map, MAP_COSINE_SERIES, square);
        ray_error = fma(ray_error, (real)1.5, 96 * UNIT_ROUNDOFF);
    }
    const real underflow = 16 * SMALLEST_NORMAL;
    real ray_doubts[3], seen[3], doubts[3];
    for (int j = 0; j < 3; j++)
        ray_doubts[j] = fma(fabs(ray[j]), 4 * UNIT_ROUNDOFF, ray_error + underflow);
    const real *row = map->settings + MAP_CAMERA;
    for (int i = 0; i < 3; i++, row += 3) {
        seen[i] = row_times(row, ray);
        doubts[i] = row_times((real[3]){fabs(row[0]), fabs(row[1]), fabs(row[2])}, ray_doubts);
    }
    real over = 1 / seen[2];
    *x = (pair){seen[0] * over, seen[1] * over};
    real share = (doubts[2] + underflow) * over;
    real moved = fma(larger_part(*x), share, (fmax(doubts[0], doubts[1]) + underflow) * over);
    *error = fma(moved, fma(share, (real)2, (real)1),
                 fma(larger_part(*x), 8 * UNIT_ROUNDOFF, underflow)) *
             (1 + 64 * UNIT_ROUNDOFF);
    return over > SMALLEST_NORMAL && 4 * share < 1 && isfinite(sum_of_parts(*x) + *error);
}

#endif
