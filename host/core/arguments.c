#include "core/arguments.h"

#include "common/interval.h"
#include "common/sized_struct.h"
#include "common/storage.h"
#include "core/engine.h"

#include <inttypes.h>

static horner_status check_data(horner_context *context, const char *what, horner_type type,
                                const void *data, int64_t count)
{
    if ((unsigned)type > HORNER_COMPLEX_F32)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: there is no type %d", what, (int)type);
    if (count < 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the count is negative", what);
    if (count > 0 && data == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the data is NULL", what);
    return HORNER_OK;
}

static horner_status check_alignment(horner_context *context, const char *what, horner_type type,
                                     const void *data)
{
    if ((uintptr_t)data % (uintptr_t)real_size(precision_of(type)) != 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the data is not aligned to its type",
                    what);
    return HORNER_OK;
}

given_mapping mapping_as_given(const horner_polynomials *polynomials)
{
    const horner_polynomials *p = polynomials;
    if (p->domain_low != 0 || p->domain_high != 0 || p->domain_lows.data != NULL ||
        p->domain_highs.data != NULL)
        return (given_mapping){MAPPED_BY_DOMAIN,
                               {p->domain_low, p->domain_high},
                               {p->domain_lows, p->domain_highs},
                               {"domain_lows", "domain_highs"}};
    return (given_mapping){
        MAPPED_BY_SCALE, {p->offset, p->scale}, {p->offsets, p->scales}, {"offsets", "scales"}};
}

static horner_status read_mapping(horner_context *context, horner_polynomials *own)
{
    precision of = precision_of(own->type);
    double scale = own->scale == 0 ? 1 : own->scale;
    if (isnan(mapping_from(of, MAPPED_BY_SCALE, rounded_to(of, own->offset), rounded_to(of, scale))
                  .scale))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "offset %g and scale %g must be finite in this precision, and the scale not 0",
                    own->offset, scale);
    own->offset = rounded_to(of, own->offset) + 0.0;
    own->scale = rounded_to(of, scale);
    given_mapping given = mapping_as_given(own);
    if (given.mapped != MAPPED_BY_DOMAIN)
        return HORNER_OK;
    if (own->offset != 0 || scale != 1 || own->offsets.data != NULL || own->scales.data != NULL)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "a domain takes the place of offset and scale; give one or the other");
    own->domain_low = rounded_to(of, own->domain_low);
    own->domain_high = rounded_to(of, own->domain_high);
    if (!mapping_varies(&given) &&
        isnan(mapping_from(of, MAPPED_BY_DOMAIN, own->domain_low, own->domain_high).scale))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "the domain from %g to %g must have finite ends that differ in this precision, "
                    "and are clear of underflow",
                    given.scalars[0], given.scalars[1]);
    return HORNER_OK;
}

static horner_status check_basis(horner_context *context, const horner_polynomials *own)
{
    if ((unsigned)own->basis > HORNER_BASIS_LEGENDRE)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no basis %d", (int)own->basis);
    if (own->basis != HORNER_BASIS_MONOMIAL && own->degree > HORNER_MAX_SERIES_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT, "a series of degree %" PRId64 "; the most is %d",
                    own->degree, HORNER_MAX_SERIES_DEGREE);
    if (own->lowest_power != 0 && own->basis != HORNER_BASIS_MONOMIAL)
        return fail(context, HORNER_ERROR_ARGUMENT, "only monomials have a lowest power");
    if (own->lowest_power < -HORNER_MAX_LOWEST_POWER || own->lowest_power > HORNER_MAX_LOWEST_POWER)
        return fail(context, HORNER_ERROR_LIMIT, "the lowest power is %d; it may be -%d to %d",
                    (int)own->lowest_power, HORNER_MAX_LOWEST_POWER, HORNER_MAX_LOWEST_POWER);
    return HORNER_OK;
}

horner_status read_polynomials(horner_context *context, const horner_polynomials *given,
                               horner_polynomials *own)
{
    if (given == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "polynomials: NULL");
    horner_status status = read_struct(context, "polynomials", given, own);
    if (status == HORNER_OK)
        status = check_data(context, "polynomials", own->type, own->coefficients, own->count);
    if (status == HORNER_OK)
        status = check_alignment(context, "polynomials", own->type, own->coefficients);
    if (status != HORNER_OK)
        return status;
    if (own->degree < 0 || own->degree > HORNER_MAX_DEGREE)
        return fail(context, own->degree < 0 ? HORNER_ERROR_ARGUMENT : HORNER_ERROR_LIMIT,
                    "polynomials: degree %" PRId64 "; it may be 0 to %d", own->degree,
                    HORNER_MAX_DEGREE);
    if (!reach_fits(own->count, own->stride) || !reach_fits(own->degree + 1, own->power_stride))
        return fail(context, HORNER_ERROR_ARGUMENT, "polynomials: the strides reach beyond memory");
    if ((own->count > 1 && own->stride == 0) || (own->degree > 0 && own->power_stride == 0))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "polynomials: a stride is 0; horner_rows and horner_planes set both");
    status = check_basis(context, own);
    if (status == HORNER_OK)
        status = engine_read_array(context, PRECISION_F64, own->ranges, 2 * own->count, 1);
    return status == HORNER_OK ? read_mapping(context, own) : status;
}

static horner_status read_storage(horner_context *context, const char *what, horner_points *points)
{
    horner_storage *storage = &points->storage;
    if (points->grid.total != 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: a grid has no storage", what);
    if ((unsigned)storage->number > HORNER_NUMBER_F64)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: there is no kind of number %d", what,
                    (int)storage->number);
    if (storage->axis_count < 0 || storage->axis_count > HORNER_MAX_STORAGE_AXES)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: %d axes; a storage may have 0 to %d", what,
                    (int)storage->axis_count, HORNER_MAX_STORAGE_AXES);
    if (storage->number == HORNER_NUMBER_OF_TYPE)
        storage->number =
            precision_of(points->type) == PRECISION_F64 ? HORNER_NUMBER_F64 : HORNER_NUMBER_F32;
    if (storage->axis_count == 0) {
        int64_t size = number_size(storage->number) * (is_complex_type(points->type) ? 2 : 1);
        storage->axis_count = 1;
        storage->lengths[0] = points->count;
        storage->byte_strides[0] = points->count > 1 ? points->stride * size : 0;
    }
    int64_t count = 1;
    bool fits = true;
    for (int axis = 0; fits && axis < storage->axis_count; axis++) {
        int64_t length = storage->lengths[axis];
        fits = length >= 0 && reach_fits(length, storage->byte_strides[axis]) &&
               !__builtin_mul_overflow(count, length, &count);
    }
    if (!fits || count != points->count)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: the storage's lengths must multiply to the count, %" PRId64
                    ", and its strides stay within memory",
                    what, points->count);
    return HORNER_OK;
}

horner_status read_points(horner_context *context, const char *what, const horner_points *given,
                          horner_points *points, int64_t *count)
{
    if (given == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: NULL", what);
    horner_status status = read_struct(context, what, given, points);
    if (status != HORNER_OK)
        return status;
    bool is_grid = points->grid.total != 0;
    const horner_storage *storage = &points->storage;
    bool is_stored = storage->number != HORNER_NUMBER_OF_TYPE || storage->is_byte_swapped != 0 ||
                     storage->axis_count != 0;
    if (storage->axis_count != 0)
        points->stride = 1; /* the axes take its place */
    status = check_data(context, what, points->type, points->data, is_grid ? 0 : points->count);
    if (status == HORNER_OK && !is_stored)
        status = check_alignment(context, what, points->type, points->data);
    if (status != HORNER_OK)
        return status;
    bool is_plane = is_grid && is_complex_type(points->type);
    if (is_plane != (points->imaginary.total != 0))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: a plane needs a complex type, `grid` and `imaginary`", what);
    int64_t width = is_plane ? points->imaginary.count : 1;
    if (is_grid ? points->grid.count < 0 || width < 0 || !reach_fits(points->grid.count, width)
                : !reach_fits(points->count, points->stride))
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the count or stride is out of range",
                    what);
    if (!is_grid && points->count > 1 && points->stride == 0)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: the stride is 0; it is 1 for a packed array", what);
    *count = is_grid ? points->grid.count * width : points->count;
    if (points->count != 0 && points->count != *count)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: a grid takes its count from grid.count, and `count` differs", what);
    return is_stored ? read_storage(context, what, points) : HORNER_OK;
}

horner_status check_column(horner_context *context, precision of, const char *what,
                           horner_column *column, int64_t count)
{
    if (column->count != count)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%s: there are %" PRId64 ", and must be %" PRId64, what, column->count, count);
    if (!reach_fits(count, column->stride))
        return fail(context, HORNER_ERROR_ARGUMENT, "%s: the stride reaches beyond memory", what);
    column->stride = column->stride != 0 ? column->stride : 1;
    horner_status status = check_data(context, what, real_type_of(of), column->data, count);
    return status == HORNER_OK ? check_alignment(context, what, real_type_of(of), column->data)
                               : status;
}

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

horner_status check_interval(horner_context *context, precision of, bool has_interval,
                             const horner_column *lows, const horner_column *highs, double *low,
                             double *high)
{
    if (!has_interval && (lows->data != NULL || highs->data != NULL))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "lows or highs is set, but has_interval is not");
    *low = lows->data != NULL ? -HUGE_VAL : *low;
    *high = highs->data != NULL ? HUGE_VAL : *high;
    bool is_everything = *low == -HUGE_VAL && *high == HUGE_VAL;
    if (!has_interval && !is_everything && (*low != 0 || *high != 0))
        return fail(context, HORNER_ERROR_ARGUMENT, "low or high is set, but has_interval is not");
    double rounded_low = has_interval ? rounded_to(of, *low) : -HUGE_VAL;
    double rounded_high = has_interval ? rounded_to(of, *high) : HUGE_VAL;
    if (!holds_a_number((interval){rounded_low, rounded_high}))
        return fail(context, HORNER_ERROR_ARGUMENT, "the interval from %g to %g holds no number",
                    *low, *high);
    *low = rounded_low;
    *high = rounded_high;
    return HORNER_OK;
}

horner_status check_pick(horner_context *context, horner_pick pick, double nearest_to,
                         const horner_column *nearest)
{
    if ((unsigned)pick > HORNER_PICK_NEAREST)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no pick %d", (int)pick);
    if (pick == HORNER_PICK_NEAREST && isnan(nearest_to))
        return fail(context, HORNER_ERROR_ARGUMENT, "nearest_to is NaN");
    if (pick != HORNER_PICK_NEAREST && (nearest_to != 0 || nearest->data != NULL))
        return fail(context, HORNER_ERROR_ARGUMENT, "nearest_to needs HORNER_PICK_NEAREST");
    return HORNER_OK;
}

horner_status check_paired_counts(horner_context *context, horner_pairing pairing,
                                  int64_t polynomial_count, int64_t point_count)
{
    if ((unsigned)pairing > HORNER_PAIR_RUNS)
        return fail(context, HORNER_ERROR_ARGUMENT, "there is no pairing %d", (int)pairing);
    if (pairing != HORNER_EVERY && point_count != 0 &&
        (polynomial_count == 0 || point_count % polynomial_count != 0))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "%" PRId64 " polynomials cannot be paired with %" PRId64 " points",
                    polynomial_count, point_count);
    if (pairing == HORNER_EVERY && (double)polynomial_count * (double)point_count >= 0x1p62)
        return fail(context, HORNER_ERROR_LIMIT, "the job has 2^62 rows or more");
    return HORNER_OK;
}
