/* Numbers to text, laid out as Python's repr lays them out, but with no ".0" after an integer. */
#include "io/number.h"
#include "io/numbers/decimal.h"

#include <math.h>

/* The most digits of a 64-bit integer, rounded up to whole words. Copying this many bytes whatever
 * the length saves a branch on the length; IO_NUMBER_SIZE leaves the room. */
enum {
    DIGIT_SPAN = 24
};

/* Eight digits, with leading zeros. Each step halves every field of the word at once. */
static void put_eight_digits(char *out, uint64_t value)
{
    uint64_t fours = value / 10000 | (value % 10000) << 32;
    uint64_t high = (fours * 10486 >> 20) & 0x0000007f0000007f;
    uint64_t twos = high | (fours - 100 * high) << 16;
    high = (twos * 103 >> 10) & 0x000f000f000f000f;
    uint64_t ones = (high | (twos - 10 * high) << 8) + 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    ones = __builtin_bswap64(ones);
#endif
    memcpy(out, &ones, sizeof ones);
}

static int digit_count(uint64_t value)
{
    static const uint64_t powers[] = {1,
                                      10,
                                      100,
                                      1000,
                                      10000,
                                      100000,
                                      1000000,
                                      10000000,
                                      100000000,
                                      1000000000,
                                      10000000000,
                                      100000000000,
                                      1000000000000,
                                      10000000000000,
                                      100000000000000,
                                      1000000000000000,
                                      10000000000000000,
                                      100000000000000000,
                                      1000000000000000000,
                                      10000000000000000000U};
    value |= 1;
    int estimate = (64 - __builtin_clzll(value)) * 1233 >> 12; /* 1233 / 4096 is about log10(2) */
    return estimate + (value >= powers[estimate]);
}

/* Writes the digits so that they end in the middle of `space`, and returns their start. */
static const char *spell(char space[2 * DIGIT_SPAN], uint64_t value, int count)
{
    put_eight_digits(space + 16, value % 100000000);
    if (count > 8) {
        put_eight_digits(space + 8, value / 100000000 % 100000000);
        put_eight_digits(space, value / 10000000000000000);
    }
    return space + DIGIT_SPAN - count;
}

static char *put_exponent(char *out, int exponent)
{
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    exponent = exponent < 0 ? -exponent : exponent;
    if (exponent >= 100)
        *out++ = (char)('0' + exponent / 100);
    *out++ = (char)('0' + exponent / 10 % 10);
    *out++ = (char)('0' + exponent % 10);
    return out;
}

static char *put_decimal(char *out, io_decimal decimal)
{
    char space[3 * DIGIT_SPAN] = {0};
    int count = digit_count(decimal.digits);
    const char *digits = spell(space, decimal.digits, count);
    int whole = count + decimal.exponent; /* digits before the point */
    if (whole > 16 || whole < -3) {
        out[0] = digits[0];
        out[1] = '.';
        memcpy(out + 2, digits + 1, DIGIT_SPAN);
        return put_exponent(out + count + (count > 1), whole - 1);
    }
    if (whole <= 0) {
        memset(out, '0', 8);
        out[1] = '.';
        memcpy(out + 2 - whole, digits, DIGIT_SPAN);
        return out + 2 - whole + count;
    }
    memcpy(out, digits, DIGIT_SPAN);
    if (whole >= count) {
        memset(out + count, '0', 16);
        return out + whole;
    }
    out[whole] = '.';
    memcpy(out + whole + 1, digits + whole, 16);
    return out + count + 1;
}

static char *put_word(char *out, const char *word)
{
    while (*word)
        *out++ = *word++;
    return out;
}

/* Zero, an infinity or NaN. */
static char *put_special(char *out, double value)
{
    if (isnan(value))
        return put_word(out, "nan");
    return put_word(put_word(out, signbit(value) ? "-" : ""), value == 0 ? "0" : "inf");
}

char *io_format_f64(char *out, double value)
{
    if (value == 0 || !isfinite(value))
        return put_special(out, value);
    *out = '-';
    return put_decimal(out + (value < 0), io_shortest_f64(fabs(value)));
}

char *io_format_f32(char *out, float value)
{
    if (value == 0 || !isfinite(value))
        return put_special(out, value);
    *out = '-';
    return put_decimal(out + (value < 0), io_shortest_f32(fabsf(value)));
}

char *io_format_integer(char *out, int64_t value)
{
    char space[2 * DIGIT_SPAN] = {0};
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    int count = digit_count(magnitude);
    *out = '-';
    out += value < 0;
    memcpy(out, spell(space, magnitude, count), DIGIT_SPAN);
    return out + count;
}

static char *put_part(char *out, horner_type type, const void *value, int part)
{
    if (io_real_type(type) == HORNER_F32)
        return io_format_f32(out, ((const float *)value)[part]);
    return io_format_f64(out, ((const double *)value)[part]);
}

char *io_format_number(char *out, horner_type type, const void *value)
{
    out = put_part(out, type, value, 0);
    if (!io_is_complex(type))
        return out;
    double imaginary = io_part(type, value, 1);
    if (isnan(imaginary) || !signbit(imaginary))
        *out++ = '+';
    return put_word(put_part(out, type, value, 1), "j");
}

io_shown io_show(horner_type type, const void *value)
{
    io_shown shown;
    *io_format_number(shown.string, type, value) = '\0';
    return shown;
}
