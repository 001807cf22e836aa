/* Checks of the options that several operations share. */
#include "core/job.h"

#include <math.h>

horner_status check_accuracy(horner_context *context, horner_accuracy accuracy)
{
    if ((unsigned)accuracy > HORNER_ACCURACY_ROUNDED)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no accuracy %d", (int)accuracy);
    return HORNER_OK;
}

horner_status check_tolerance(horner_context *context, precision of, double *tolerance)
{
    if (*tolerance == 0)
        *tolerance = of == PRECISION_F64 ? 1e-12 : 1e-5;
    if (!(*tolerance > 0) || !isfinite(rounded_to(of, *tolerance)))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the tolerance is %g, and must be positive and finite", *tolerance);
    return HORNER_OK;
}

horner_status check_interval(horner_context *context, precision of, bool has_interval, double *low,
                             double *high)
{
    bool is_everything = *low == -HUGE_VAL && *high == HUGE_VAL;
    if (!has_interval && !is_everything && (*low != 0 || *high != 0))
        return fail(context, HORNER_ERROR_ARGUMENT, "low or high is set, but has_interval is not");
    double rounded_low = has_interval ? rounded_to(of, *low) : -HUGE_VAL;
    double rounded_high = has_interval ? rounded_to(of, *high) : HUGE_VAL;
    if (!(rounded_low <= rounded_high) || rounded_low == HUGE_VAL || rounded_high == -HUGE_VAL)
        return fail(context, HORNER_ERROR_ARGUMENT, "the interval from %g to %g holds no number",
                    *low, *high);
    *low = rounded_low;
    *high = rounded_high;
    return HORNER_OK;
}
