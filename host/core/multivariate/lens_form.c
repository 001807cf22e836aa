/* Recognises a lens in the expanded terms of a map. Its short form is read from a few terms, and
 * then expanded to see whether it gives the rest. The same sums of sizes say how much of a
 * difference is rounding. */
#include "core/multivariate/map.h"

#include <math.h>

/* The coefficient of x^i y^j in a polynomial in x^2 + y^2. */
static double radial_term(const double *radial, int i, int j)
{
    if (i < 0 || j < 0 || i % 2 != 0 || j % 2 != 0 || i + j >= 2 * LENS_RADIAL_TERMS)
        return 0;
    double term = radial[(i + j) / 2];
    for (int k = 1; k <= j / 2; k++)
        term = term * (0.5 * i + k) / k;
    return term;
}

/* The coefficient of x^i y^j in one part of the map, over D(0). */
static double expanded_term(const double form[LENS_FORM_SIZE], int part, int i, int j)
{
    const double *own = part == 0 ? form : form + LENS_PART_SIZE;
    const double *above = form + LENS_NUMERATOR;
    const double *below = form + LENS_DENOMINATOR;
    if (part == DENOMINATOR)
        return radial_term(below, i, j);
    return own[LENS_X] * radial_term(above, i - 1, j) + own[LENS_Y] * radial_term(above, i, j - 1) +
           own[LENS_CONSTANT] * radial_term(below, i, j) +
           own[LENS_XX] * radial_term(below, i - 2, j) +
           own[LENS_XY] * radial_term(below, i - 1, j - 1) +
           own[LENS_YY] * radial_term(below, i, j - 2) +
           own[LENS_SS] * (radial_term(below, i - 4, j) + 2 * radial_term(below, i - 2, j - 2) +
                           radial_term(below, i, j - 4));
}

bool find_lens_form(const plane_map *map, double form[LENS_FORM_SIZE])
{
    /* The powers of the term that gives each number of a part, once the earlier ones are known. */
    static const int sources[LENS_PART_SIZE][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0},
                                                   {1, 1}, {0, 2}, {4, 0}};
    const double rounding = map->precision == PRECISION_F64 ? 0x1p-49 : 0x1p-20;
    const double unit = map->terms[DENOMINATOR][0][0];
    double sizes[LENS_FORM_SIZE];
    for (int k = 0; k < LENS_NUMERATOR; k++)
        form[k] = sizes[k] = 0;
    for (int k = 0, power = 0; k < LENS_RADIAL_TERMS; k++, power += 2) {
        form[LENS_NUMERATOR + k] = map->terms[0][power + 1][0] / map->terms[0][1][0];
        form[LENS_DENOMINATOR + k] = map->terms[DENOMINATOR][power][0] / unit;
        sizes[LENS_NUMERATOR + k] = fabs(form[LENS_NUMERATOR + k]);
        sizes[LENS_DENOMINATOR + k] = fabs(form[LENS_DENOMINATOR + k]);
    }
    for (int k = 0; k < LENS_NUMERATOR; k++) {
        int part = k / LENS_PART_SIZE;
        const int *powers = sources[k % LENS_PART_SIZE];
        double term = map->terms[part][powers[0]][powers[1]] / unit;
        double rest = term - expanded_term(form, part, powers[0], powers[1]);
        double size = fabs(term) + expanded_term(sizes, part, powers[0], powers[1]);
        bool is_noise = fabs(rest) <= rounding * size;
        form[k] = is_noise ? 0 : rest;
        sizes[k] = is_noise ? 0 : size;
    }
    int degree = map->degree > 2 * LENS_RADIAL_TERMS + 2 ? map->degree : 2 * LENS_RADIAL_TERMS + 2;
    for (int part = 0; part < MAP_PARTS; part++)
        for (int i = 0; i <= degree; i++)
            for (int j = 0; i + j <= degree; j++)
                if (!(fabs(map->terms[part][i][j] / unit - expanded_term(form, part, i, j)) <=
                      2 * rounding * expanded_term(sizes, part, i, j)))
                    return false;
    return isfinite(form[LENS_X] + form[LENS_PART_SIZE + LENS_Y]);
}
