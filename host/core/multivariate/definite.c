/* On a box, S is a convex combination of its Bernstein coefficients, which are matrices too. So it
 * is positive definite there if each of those is. */
#include "core/multivariate/definite.h"

#include <math.h>
#include <string.h>

/* A term meets under 340 roundings on its way to a Bernstein coefficient: 130 as S is formed, and
 * along each axis 40 in the shift, 42 in the scaling and 20 in the sums. This is 512 of them. */
static const double RELATIVE_ERROR = 0x1p-44;

/* Added to every size before each axis, so that RELATIVE_ERROR of it covers underflow there. */
static const double LEAST_SIZE = 0x1p-800;

/* The same for a product of two coefficients, which a large A may then multiply. */
static const double LEAST_PRODUCT = 0x1p-1000;

/* Beside a diagonal this large, underflow in the last steps is less than a rounding. */
static const double LEAST_DIAGONAL = 0x1p-200;

typedef struct sized_sum {
    double value, size;
} sized_sum;

static void add_product(symmetric_term *term, int entry, double factor, sized_sum sum)
{
    term->values[entry] += factor * sum.value;
    term->sizes[entry] += fabs(factor) * sum.size;
}

/* The coefficient of s^i t^j in D P' - P D', where P is part k and ' is the derivative by one
 * variable. The terms of P and D with the powers a and b of that variable give a - b times their
 * product. At most 121 such pairs meet. */
static sized_sum jacobian_term(const plane_map *map, int k, int by, int i, int j)
{
    sized_sum sum = {0};
    const int powers[2] = {i + (by == 0), j + (by == 1)};
    for (int m = 0; m <= powers[0] && m <= map->degrees[DENOMINATOR]; m++) {
        for (int n = 0; n <= powers[1] && m + n <= map->degrees[DENOMINATOR]; n++) {
            if (i + j + 1 - m - n > map->degrees[k])
                continue;
            double above = map->terms[k][powers[0] - m][powers[1] - n];
            double below = map->terms[DENOMINATOR][m][n];
            int factor = powers[by] - 2 * (by == 0 ? m : n);
            if (above == 0 || below == 0 || factor == 0)
                continue;
            sum.value += factor * above * below;
            sum.size += fabs(factor * above * below) + (map->is_rational ? LEAST_PRODUCT : 0);
        }
    }
    return sum;
}

void form_symmetric_part(const plane_map *map, const double inverse[4], double denominator,
                         symmetric_part *part)
{
    memset(part, 0, sizeof *part);
    part->is_rational = map->is_rational;
    double weights[4];
    for (int k = 0; k < 4; k++)
        weights[k] = inverse[k] / denominator / denominator;
    for (int i = 0; i < MAP_POWERS; i++) {
        for (int j = 0; i + j < MAP_POWERS; j++) {
            symmetric_term *term = &part->terms[i][j];
            double below = map->terms[DENOMINATOR][i][j];
            bool is_present = below != 0;
            add_product(term, SIGNED_DENOMINATOR, 1 / denominator, (sized_sum){below, fabs(below)});
            for (int k = 0; k < 2; k++) {
                sized_sum by_first = jacobian_term(map, k, 0, i, j);
                sized_sum by_second = jacobian_term(map, k, 1, i, j);
                add_product(term, FIRST_DIAGONAL, weights[k], by_first);
                add_product(term, SECOND_DIAGONAL, weights[2 + k], by_second);
                add_product(term, OFF_DIAGONAL, weights[k], by_second);
                add_product(term, OFF_DIAGONAL, weights[2 + k], by_first);
                is_present = is_present || by_first.size != 0 || by_second.size != 0;
            }
            term->values[OFF_DIAGONAL] /= 2;
            term->sizes[OFF_DIAGONAL] /= 2;
            if (is_present) {
                part->degrees[0] = i;
                part->degrees[1] = j > part->degrees[1] ? j : part->degrees[1];
            }
        }
    }
}

double length_scale(const symmetric_part *part)
{
    double least = HUGE_VAL;
    for (int i = 0; i <= part->degrees[0]; i++)
        for (int j = i == 0; j <= part->degrees[1]; j++)
            for (int entry = 0; entry < SYMMETRIC_ENTRIES; entry++)
                if (part->terms[i][j].sizes[entry] > 0)
                    least = fmin(least, pow(part->terms[i][j].sizes[entry], -1.0 / (i + j)));
    return least;
}

/* to += factor * from */
static void add_multiple(symmetric_term *to, double factor, const symmetric_term *from)
{
    for (int entry = 0; entry < SYMMETRIC_ENTRIES; entry++) {
        to->values[entry] += factor * from->values[entry];
        to->sizes[entry] += fabs(factor) * from->sizes[entry];
    }
}

static void scale_term(symmetric_term *term, double factor)
{
    for (int entry = 0; entry < SYMMETRIC_ENTRIES; entry++) {
        term->values[entry] *= factor;
        term->sizes[entry] *= fabs(factor);
    }
}

/* From powers of t to the Bernstein basis of corner + [0, 1] * width: Horner's shift, then
 * coefficient k times width^k / C(degree, k), then Pascal's sums. */
static void to_bernstein(symmetric_term *terms, ptrdiff_t stride, int degree, double corner,
                         double width)
{
    for (int k = 0; k <= degree; k++)
        for (int entry = 0; entry < SYMMETRIC_ENTRIES; entry++)
            terms[k * stride].sizes[entry] += LEAST_SIZE;
    for (int done = 0; done < degree; done++)
        for (int k = degree - 1; k >= done; k--)
            add_multiple(&terms[k * stride], corner, &terms[(k + 1) * stride]);
    /* A power of the width near the ends of the range is applied a factor at a time. */
    double binomial = 1;
    double power = 1;
    for (int k = 1; k <= degree; k++) {
        binomial = binomial * (degree - k + 1) / k;
        power *= width;
        bool is_moderate = fabs(power) > 0x1p-900 && fabs(power) < 0x1p900;
        for (int times = 0; times < k && !is_moderate; times++)
            scale_term(&terms[k * stride], width);
        scale_term(&terms[k * stride], (is_moderate ? power : 1) / binomial);
    }
    for (int done = 1; done <= degree; done++)
        for (int k = degree; k >= done; k--)
            add_multiple(&terms[k * stride], 1, &terms[(k - 1) * stride]);
}

static bool is_definite(const symmetric_term *term)
{
    double first = term->values[FIRST_DIAGONAL] - RELATIVE_ERROR * term->sizes[FIRST_DIAGONAL];
    double second = term->values[SECOND_DIAGONAL] - RELATIVE_ERROR * term->sizes[SECOND_DIAGONAL];
    double off = fabs(term->values[OFF_DIAGONAL]) + RELATIVE_ERROR * term->sizes[OFF_DIAGONAL];
    return first > LEAST_DIAGONAL && second > LEAST_DIAGONAL &&
           off / first * off * (1 + RELATIVE_ERROR) < second;
}

static bool keeps_sign(const symmetric_term *term)
{
    return term->values[SIGNED_DENOMINATOR] - RELATIVE_ERROR * term->sizes[SIGNED_DENOMINATOR] >
           LEAST_DIAGONAL;
}

/* What falls to 0 where the region must end. */
static double height_of(const symmetric_term *term, bool is_at_pole)
{
    return is_at_pole ? term->values[SIGNED_DENOMINATOR]
                      : term->values[FIRST_DIAGONAL] * term->values[SECOND_DIAGONAL] -
                            term->values[OFF_DIAGONAL] * term->values[OFF_DIAGONAL];
}

bool is_definite_on(const symmetric_part *part, const double corner[2], const double widths[2],
                    double slope[2])
{
    const int *degrees = part->degrees;
    symmetric_term terms[MAP_POWERS * MAP_POWERS];
    const ptrdiff_t row = degrees[1] + 1;
    int i = 0;
    do {
        memcpy(&terms[i * row], part->terms[i], (size_t)row * sizeof *terms);
        to_bernstein(&terms[i * row], 1, degrees[1], corner[1], widths[1]);
    } while (++i <= degrees[0]);
    for (int j = 0; j <= degrees[1]; j++)
        to_bernstein(&terms[j], row, degrees[0], corner[0], widths[0]);
    bool is_at_pole = false;
    bool passes = true;
    for (ptrdiff_t k = 0; k < (degrees[0] + 1) * row; k++) {
        is_at_pole = is_at_pole || (part->is_rational && !keeps_sign(&terms[k]));
        passes = passes && is_definite(&terms[k]);
    }
    /* The coefficients at the corners are the values there. */
    double near = height_of(&terms[0], is_at_pole);
    double far = height_of(&terms[degrees[0] * row + degrees[1]], is_at_pole);
    double skew =
        height_of(&terms[degrees[0] * row], is_at_pole) - height_of(&terms[degrees[1]], is_at_pole);
    slope[0] = (far - near + skew) / 2;
    slope[1] = (far - near - skew) / 2;
    return passes && !is_at_pole;
}
