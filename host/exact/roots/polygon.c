#include "exact/roots/polygon.h"

#include <math.h>

/* Each circle is turned by the golden ratio against the one before, so that circles of nearly one
 * size share out the directions; and none is symmetric about the real axis, which an iteration on
 * real coefficients could never leave. */
static const double GOLDEN_TURN = 0.6180339887498949, FIRST_TURN = 0.1117;

static int64_t end_of_edge(const double *heights, int64_t degree, int64_t from)
{
    int64_t best = degree;
    for (int64_t k = degree - 1; k > from; k--)
        if ((heights[k] - heights[from]) * (double)(best - from) >
            (heights[best] - heights[from]) * (double)(k - from))
            best = k;
    return best;
}

void polygon_starts(const double *heights, int64_t degree, wide_complex *starts)
{
    for (int64_t from = 0; from < degree;) {
        int64_t to = end_of_edge(heights, degree, from);
        double width = (double)(to - from);
        double log_radius = (heights[from] - heights[to]) / width;
        double exponent = floor(log_radius), size = exp2(log_radius - exponent);
        for (int64_t k = from; k < to; k++) {
            double turn = ((double)(k - from) + FIRST_TURN) / width + (double)from * GOLDEN_TURN;
            double angle = 2 * M_PI * (turn - floor(turn));
            starts[k] = (wide_complex){size * cos(angle), size * sin(angle), (int64_t)exponent};
        }
        from = to;
    }
}
