#include "exact/roots/nearly_real.h"

#include <math.h>

/* The sums are kept below 1 and their exponent apart, so no degree or size can overflow them. */
static bool vanishes_within_rounding(const task *work, row_place at, double x, double y)
{
    double target[2];
    task_point(work, at.outer, at.inner, target);
    double re = 0, im = 0, size = 0, radius = hypot(x, y);
    int64_t exponent = 0;
    for (int64_t power = work->degree; power >= -1; power--) {
        double term[2] = {-target[0], -target[1]};
        if (power >= 0) {
            task_element(work, COEFFICIENTS, at.outer, at.inner, power, term);
            double next = re * x - im * y;
            im = re * y + im * x;
            re = next;
            size *= radius;
        }
        double term_size = fabs(term[0]) + fabs(term[1]);
        if (!isfinite(size + term_size))
            return false;
        int64_t top = size > 0 ? exponent + ilogb(size) + 2 : INT32_MIN;
        if (term_size > 0 && ilogb(term_size) + 2 > top)
            top = ilogb(term_size) + 2;
        re = scalbln(re, exponent - top) + scalbln(term[0], -top);
        im = scalbln(im, exponent - top) + scalbln(term[1], -top);
        size = scalbln(size, exponent - top) + scalbln(term_size, -top);
        exponent = top;
    }
    return hypot(re, im) <= size * (work->precision == PRECISION_F64 ? 0x1p-51 : 0x1p-22);
}

bool pair_is_nearly_real(const task *work, row_place at, const found_root *root)
{
    double height = fabs(root->im), scale = work->reals[MAP_SCALE];
    double x = (root->re - work->reals[MAP_OFFSET]) / scale, y = height / fabs(scale);
    return y < fabs(x) / 4 && root->re + height >= work->reals[ROOTS_LOW] &&
           root->re - height <= work->reals[ROOTS_HIGH] &&
           vanishes_within_rounding(work, at, x, 0) && vanishes_within_rounding(work, at, x, y / 2);
}
