/* Conversion between binary and plain decimal numbers, by fast_float and Dragonbox. */
#ifndef HORNER_IO_NUMBERS_DECIMAL_H
#define HORNER_IO_NUMBERS_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads the longest number that starts at `begin`, with `mark` as its decimal mark, and returns its
 * end, or NULL if there is none. Beyond the range it gives an infinity or zero. */
const char *io_scan_f64(const char *begin, const char *end, char mark, double *value);
const char *io_scan_f32(const char *begin, const char *end, char mark, float *value);

/* digits * 10^exponent. */
typedef struct io_decimal {
    uint64_t digits;
    int exponent;
} io_decimal;

#ifdef __x86_64__
#define IO_DIGITS_TARGET __attribute__((target("avx2,bmi,bmi2,lzcnt")))
#else
#define IO_DIGITS_TARGET
#endif

/* A number of up to 32 digits, in groups of eight, times 10^exponent; and where its value belongs.
 */
typedef struct io_digits {
    uint32_t groups[4];
    int exponent;
    bool is_negative, is_f32;
    char **base; /* read only when the value is stored, since the memory may move until then */
    size_t offset;
} io_digits;

/* Rounds and stores many numbers, which must be within the range of their type. Rounding one is a
 * long chain of dependent steps; in a loop of its own, the chains of several overlap. Only
 * where io_can_scan_digits. */
IO_DIGITS_TARGET void io_store_digits(const io_digits *numbers, size_t count);

/* The decimal with the fewest significant digits that reads back as `value`, which is finite and
 * above 0. Its digits, at most 17, may end in zeros. */
io_decimal io_shortest_f64(double value);
io_decimal io_shortest_f32(float value);

#ifdef __cplusplus
}
#endif

#endif
