/* The top rung of a map's inverse: Newton's method and Krawczyk's test in ball arithmetic. */
#ifndef HORNER_EXACT_MULTIVARIATE_BALL_MAP_H
#define HORNER_EXACT_MULTIVARIATE_BALL_MAP_H

#include "common/plane_map.h"

/* For one thread. It borrows `map`. */
typedef struct ball_map ball_map;
ball_map *open_ball_map(const plane_map *map);
void close_ball_map(ball_map *self);

/* Improves x. Returns true if exactly one solution is then within *error of it in each coordinate,
 * and the denominator has no zero there; x and the error are numbers of the map's precision. With
 * an error of 0, the solution is also isolated. */
bool refine_and_prove(ball_map *self, const double target[2], double x[2], double *error);

/* Takes a solution and its error to the point that the map's camera sees, and its error. Returns
 * false unless the ray is proved to be in front of the camera. */
bool enclose_in_camera(const plane_map *map, double x[2], double *error);

#endif
