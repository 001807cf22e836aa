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

/* Each kind of number, with the C type of its bits. */
/* clang-format off */
#define EACH_NUMBER(ENTRY) \
    ENTRY(INT8, int8_t) ENTRY(UINT8, uint8_t) ENTRY(INT16, int16_t) ENTRY(UINT16, uint16_t) \
    ENTRY(INT32, int32_t) ENTRY(UINT32, uint32_t) ENTRY(INT64, int64_t) ENTRY(UINT64, uint64_t) \
    ENTRY(F16, uint16_t) ENTRY(F32, float) ENTRY(F64, double)
/* clang-format on */

#define SIZE_ENTRY(name, type) [HORNER_NUMBER_##name] = sizeof(type),
static const int64_t sizes[] = {EACH_NUMBER(SIZE_ENTRY)};

int64_t number_size(horner_number number)
{
    return sizes[number];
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
#define MEMBER(name, type) type name;
    union {
        EACH_NUMBER(MEMBER)
    } found;
    memcpy(&found, at, (size_t)sizes[number]);
    if (is_swapped && sizes[number] == 2)
        found.UINT16 = __builtin_bswap16(found.UINT16);
    if (is_swapped && sizes[number] == 4)
        found.UINT32 = __builtin_bswap32(found.UINT32);
    if (is_swapped && sizes[number] == 8)
        found.UINT64 = __builtin_bswap64(found.UINT64);
    if (number == HORNER_NUMBER_F16)
        return (double)float_of_half(found.F16);
#define RETURN_MEMBER(name, type)                                                                  \
    if (number == HORNER_NUMBER_##name)                                                            \
        return is_to_f32 ? (double)(float)found.name : (double)found.name;
    EACH_NUMBER(RETURN_MEMBER)
    return 0;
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
        run.byte_stride = sizes[number];
        run.to_stride = 1;
    }
    if (is_swapped && sizes[number] > 1)
        convert_loop(run, number, true);
    else
        convert_loop(run, number, false);
}

INLINED void convert_any(const number_run *run, const horner_storage *storage, bool is_packed)
{
#define CONVERT(name, type)                                                                        \
    if (storage->number == HORNER_NUMBER_##name)                                                   \
        convert_numbers(*run, HORNER_NUMBER_##name, storage->is_byte_swapped != 0, is_packed);
    EACH_NUMBER(CONVERT)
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
            taken = step == 0 ? left : least_of((width - places[last] - 1) / step + 1, left);
            convert_points(points, from, taken > 1 ? step * stride : 0, taken, converted, done, 1);
        }
    }
}
