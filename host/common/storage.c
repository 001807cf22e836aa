#include "common/storage.h"

#include <stdbool.h>

#define INLINED static inline __attribute__((always_inline))

enum {
    /* Shorter lines, such as the colours of a pixel, are read a column at a time. */
    SHORT_LINE = 16,
    /* So many of them at once stay in the cache from column to column. */
    MOST_SHORT_LINES = 256
};

/* Evenly spaced numbers, and the evenly spaced reals that they become. */
typedef struct number_run {
    const char *from;
    int64_t byte_stride;
    void *to;
    int64_t to_stride; /* in reals */
    int64_t count;
    bool is_to_f32;
} number_run;

int64_t number_size(horner_number number)
{
    switch (number) {
    case HORNER_NUMBER_INT8:
    case HORNER_NUMBER_UINT8:
        return 1;
    case HORNER_NUMBER_INT16:
    case HORNER_NUMBER_UINT16:
    case HORNER_NUMBER_F16:
        return 2;
    case HORNER_NUMBER_INT32:
    case HORNER_NUMBER_UINT32:
    case HORNER_NUMBER_F32:
        return 4;
    default:
        return 8;
    }
}

void stored_reach(const horner_points *points, int64_t *before, int64_t *after)
{
    const horner_storage *storage = &points->storage;
    *before = 0;
    *after = number_size(storage->number) * (points->type >= HORNER_COMPLEX_F64 ? 2 : 1);
    for (int axis = 0; axis < storage->axis_count; axis++) {
        int64_t reach = (storage->lengths[axis] - 1) * storage->byte_strides[axis];
        *(reach < 0 ? before : after) += reach < 0 ? -reach : reach;
    }
}

/* A half's exponent and fraction, put in a float's places, make a float that is 2^112 too small. */
INLINED float float_of_half(uint16_t half)
{
    uint32_t bits = (uint32_t)(half & 0x7fff) << 13;
    float value;
    memcpy(&value, &bits, sizeof value);
    value *= 0x1p112F;
    memcpy(&bits, &value, sizeof bits);
    bits |= ((half & 0x7c00) == 0x7c00 ? 0x7f800000U : 0) | (uint32_t)(half & 0x8000) << 16;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* One number, rounded once to a double or to a float. All but `at` are constants at each call. */
INLINED double number_at(const char *at, horner_number number, bool is_swapped, bool is_to_f32)
{
    union {
        uint8_t u8;
        int8_t i8;
        uint16_t u16;
        int16_t i16;
        uint32_t u32;
        int32_t i32;
        uint64_t u64;
        int64_t i64;
        float f32;
        double f64;
    } found;
    const int64_t size = number_size(number);
    memcpy(&found, at, (size_t)size);
    if (is_swapped && size == 2)
        found.u16 = __builtin_bswap16(found.u16);
    if (is_swapped && size == 4)
        found.u32 = __builtin_bswap32(found.u32);
    if (is_swapped && size == 8)
        found.u64 = __builtin_bswap64(found.u64);
    switch (number) {
    case HORNER_NUMBER_INT8:
        return found.i8;
    case HORNER_NUMBER_UINT8:
        return found.u8;
    case HORNER_NUMBER_INT16:
        return found.i16;
    case HORNER_NUMBER_UINT16:
        return found.u16;
    case HORNER_NUMBER_INT32:
        return found.i32;
    case HORNER_NUMBER_UINT32:
        return found.u32;
    case HORNER_NUMBER_INT64:
        return is_to_f32 ? (double)(float)found.i64 : (double)found.i64;
    case HORNER_NUMBER_UINT64:
        return is_to_f32 ? (double)(float)found.u64 : (double)found.u64;
    case HORNER_NUMBER_F16:
        return (double)float_of_half(found.u16);
    case HORNER_NUMBER_F32:
        return (double)found.f32;
    default:
        return found.f64;
    }
}

INLINED void convert_loop(number_run run, horner_number number, bool is_swapped)
{
    const char *restrict from = run.from;
    float *restrict floats = run.to;
    double *restrict doubles = run.to;
    if (run.is_to_f32)
        for (int64_t i = 0; i < run.count; i++)
            floats[i * run.to_stride] =
                (float)number_at(from + i * run.byte_stride, number, is_swapped, true);
    else
        for (int64_t i = 0; i < run.count; i++)
            doubles[i * run.to_stride] =
                number_at(from + i * run.byte_stride, number, is_swapped, false);
}

/* With its strides as constants, a packed run becomes a loop over vectors. */
INLINED void convert_numbers(number_run run, horner_number number, bool is_swapped, bool is_packed)
{
    if (is_packed) {
        run.byte_stride = number_size(number);
        run.to_stride = 1;
    }
    if (is_swapped && number_size(number) > 1)
        convert_loop(run, number, true);
    else
        convert_loop(run, number, false);
}

INLINED void convert_any(const number_run *run, const horner_storage *storage, bool is_packed)
{
#define CASE(name)                                                                                 \
    case HORNER_NUMBER_##name:                                                                     \
        convert_numbers(*run, HORNER_NUMBER_##name, storage->is_byte_swapped != 0, is_packed);     \
        break;
    switch (storage->number) {
        CASE(INT8)
        CASE(UINT8)
        CASE(INT16)
        CASE(UINT16)
        CASE(INT32)
        CASE(UINT32)
        CASE(INT64)
        CASE(UINT64)
        CASE(F16)
        CASE(F32)
        CASE(F64)
    case HORNER_NUMBER_OF_TYPE:
        break;
    }
#undef CASE
}

/* The x86 that every build may assume cannot swap the bytes of a vector. */
#ifdef __x86_64__
#define FOR_VECTORS __attribute__((target("avx2")))
#define HAS_VECTORS __builtin_cpu_supports("avx2")
#else
#define FOR_VECTORS
#define HAS_VECTORS true
#endif

FOR_VECTORS static void convert_packed(const number_run *run, const horner_storage *storage)
{
    convert_any(run, storage, true);
}

/* Converts `count` points that lie `byte_stride` apart, to every `step`th place from `index` on. */
static void convert_points(const horner_points *points, const char *from, int64_t byte_stride,
                           int64_t count, char *converted, int64_t index, int64_t step)
{
    const int64_t parts = points->type >= HORNER_COMPLEX_F64 ? 2 : 1;
    const int64_t size = number_size(points->storage.number);
    const int64_t real_bytes = (int64_t)horner_type_size(points->type) / parts;
    char *to = converted + index * parts * real_bytes;
    number_run run = {from, byte_stride, to, step * parts, count, real_bytes == sizeof(float)};
    if (byte_stride == parts * size && step == 1 && HAS_VECTORS) {
        run.count *= parts;
        convert_packed(&run, &points->storage);
        return;
    }
    for (int64_t part = 0; part < parts; part++) {
        run.from = from + part * size;
        run.to = to + part * real_bytes;
        convert_any(&run, &points->storage, false);
    }
}

/* Finds the point of an index: its place along each axis, and its address. */
static const char *locate(const horner_points *points, int64_t index,
                          int64_t places[HORNER_MAX_STORAGE_AXES])
{
    const horner_storage *storage = &points->storage;
    const char *at = points->data;
    for (int axis = storage->axis_count - 1; axis > 0; axis--) {
        places[axis] = index % storage->lengths[axis];
        index /= storage->lengths[axis];
        at += places[axis] * storage->byte_strides[axis];
    }
    places[0] = index;
    return at + index * storage->byte_strides[0];
}

static int64_t least_of(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

void convert_stored(const horner_points *points, int64_t first, int64_t step, int64_t count,
                    void *converted)
{
    const horner_storage *storage = &points->storage;
    const int last = storage->axis_count - 1;
    const int64_t width = storage->lengths[last], stride = storage->byte_strides[last];
    for (int64_t done = 0, taken; done < count; done += taken) {
        int64_t places[HORNER_MAX_STORAGE_AXES];
        const char *from = locate(points, first + done * step, places);
        int64_t left = count - done;
        if (last > 0 && width < SHORT_LINE && step == 1 && places[last] == 0 && left >= width) {
            int64_t lines = least_of(storage->lengths[last - 1] - places[last - 1], left / width);
            lines = least_of(lines, MOST_SHORT_LINES);
            for (int64_t column = 0; column < width; column++)
                convert_points(points, from + column * stride, storage->byte_strides[last - 1],
                               lines, converted, done + column, width);
            taken = lines * width;
        } else {
            taken = least_of((width - places[last] - 1) / step + 1, left);
            convert_points(points, from, taken > 1 ? step * stride : 0, taken, converted, done, 1);
        }
    }
}
