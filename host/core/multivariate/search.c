/* The ellipsoid method. H = A (F - target) is strictly monotone on the region, so from any point t
 * of it the solution lies in the half-plane of the s with H(t) . (s - t) < 0. An ellipse that holds
 * the solution is halved through its centre, and replaced by the least one round the half that is
 * kept. Each step takes 23% off its area, whatever the map. */
#include "core/multivariate/region.h"

#include <math.h>

enum {
    MOST_CUTS = 2000
};

/* The points centre + axes * z with |z| <= 1, measured from the region's origin. */
typedef struct ellipse {
    double centre[2], axes[2][2];
} ellipse;

/* Keeps the half on which normal . (w - centre) <= 0. Returns false if that names no half. */
static bool keep_half(ellipse *bound, const double normal[2])
{
    double size = fabs(normal[0]) + fabs(normal[1]);
    double z[2];
    for (int v = 0; v < 2; v++)
        z[v] = normal[0] / size * bound->axes[0][v] + normal[1] / size * bound->axes[1][v];
    double length = hypot(z[0], z[1]);
    if (!(length > 0))
        return false;
    const double widening = 2 / sqrt(3);
    for (int k = 0; k < 2; k++) {
        double *row = bound->axes[k];
        double farthest = row[0] * (z[0] / length) + row[1] * (z[1] / length);
        bound->centre[k] -= farthest / 3;
        for (int v = 0; v < 2; v++)
            row[v] = widening * row[v] + (2.0 / 3 - widening) * farthest * (z[v] / length);
    }
    return true;
}

/* A side that the point lies beyond; NULL if it is inside. */
static const double *side_crossed(const map_region *region, const double w[2])
{
    for (int k = 0; k < region->side_count; k++)
        if (region->sides[k][0] * w[0] + region->sides[k][1] * w[1] >= region->sides[k][2])
            return region->sides[k];
    return NULL;
}

void search_region(const plane_map *map, const map_region *region, const double inverse[4],
                   const double target[2], double x[2])
{
    double radius = 2 * region->sides[region->side_count - 1][2];
    ellipse bound = {.axes = {{radius, 0}, {0, radius}}};
    double t[2] = {region->origin[0], region->origin[1]};
    for (int cuts = 0; cuts < MOST_CUTS; cuts++) {
        const double *normal = side_crossed(region, bound.centre);
        double residual[2];
        if (normal == NULL) {
            for (int v = 0; v < 2; v++)
                t[v] = region->origin[v] + bound.centre[v];
            linear_part at = linear_part_at(map, t);
            const double miss[2] = {at.image[0] - target[0], at.image[1] - target[1]};
            residual[0] = inverse[0] * miss[0] + inverse[1] * miss[1];
            residual[1] = inverse[2] * miss[0] + inverse[3] * miss[1];
            /* Where the map overflows, it does so away from the origin. */
            normal = isfinite(residual[0] + residual[1]) ? residual : bound.centre;
        }
        double width = 0;
        for (int k = 0; k < 4; k++)
            width += fabs(bound.axes[k / 2][k % 2]);
        if (width < 0x1p-30 * (fabs(t[0]) + fabs(t[1])) || !keep_half(&bound, normal))
            break;
    }
    for (int v = 0; v < 2; v++)
        x[v] = map->offsets[v] + map->scales[v] * t[v];
}
