/* Checks of the arguments that several operations share. */
#ifndef HORNER_CORE_ARGUMENTS_H
#define HORNER_CORE_ARGUMENTS_H

#include "common/call.h"
#include "common/task.h"
#include <horner/arrays.h>
#include <horner/roots.h>

#include <math.h>

/* Checks one horner_polynomials, and rounds its mapping to its precision. */
horner_status read_polynomials(horner_context *context, const horner_polynomials *given,
                               horner_polynomials *own);

/* The two numbers that define a mapping, as scalars and as columns; see MAPPING_FIRSTS. */
typedef struct given_mapping {
    int mapped;
    double scalars[2];
    horner_column columns[2];
    const char *names[2]; /* of the columns */
} given_mapping;
given_mapping mapping_as_given(const horner_polynomials *polynomials);

static inline bool mapping_varies(const given_mapping *mapping)
{
    return mapping->columns[0].data != NULL || mapping->columns[1].data != NULL;
}

/* Checks a column that must have `count` elements, and sets its stride if that is 0. */
horner_status check_column(horner_context *context, precision of, const char *what,
                           horner_column *column, int64_t count);

/* Whether points that read_points has checked have a storage. */
static inline bool has_storage(const horner_points *points)
{
    return points->storage.axis_count != 0;
}

/* Checks one horner_points and gives its count. A storage gets its number and at least one axis. */
horner_status read_points(horner_context *context, const char *what, const horner_points *given,
                          horner_points *points, int64_t *count);

/* Checks an accuracy, and a tolerance, which it sets to the precision's default if 0. */
horner_status check_accuracy(horner_context *context, horner_accuracy accuracy);
horner_status check_tolerance(horner_context *context, precision of, double *tolerance);

/* Checks a closed interval and rounds its ends to the precision. Without one, sets them infinite;
 * and so an end that has a column. */
horner_status check_interval(horner_context *context, precision of, bool has_interval,
                             const horner_column *lows, const horner_column *highs, double *low,
                             double *high);

horner_status check_pick(horner_context *context, horner_pick pick, double nearest_to,
                         const horner_column *nearest);

/* Every pick takes the root nearest to a point: the smallest is the nearest to -infinity. */
static inline double point_of_pick(horner_pick pick, double nearest)
{
    return pick == HORNER_PICK_NEAREST   ? nearest
           : pick == HORNER_PICK_LARGEST ? HUGE_VAL
                                         : -HUGE_VAL;
}

/* Checks that so many polynomials and points can meet in that way. */
horner_status check_paired_counts(horner_context *context, horner_pairing pairing,
                                  int64_t polynomial_count, int64_t point_count);

/* Whether `count` elements at this stride can be addressed, with room for sums of such reaches. */
static inline bool reach_fits(int64_t count, int64_t stride)
{
    return fabs((double)count * (double)stride) < 0x1p57;
}

static inline precision precision_of(horner_type type)
{
    return type == HORNER_F32 || type == HORNER_COMPLEX_F32 ? PRECISION_F32 : PRECISION_F64;
}

static inline horner_type real_type_of(precision of)
{
    return of == PRECISION_F64 ? HORNER_F64 : HORNER_F32;
}

static inline bool is_complex_type(horner_type type)
{
    return type == HORNER_COMPLEX_F64 || type == HORNER_COMPLEX_F32;
}

#endif
