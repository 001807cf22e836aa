/* An exact sum of doubles in fixed point: limb i counts units of 2^(32 i - 1074). A limb holds 32
 * bits in 64, so additions need no carry; the last limb has the sign. */
#include "core/statistics.h"

#include "common/float_environment.h"

#include <math.h>
#include <stdbool.h>

enum {
    LIMB_BITS = 32,
    LIMBS = sizeof((horner_statistics *)NULL)->sum / sizeof(int64_t),
    LOWEST_EXPONENT = -1074,
    ADDITIONS_BETWEEN_CARRIES = 1 << 29
};

static const int64_t LIMB_MASK = 0xffffffff;

void statistics_add_to_sum(horner_statistics *statistics, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int64_t sign = bits >> 63 ? -1 : 1;
    unsigned position = (unsigned)(bits >> 52) & 0x7ff;
    uint64_t significand = bits & ((UINT64_C(1) << 52) - 1);
    if (position > 0) {
        significand |= UINT64_C(1) << 52;
        position--;
    }
    int64_t *limbs = &statistics->sum[position / LIMB_BITS];
    unsigned shift = position % LIMB_BITS;
    uint64_t upper = significand >> (LIMB_BITS - shift);
    limbs[0] += sign * (int64_t)((significand << shift) & LIMB_MASK);
    limbs[1] += sign * (int64_t)(upper & LIMB_MASK);
    limbs[2] += sign * (int64_t)(upper >> LIMB_BITS);
}

void statistics_carry(horner_statistics *statistics)
{
    for (int i = 0; i + 1 < LIMBS; i++) {
        int64_t low = statistics->sum[i] & LIMB_MASK;
        statistics->sum[i + 1] += (statistics->sum[i] - low) / (LIMB_MASK + 1);
        statistics->sum[i] = low;
    }
}

void statistics_add_rows(horner_statistics *statistics, int64_t count, int64_t failed, double min,
                         double max)
{
    bool first = statistics->count == statistics->failed;
    /* Adding zero drops the sign of a zero, which would otherwise depend on the order. */
    if (count > failed && (first || min < statistics->min))
        statistics->min = min + 0.0;
    if (count > failed && (first || max > statistics->max))
        statistics->max = max + 0.0;
    statistics->count += count;
    statistics->failed += failed;
}

void statistics_add_value(horner_statistics *statistics, double value)
{
    statistics_add_rows(statistics, 1, isfinite(value) ? 0 : 1, value, value);
    if (isfinite(value))
        statistics_add_to_sum(statistics, value);
}

/* Only basic operations, so that every machine gets the same bits. */
double statistics_modulus(const double parts[2])
{
    if (isnan(parts[0]) || isnan(parts[1]))
        return NAN;
    double larger = fmax(fabs(parts[0]), fabs(parts[1]));
    double factor = larger > 0x1p500 ? 0x1p-600 : larger < 0x1p-400 ? 0x1p600 : 1;
    double re = parts[0] * factor;
    double im = parts[1] * factor;
    return sqrt(fma(re, re, im * im)) / factor;
}

static double value_at(horner_type type, const void *values, int64_t index)
{
    const float *narrow = values;
    const double *wide = values;
    if (type == HORNER_COMPLEX_F32)
        return statistics_modulus((double[]){narrow[2 * index], narrow[2 * index + 1]});
    if (type == HORNER_COMPLEX_F64)
        return statistics_modulus(wide + 2 * index);
    return type == HORNER_F32 ? narrow[index] : wide[index];
}

void horner_statistics_add(horner_statistics *statistics, horner_type type, const void *values,
                           const uint8_t *statuses, int64_t count)
{
    float_environment previous = float_environment_enter();
    for (int64_t i = 0; i < count; i++) {
        double value = value_at(type, values, i);
        int status = isfinite(value) ? HORNER_ROW_OK
                     : isinf(value)  ? HORNER_ROW_OVERFLOW
                                     : HORNER_ROW_INVALID;
        statistics
            ->status_counts[statuses != NULL ? statuses[i] % HORNER_ROW_STATUS_SLOTS : status]++;
        statistics_add_value(statistics, value);
        if ((i + 1) % ADDITIONS_BETWEEN_CARRIES == 0)
            statistics_carry(statistics);
    }
    statistics_carry(statistics);
    float_environment_leave(&previous);
}

void horner_statistics_merge(horner_statistics *into, const horner_statistics *other)
{
    float_environment previous = float_environment_enter();
    statistics_add_rows(into, other->count, other->failed, other->min, other->max);
    float_environment_leave(&previous);
    for (int status = 0; status < HORNER_ROW_STATUS_SLOTS; status++)
        into->status_counts[status] += other->status_counts[status];
    for (int i = 0; i < LIMBS; i++)
        into->sum[i] += other->sum[i];
    statistics_carry(into);
}

/* Long division, a bit at a time, of a sum that is not negative; rounds to nearest, ties to even.
 */
static double rounded_quotient(const int64_t limbs[LIMBS], uint64_t divisor)
{
    uint64_t quotient = 0;
    uint64_t remainder = 0;
    int position = LIMBS * LIMB_BITS - 1;
    /* Down to one bit beyond a double's last: the 54th, or the one below the least subnormal. */
    for (; position >= -1 && quotient >> 53 == 0; position--) {
        uint64_t bit =
            position < 0 ? 0 : (uint64_t)limbs[position / LIMB_BITS] >> (position % LIMB_BITS) & 1;
        remainder = 2 * remainder + bit;
        quotient = 2 * quotient + (remainder >= divisor);
        remainder -= remainder >= divisor ? divisor : 0;
    }
    bool more = remainder != 0;
    for (int rest = position; rest >= 0; rest--)
        more |= (limbs[rest / LIMB_BITS] >> (rest % LIMB_BITS) & 1) != 0;
    uint64_t significand = quotient >> 1;
    if ((quotient & 1) != 0 && (more || (significand & 1) != 0))
        significand++;
    return ldexp((double)significand, position + 2 + LOWEST_EXPONENT);
}

double horner_statistics_mean(const horner_statistics *statistics)
{
    if (statistics->count <= statistics->failed)
        return NAN;
    horner_statistics size = *statistics;
    bool negative = size.sum[LIMBS - 1] < 0;
    for (int i = 0; negative && i < LIMBS; i++)
        size.sum[i] = -size.sum[i];
    statistics_carry(&size);
    float_environment previous = float_environment_enter();
    double mean = rounded_quotient(size.sum, (uint64_t)(size.count - size.failed));
    float_environment_leave(&previous);
    return negative ? -mean : mean;
}
