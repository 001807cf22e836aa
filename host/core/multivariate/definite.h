/* Proves that S, the symmetric part of A J, is positive definite throughout a box, and that the
 * map's denominator D keeps its sign there. J is the map's Jacobian, and A is a constant matrix.
 * D^2 S is a polynomial, and stands in for S. */
#ifndef HORNER_CORE_MULTIVARIATE_DEFINITE_H
#define HORNER_CORE_MULTIVARIATE_DEFINITE_H

#include "common/plane_map.h"

enum {
    FIRST_DIAGONAL,
    OFF_DIAGONAL,
    SECOND_DIAGONAL,
    SIGNED_DENOMINATOR, /* D over its value at the centre */
    SYMMETRIC_ENTRIES
};

/* One coefficient of each entry, and the same computed from the sizes of all its parts. */
typedef struct symmetric_term {
    double values[SYMMETRIC_ENTRIES], sizes[SYMMETRIC_ENTRIES];
} symmetric_term;

typedef struct symmetric_part {
    int degrees[2];
    bool is_rational;
    symmetric_term terms[MAP_POWERS][MAP_POWERS];
} symmetric_part;

/* A is `inverse`, by rows. `denominator` is near D at the centre, and sets the sign and the scale.
 */
void form_symmetric_part(const plane_map *map, const double inverse[4], double denominator,
                         symmetric_part *part);

/* The least distance from the origin of t at which a term of S reaches 1; infinite if S is
 * constant. */
double length_scale(const symmetric_part *part);

/* The box is corner + [0, 1] * widths, which may be negative. `slope` is set to an estimate of how
 * the determinant of S changes along each width; or how D does, if that is what fails. */
bool is_definite_on(const symmetric_part *part, const double corner[2], const double widths[2],
                    double slope[2]);

#endif
