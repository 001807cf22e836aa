/* A map of the plane as plain numbers, for the host's own work on it. */
#ifndef HORNER_COMMON_PLANE_MAP_H
#define HORNER_COMMON_PLANE_MAP_H

#include "common/task.h"

#include <horner/multivariate.h>

enum {
    MAP_POWERS = HORNER_MAX_MAP_DEGREE + 1,
    DENOMINATOR = 2, /* the part after P and Q */
    MAP_PARTS
};

/* Part k is the sum of terms[k][i][j] s^i t^j over i + j <= degrees[k], where
 * s = (x - offsets[0]) / scales[0], and t is the same of y. All are numbers of the precision. */
typedef struct plane_map {
    precision precision;
    int degree, degrees[MAP_PARTS]; /* the highest, and each part's */
    bool is_rational;               /* if not, the denominator is 1 */
    double terms[MAP_PARTS][MAP_POWERS][MAP_POWERS];
    double offsets[2], scales[2];
    bool has_camera, is_equidistant; /* as in horner_map_options */
    double camera[3][3];
} plane_map;

/* A map at one point, in floating point. No proof depends on the accuracy of these. */
typedef struct linear_part {
    double denominator, image[2];
    double jacobian[2][2];
} linear_part;

linear_part linear_part_at(const plane_map *map, const double t[2]);

#endif
