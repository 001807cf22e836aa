#include "common/plane_map.h"

linear_part linear_part_at(const plane_map *map, const double t[2])
{
    double values[MAP_PARTS] = {0};
    double gradients[MAP_PARTS][2] = {{0}};
    for (int k = 0; k < MAP_PARTS; k++) {
        for (int i = map->degrees[k]; i >= 0; i--) {
            double sum = 0;
            double slope = 0;
            for (int j = map->degrees[k] - i; j >= 0; j--) {
                slope = slope * t[1] + sum;
                sum = sum * t[1] + map->terms[k][i][j];
            }
            gradients[k][0] = gradients[k][0] * t[0] + values[k];
            gradients[k][1] = gradients[k][1] * t[0] + slope;
            values[k] = values[k] * t[0] + sum;
        }
    }
    linear_part at = {.denominator = values[DENOMINATOR]};
    for (int k = 0; k < 2; k++) {
        at.image[k] = values[k] / at.denominator;
        for (int v = 0; v < 2; v++)
            at.jacobian[k][v] =
                (gradients[k][v] - at.image[k] * gradients[DENOMINATOR][v]) / at.denominator;
    }
    return at;
}
