/* The numbers of the built-in cases, before they are rounded to a precision. */
#include "cli/frame/random.h"
#include "cli/verify/trial.h"

#include <float.h>
#include <math.h>

enum {
    FACTORED_DEGREE = 6
};

/* Highest power first. Each has led some solver astray. */
static const double awkward[][FACTORED_DEGREE + 1] = {
    {0, 0, 0, 1, -9, 27, -27},            /* a triple root */
    {0, 0, 1, 0, -1, 0, 1},               /* no real root, but Newton's steps become small */
    {0, 0, 0, 0.05, -5e15, -0.2, 0.5},    /* roots of 1e-8 and 1e17 */
    {4, -12, 13, -6, 1, 0, 0},            /* no change of sign */
    {0, 0, 0, 1, 10000, 200, 1},          /* a close pair beside a large root */
    {0, 0, 0, 0, 1, -1000000.000001, 1}}; /* the small root cancels in the formula */

static double uniform(case_source *source, double low, double high)
{
    return low + (high - low) * ((double)next_random(&source->random) * 0x1p-53);
}

static int whole_between(case_source *source, int low, int high)
{
    return (int)floor(uniform(source, low, high + 1));
}

static number near(case_source *source, double centre, double reach)
{
    number value = {centre + uniform(source, -reach, reach), 0};
    if (source->recipe->is_complex)
        value.imaginary = uniform(source, -reach, reach);
    return value;
}

/* Multiplies a polynomial of degree `degree` by x - root. */
static void include_root(number *coefficients, int degree, double root)
{
    for (int power = degree + 1; power >= 0; power--)
        coefficients[power].real =
            (power > 0 ? coefficients[power - 1].real : 0) - root * coefficients[power].real;
}

static void invent_factored(case_source *source, int index, number *coefficients)
{
    int degree = source->degree;
    const double *known = awkward[index / 2 % (int)(sizeof awkward / sizeof *awkward)];
    int known_degree = FACTORED_DEGREE;
    while (known[FACTORED_DEGREE - known_degree] == 0)
        known_degree--;
    if (index % 2 == 0 && known_degree <= degree) {
        for (int power = 0; power <= known_degree; power++)
            coefficients[power].real = known[FACTORED_DEGREE - power];
        return;
    }
    coefficients[0].real = 1;
    for (int done = 0; done < degree; done++)
        include_root(coefficients, done, whole_between(source, -6, 6) / 2.0);
}

static void invent_extreme(case_source *source, int index, number *coefficients)
{
    bool wide = source->precision == HORNER_F64;
    double smallest = wide ? DBL_MIN : FLT_MIN, largest = wide ? DBL_MAX : FLT_MAX;
    const double sizes[] = {smallest * 4, largest / 64, 1, smallest / 512, 1};
    for (int power = 0; power <= source->degree; power++)
        coefficients[power].real = uniform(source, -1, 1) * sizes[index % 5];
    if (index % 11 == 6)
        coefficients[source->degree / 2].real = index % 2 ? INFINITY : NAN;
}

void invent_polynomial(case_source *source, int index, number *coefficients)
{
    int degree = source->degree;
    switch (source->recipe->family) {
    case FAMILY_RANDOM:
    case FAMILY_NEIGHBOURS:
    case FAMILY_LONG:
        for (int power = 0; power <= (index % 5 == 4 ? (degree + 1) / 2 : degree); power++)
            coefficients[power] = near(source, 0, ldexp(1, whole_between(source, -2, 2)));
        break;
    case FAMILY_CANCELLING:
        coefficients[0].real = uniform(source, 1, 2);
        for (int done = 0; done < degree; done++)
            include_root(coefficients, done, uniform(source, 0.7, 0.8));
        break;
    case FAMILY_EXTREME:
        invent_extreme(source, index, coefficients);
        break;
    case FAMILY_RISING:
        /* The slopes of the higher terms add up to less than 2/3. */
        for (int power = 0; power <= degree; power++)
            coefficients[power].real =
                power == 1 ? 1 : uniform(source, -1, 1) / (power ? power * power * power : 8);
        break;
    case FAMILY_FACTORED:
        invent_factored(source, index, coefficients);
        break;
    }
}

static double extreme_point(case_source *source, int index)
{
    bool wide = source->precision == HORNER_F64;
    const double sizes[] = {1, 4, wide ? DBL_MIN : FLT_MIN, 2, wide ? 0x1p400 : 0x1p50, 0, 1};
    if (index % 13 == 12)
        return index % 2 ? NAN : -INFINITY;
    return uniform(source, -1, 1) * sizes[index % 7];
}

number invent_point(case_source *source, int index)
{
    switch (source->recipe->family) {
    case FAMILY_CANCELLING: {
        number point = near(source, 0.75, 0.05);
        if (source->recipe->is_mapped)
            point.real = TRIAL_OFFSET + point.real * TRIAL_SCALE;
        return point;
    }
    case FAMILY_EXTREME:
        return (number){extreme_point(source, index), 0};
    case FAMILY_LONG:
        return near(source, index % 2 ? -1 : 1, 0.02);
    case FAMILY_FACTORED:
        return (number){0, 0};
    default:
        return near(source, 0, 1.5);
    }
}

/* A slope is taken over no distance, over one that would cancel in p(y) - p(x), or over any. */
double invent_second(case_source *source, int index, double point)
{
    double anywhere = uniform(source, -1.5, 1.5);
    if (source->recipe->family != FAMILY_NEIGHBOURS || index % 3 == 2)
        return anywhere;
    return index % 3 == 0 ? point : point * (1 + 0x1p-20);
}
