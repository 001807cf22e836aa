#include "cli/bench/workload.h"

#include "cli/frame/numbers.h"

#include <horner/measure.h>

#include <float.h>
#include <math.h>

void spoil_results(const workload *work)
{
    for (int kind = 0; kind < RESULT_KINDS; kind++)
        if (work->results[kind] != NULL)
            memset(work->results[kind], 0xff,
                   result_bytes_a_row(work, kind) * (size_t)workload_rows(work));
}

static double result_at(const workload *work, result_kind kind, int64_t index)
{
    return get_number(work->type, work->results[kind], index).real;
}

/* The relative error that so many roundings can build up. */
static double rounding_bound(horner_type type, double roundings)
{
    double sum = roundings * (type == HORNER_F32 ? FLT_EPSILON : DBL_EPSILON) / 2;
    return sum / (1 - sum);
}

/* f64 has the same bits everywhere. An f32 device may round its products, so each side may be off
 * by the bound of the unfused method. */
static double allowed_difference(const workload *work, double expected)
{
    if (work->type == HORNER_F64)
        return 0;
    /* A step of the probe shrinks earlier errors, and adds at most two roundings. */
    if (work->what.job == JOB_PEAK)
        return 2 * rounding_bound(work->type, PEAK_ROUNDS * HORNER_FMAS_A_ROUND + 1) *
               fabs(expected);
    double terms = (double)work->what.degree + 1; /* none of which is above 1 in size */
    /* The partial sums of Clenshaw's recurrence add up to at most terms^3 / 6, a step rounds at
     * most 6 times its own, and |T(k)| <= 1 carries each error to the result. */
    double growth = work->what.job == JOB_SERIES ? terms : 1;
    return 2 * rounding_bound(work->type, 2 * terms) * terms * growth;
}

/* Two discs that hold the same root overlap. The slack covers the rounding of this test. */
static bool overlap(double distance, double radius, double other_radius)
{
    return isfinite(radius) && distance <= (radius + other_radius) * (1 + 4 * DBL_EPSILON);
}

static bool has_root(const workload *work, int64_t row, const workload *expected, int64_t slot)
{
    const int32_t *multiplicities = (const void *)work->results[RESULT_INTEGERS];
    int32_t wanted = ((const int32_t *)(const void *)expected->results[RESULT_INTEGERS])[slot];
    double re = result_at(expected, RESULT_VALUES, 2 * slot);
    double im = result_at(expected, RESULT_VALUES, 2 * slot + 1);
    bool found = wanted == 0;
    for (int64_t i = row * work->what.degree; i < (row + 1) * work->what.degree && !found; i++)
        found =
            multiplicities[i] == wanted &&
            overlap(hypot(result_at(work, RESULT_VALUES, 2 * i) - re,
                          result_at(work, RESULT_VALUES, 2 * i + 1) - im),
                    result_at(work, RESULT_ERRORS, i), result_at(expected, RESULT_ERRORS, slot));
    return found;
}

static bool row_agrees(const workload *work, int64_t row, const workload *expected, int64_t twin)
{
    if (work->results[RESULT_STATUSES] != NULL &&
        work->results[RESULT_STATUSES][row] != HORNER_ROW_OK)
        return false;
    if (work->what.job == JOB_ROOTS) {
        bool agrees = expected->results[RESULT_STATUSES][twin] == HORNER_ROW_OK;
        for (int64_t i = 0; i < work->what.degree && agrees; i++)
            agrees = has_root(work, row, expected, twin * work->what.degree + i);
        return agrees;
    }
    double value = result_at(expected, RESULT_VALUES, twin);
    double distance = fabs(result_at(work, RESULT_VALUES, row) - value);
    if (work->what.job == JOB_SOLVE)
        return overlap(distance, result_at(work, RESULT_ERRORS, row),
                       result_at(expected, RESULT_ERRORS, twin));
    return distance <= allowed_difference(work, value);
}

/* The first row of a segment that differs from the one a period before it, or -1. */
static int64_t first_unrepeated_row(const workload *work, int64_t segment, result_kind kind)
{
    size_t size = result_bytes_a_row(work, kind);
    if (size == 0 || work->length <= PERIOD)
        return -1;
    const char *first = work->results[kind] + (size_t)(segment * work->length) * size;
    const char *later = first + PERIOD * size;
    if (memcmp(first, later, (size_t)(work->length - PERIOD) * size) == 0)
        return -1;
    size_t byte = 0;
    while (first[byte] == later[byte])
        byte++;
    return segment * work->length + PERIOD + (int64_t)(byte / size);
}

int64_t first_wrong_row(const workload *work, const workload *expected)
{
    for (int64_t segment = 0; segment < work->segments; segment++) {
        int64_t first = segment * work->length;
        for (int64_t i = 0; i < expected->length; i++)
            if (!row_agrees(work, first + i, expected, segment * expected->length + i))
                return first + i;
        for (int kind = 0; kind < RESULT_KINDS; kind++) {
            int64_t row = first_unrepeated_row(work, segment, kind);
            if (row >= 0)
                return row;
        }
    }
    return -1;
}

/* The coefficients are negative, so p falls from 0 to 1, and the sum over the grid is that of the
 * trapezium rule, which is within h^2 max |p''| / 12 of the integral. */
bool statistics_are_right(const workload *work)
{
    const horner_statistics *found = &work->statistics;
    int64_t degree = work->what.degree;
    double at_zero = get_number(work->type, work->polynomials.coefficients, 0).real;
    double at_one = 0;
    double integral = 0;
    double curvature = 0;
    for (int64_t k = 0; k <= degree; k++) {
        double coefficient = get_number(work->type, work->polynomials.coefficients, k).real;
        at_one += coefficient;
        integral += coefficient / (double)(k + 1);
        curvature -= coefficient * (double)(k * (k - 1));
    }
    /* For each degree: two roundings of Horner's rule, four of the point, two of the sums above. */
    double allowed = rounding_bound(work->type, 8 * (double)(degree + 1)) * fabs(at_one);
    double steps = (double)work->length - 1;
    double mean = (integral * steps + (at_zero + at_one) / 2) / (steps + 1);
    return found->count == work->length && found->failed == 0 &&
           fabs(found->max - at_zero) <= allowed && fabs(found->min - at_one) <= allowed &&
           fabs(horner_statistics_mean(found) - mean) <= allowed + curvature / (12 * steps * steps);
}
