/* horner_is_slight_overlap. */
#include <horner/curve.h>

#include <math.h>

int horner_is_slight_overlap(const double lower[2], const double upper[2])
{
    double overlap = lower[1] - upper[0];
    double shorter = fmin(lower[1] - lower[0], upper[1] - upper[0]);
    if (isinf(shorter))
        shorter = fabs(lower[1]);
    return lower[0] < upper[0] && lower[1] < upper[1] && overlap > 0 &&
           overlap < shorter / HORNER_OVERLAP_DIVISOR;
}
