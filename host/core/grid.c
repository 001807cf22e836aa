/* Point i of a grid is (low (n - 1) + i (high - low)) / (n - 1). */
#include "core/grid.h"

#include <inttypes.h>
#include <math.h>

/* Ends with few decimals, times a power of ten, give a numerator and divisor that are whole numbers
 * and exact. The one rounding left then makes 0:1:11 hold 0.3, and not 0.30000000000000004. */
static bool plan_in_whole_numbers(precision of, double intervals, task_grid *grid)
{
    double limit = of == PRECISION_F64 ? 0x1p52 : 0x1p23;
    double ten_power = 1;
    while (ten_power * intervals < limit) {
        double low = round(grid->low * ten_power);
        double high = round(grid->high * ten_power);
        if (fmax(fabs(low), fabs(high)) * intervals >= limit)
            return false;
        if (rounded_to(of, low / ten_power) == grid->low &&
            rounded_to(of, high / ten_power) == grid->high) {
            grid->base = low * intervals + 0.0;
            grid->width = high - low;
            grid->divisor = ten_power * intervals;
            return true;
        }
        ten_power *= 10;
    }
    return false;
}

/* A power of two keeps the numerator clear of overflow, and its rounding error of underflow. */
static void plan_in_reals(precision of, double intervals, task_grid *grid)
{
    double size = fmax(fabs(grid->low), fabs(grid->high));
    double factor = size > 0x1p60 ? 0x1p-60 : size < 0x1p-40 ? 0x1p60 : 1;
    grid->base = rounded_to(of, grid->low * factor * intervals);
    grid->width = rounded_to(of, grid->high * factor - grid->low * factor);
    grid->divisor = rounded_to(of, intervals * factor);
}

horner_status plan_grid(horner_context *context, precision of, const horner_grid *grid,
                        task_grid *planned)
{
    int bits = of == PRECISION_F64 ? 53 : 47;
    if (grid->total < 1 || grid->total > INT64_C(1) << bits)
        return fail(context, HORNER_ERROR_LIMIT,
                    "a grid of %" PRId64 " points; in this precision it may have 1 to 2^%d",
                    grid->total, bits);
    if (grid->first < 0 || grid->count < 0 || grid->count > grid->total - grid->first)
        return fail(context, HORNER_ERROR_ARGUMENT, "the grid's window lies outside the grid");
    *planned = (task_grid){.total = grid->total,
                           .first = grid->first,
                           .low = rounded_to(of, grid->low),
                           .high = rounded_to(of, grid->high)};
    if (!isfinite(planned->low) || !isfinite(planned->high))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the grid's ends, %g and %g, must be finite in its precision", grid->low,
                    grid->high);
    double intervals = grid->total > 1 ? (double)(grid->total - 1) : 1;
    if (!plan_in_whole_numbers(of, intervals, planned))
        plan_in_reals(of, intervals, planned);
    planned->reciprocal = rounded_to(of, 1 / planned->divisor);
    return HORNER_OK;
}
