/* How batches are described. Nothing here owns or copies memory.
 *
 * Strides are signed and count elements (a complex number is one element). But for a
 * horner_column's, an input's stride may be 0 only along an axis of one element, so that a
 * forgotten one is an error: to share a polynomial or a point among all rows, give a count of 1.
 * Data needs only the alignment of its real type. All arrays of one call have the same precision,
 * and an f32 call first rounds its offset, scale, ranges and the ends of grids and intervals to
 * f32.
 *
 * A job has one ROW for each meeting of a polynomial and a point; see horner_pairing. */
#ifndef HORNER_ARRAYS_H
#define HORNER_ARRAYS_H

#include <horner/context.h>

#include <string.h>

/* Complex numbers are (real, imaginary) pairs, as in C, C++ and numpy. */
typedef enum horner_type {
    HORNER_F64 = 0,
    HORNER_F32 = 1,
    HORNER_COMPLEX_F64 = 2,
    HORNER_COMPLEX_F32 = 3
} horner_type;

typedef enum horner_pairing {
    /* Every polynomial meets every point: row = polynomial * point count + point. */
    HORNER_EVERY = 0,
    /* Row i is point i with polynomial i mod the polynomial count, which must divide the point
     * count: a stack of frames meets one polynomial a pixel. */
    HORNER_PAIR = 1,
    /* The points are cut into equal runs, one for each polynomial: row i is point i with polynomial
     * i / (point count / polynomial count). Not for exact numbers or several variables. */
    HORNER_PAIR_RUNS = 2
} horner_pairing;

typedef enum horner_accuracy {
    HORNER_ACCURACY_DEFAULT = 0,     /* evaluation: fast; solvers: the whole ladder */
    HORNER_ACCURACY_FAST = 1,        /* plain Horner alone */
    HORNER_ACCURACY_COMPENSATED = 2, /* as if in twice the precision; solvers stop at this rung */
    HORNER_ACCURACY_ROUNDED = 3      /* correctly rounded; solvers: the whole ladder */
} horner_accuracy;

/* What the coefficients multiply. */
typedef enum horner_basis {
    HORNER_BASIS_MONOMIAL = 0,  /* t^k */
    HORNER_BASIS_CHEBYSHEV = 1, /* T_k(t), of the first kind, with T_0 at full weight */
    HORNER_BASIS_LEGENDRE = 2   /* P_k(t), with P_k(1) = 1 */
} horner_basis;

typedef enum horner_each {
    HORNER_EACH_ROW = 0,
    HORNER_EACH_POLYNOMIAL = 1,
    HORNER_EACH_POINT = 2 /* or each target */
} horner_each;

/* A setting that varies through a job: reals of the job's precision, data[i * stride] for
 * i < count, where count is that of the rows, the polynomials or the points. A stride of 0 means
 * packed. With NULL data, the scalar beside it holds for all. A bad value makes its rows invalid.
 */
typedef struct horner_column {
    const void *data;
    int64_t count, stride;
    horner_each each;
} horner_column;

#define HORNER_MAX_DEGREE 100000000
#define HORNER_MAX_SERIES_DEGREE 1000000 /* Chebyshev and Legendre */
#define HORNER_MAX_LOWEST_POWER 1000     /* in size */

/* Coefficient k of polynomial i is coefficients[i * stride + k * power_stride].
 * Leading zeros are allowed and change no result, so one batch may mix degrees. */
typedef struct horner_polynomials {
    size_t size;
    horner_type type;
    const void *coefficients;
    int64_t count, degree;
    int64_t stride, power_stride;
    /* The polynomials are applied to (x - offset) / scale. A scale of 0 stands for 1. Bounds and
     * errors cover the rounding of this mapping. */
    double offset, scale;
    /* If not NULL, the `count` polynomials are the pieces of ONE function, which meets every
     * point: piece i holds on [ranges[2i], ranges[2i+1]]. Pieces ascend, and overlap at most as
     * horner_is_slight_overlap allows; a shared end belongs to the lower piece. For horner_evaluate
     * and horner_solve, on real data. */
    const double *ranges;
    /* An operation that cannot take one of the members below refuses it. */
    horner_basis basis;
    /* Monomials only: coefficient k goes with t^(lowest_power + k), which may be negative. */
    int32_t lowest_power;
    /* Unless both are 0, this interval is mapped onto [-1, 1] in place of offset and scale, and
     * exactly: its middle and half-width are not rounded first. Neither end may be subnormal or in
     * the lowest binade, and they must be at least 2^-915 apart (2^-77 in f32). */
    double domain_low, domain_high;
    /* The same four, varying through the job; here a scale of 0 makes its rows invalid. With
     * `ranges`, they are for each polynomial. */
    horner_column offsets, scales, domain_lows, domain_highs;
} horner_polynomials;

/* `count` evenly spaced values from index `first` on, out of `total` that run from low to high
 * with both ends. Each depends on its index alone. total is at most 2^53 (2^47 in f32). */
typedef struct horner_grid {
    double low, high;
    int64_t total, first, count;
} horner_grid;

/* What an array of points may hold. F16 is IEEE 754's binary16. */
typedef enum horner_number {
    HORNER_NUMBER_OF_TYPE = 0, /* the reals of the points' type */
    HORNER_NUMBER_INT8 = 1,
    HORNER_NUMBER_UINT8 = 2,
    HORNER_NUMBER_INT16 = 3,
    HORNER_NUMBER_UINT16 = 4,
    HORNER_NUMBER_INT32 = 5,
    HORNER_NUMBER_UINT32 = 6,
    HORNER_NUMBER_INT64 = 7,
    HORNER_NUMBER_UINT64 = 8,
    HORNER_NUMBER_F16 = 9,
    HORNER_NUMBER_F32 = 10,
    HORNER_NUMBER_F64 = 11
} horner_number;

#define HORNER_MAX_STORAGE_AXES 4

/* Points as they lie in memory, where that is no line of the job's own type: a converter's counts,
 * a big-endian file, a crop of an image, a field of packed records. Each is rounded once to the
 * points' type, a block at a time as the job runs; a complex point is two numbers side by side. The
 * data needs no alignment, and no result may take its place. All zeros stand for an ordinary array.
 *
 * Guesses, the second points of a slope and the points of a surface take no storage. */
typedef struct horner_storage {
    horner_number number;
    int32_t is_byte_swapped; /* whether each number has its bytes in the other order */
    /* If not 0, these take the place of the points' stride. The last axis varies fastest, the
     * product of the lengths is the points' count, and a stride may be 0. */
    int32_t axis_count;
    int64_t lengths[HORNER_MAX_STORAGE_AXES], byte_strides[HORNER_MAX_STORAGE_AXES];
} horner_storage;

/* Points or targets: data[i * stride] for i < count or, if grid.total is not 0, a grid, which is
 * never stored and has its own count. With a complex type the grid is the plane `grid` + i
 * `imaginary`, the imaginary part varying fastest. */
typedef struct horner_points {
    size_t size;
    horner_type type;
    const void *data;
    int64_t count, stride;
    horner_grid grid, imaginary;
    horner_storage storage;
} horner_points;

/* One result of a job: that of row r goes to data[r * stride]. A stride of 0 means packed. With
 * NULL data the result is not wanted. Results overlap neither each other nor the input, except
 * that the first result of evaluate, slope or solve may be the very array of the points. */
typedef struct horner_output {
    void *data;
    int64_t stride;
} horner_output;

/* Writes the points, of a grid too, to `values` as a packed array of their type. */
HORNER_API horner_status horner_copy_points(horner_context *context, const horner_points *points,
                                            void *values);

/* `count` polynomials, one after another, each degree + 1 coefficients in ascending powers. */
static inline horner_polynomials horner_rows(horner_type type, const void *coefficients,
                                             int64_t count, int64_t degree)
{
    horner_polynomials polynomials;
    memset(&polynomials, 0, sizeof polynomials);
    polynomials.size = sizeof polynomials;
    polynomials.type = type;
    polynomials.coefficients = coefficients;
    polynomials.count = count;
    polynomials.degree = degree;
    polynomials.stride = degree + 1;
    polynomials.power_stride = 1;
    return polynomials;
}

/* One array of `count` coefficients for each power, the constant terms first. */
static inline horner_polynomials horner_planes(horner_type type, const void *coefficients,
                                               int64_t count, int64_t degree)
{
    horner_polynomials polynomials = horner_rows(type, coefficients, count, degree);
    polynomials.stride = 1;
    polynomials.power_stride = count;
    return polynomials;
}

static inline size_t horner_type_size(horner_type type)
{
    return type == HORNER_F32 ? 4 : type == HORNER_COMPLEX_F64 ? 16 : 8;
}

/* The same memory, read with the highest power first. */
static inline horner_polynomials horner_descending(horner_polynomials polynomials)
{
    int64_t last = polynomials.degree * polynomials.power_stride;
    polynomials.coefficients =
        (const char *)polynomials.coefficients + last * (int64_t)horner_type_size(polynomials.type);
    polynomials.power_stride = -polynomials.power_stride;
    return polynomials;
}

static inline horner_points horner_array(horner_type type, const void *data, int64_t count)
{
    horner_points points;
    memset(&points, 0, sizeof points);
    points.size = sizeof points;
    points.type = type;
    points.data = data;
    points.count = count;
    points.stride = 1;
    return points;
}

static inline horner_points horner_linear_grid(horner_type type, double low, double high,
                                               int64_t count)
{
    horner_points points = horner_array(type, NULL, 0);
    points.grid.low = low;
    points.grid.high = high;
    points.grid.total = count;
    points.grid.count = count;
    return points;
}

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_copy_points, (horner_context *context_, const horner_points *points_,
     void *values_),
    (context_, HORNER_IN(horner_points, points_), values_))
#define horner_copy_points horner_copy_points_sized
/* clang-format on */
#endif

#endif
