/* Reads the digits of an ordinary decimal number all at once. How many there are, and where the
 * mark is, changes from one number to the next, so a loop over them mispredicts at every number;
 * this has no branch that depends on either. Without SSE2 it declines every number. */
#ifndef HORNER_IO_NUMBERS_DIGITS_H
#define HORNER_IO_NUMBERS_DIGITS_H

#include "io/numbers/decimal.h"
#include "io/text.h"

/* io_scan_digits may read this far before and after the start of its number. */
#define IO_DIGITS_REACH 40

#if defined(__SSE2__) && defined(__x86_64__)
#include <emmintrin.h>

static inline __m128i io_load_16(const void *bytes)
{
    return _mm_loadu_si128((const __m128i *)bytes);
}

/* A bit for each of 16 bytes that is neither a digit nor the mark, and one for each mark. */
static inline uint32_t io_find_stops(const char *text, __m128i mark, uint32_t *marks)
{
    __m128i bytes = io_load_16(text), is_mark = _mm_cmpeq_epi8(bytes, mark);
    /* The sum puts '0' to '9' at the top of the signed range. */
    __m128i moved = _mm_add_epi8(bytes, _mm_set1_epi8(127 - '9'));
    __m128i is_digit = _mm_cmpgt_epi8(moved, _mm_set1_epi8(127 - 10));
    *marks = (uint32_t)_mm_movemask_epi8(is_mark);
    return (uint32_t)_mm_movemask_epi8(_mm_or_si128(is_digit, is_mark)) ^ 0xffff;
}

/* One half of the 32 bytes before `end`, as four numbers of four digits. The last `places` bytes
 * stay, those before them move up over the mark, and all but the last `count` become zero. */
static inline __m128i io_read_half(const char *end, int half, unsigned places, unsigned count)
{
    static const uint64_t last_bytes[8] = {0,          0,          0,          0,
                                           UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    const char *masks = (const char *)&last_bytes[2 * (size_t)half],
               *bytes = end - (half ? 16 : 32);
    __m128i stays = io_load_16(masks + places);
    __m128i digits = _mm_or_si128(_mm_and_si128(stays, io_load_16(bytes)),
                                  _mm_andnot_si128(stays, io_load_16(bytes - 1)));
    digits = _mm_and_si128(digits, _mm_and_si128(io_load_16(masks + count), _mm_set1_epi8(15)));
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    return _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
}

/* Takes an exponent of one to three digits, whose marker is at `at`. */
static inline const char *io_scan_exponent(const char *at, int *exponent)
{
    int is_negative = at[1] == '-', size = 0;
    at += 1 + (is_negative | (at[1] == '+'));
    const char *start = at;
    for (; io_is_digit(*at) && at < start + 3; at++)
        size = 10 * size + (*at - '0');
    *exponent += (size ^ -is_negative) + is_negative;
    return at == start || io_is_digit(*at) ? NULL : at;
}

/* Reads a number that has digits on both sides of its mark, if it has one, and whose size is sure
 * to be from 10^-range to 10^range, or zero. Returns its end, or NULL to decline. */
static inline const char *io_scan_digits(const char *begin, char mark, int range, io_digits *number)
{
    uint32_t marks = 0, later_marks = 0;
    uint32_t stops = io_find_stops(begin, _mm_set1_epi8(mark), &marks) |
                     io_find_stops(begin + 16, _mm_set1_epi8(mark), &later_marks) << 16;
    /* The next number cannot be started before this is known, so the sign is looked at apart. */
    unsigned length = (unsigned)__builtin_ctzll((stops & ~1U) | 1ULL << 32);
    unsigned start = stops & 1;
    marks = (marks | later_marks << 16) & (uint32_t)((1ULL << length) - 1);
    unsigned has_mark = marks != 0, point = (unsigned)__builtin_ctzll(marks | 1ULL << length);
    unsigned count = length - start - has_mark, places = length - point - has_mark;
    unsigned has_sign = (*begin == '-') | (*begin == '+');
    if (start != has_sign || length == 32 || point == start || places < has_mark ||
        (marks & (marks - 1)))
        return NULL;
    const char *end = begin + length;
    unsigned staying = has_mark ? places : count;
    __m128i fours =
        _mm_packs_epi32(io_read_half(end, 0, staying, count), io_read_half(end, 1, staying, count));
    _mm_storeu_si128((__m128i *)number->groups,
                     _mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10000)));
    number->exponent = -(int)places;
    number->is_negative = *begin == '-';
    if ((*end | 0x21) != 'e') /* e, E, and Fortran's d and D */
        return end;
    end = io_scan_exponent(end, &number->exponent);
    return number->exponent >= -range && number->exponent + (int)count <= range ? end : NULL;
}

#else

static inline const char *io_scan_digits(const char *begin, char mark, int range, io_digits *number)
{
    (void)begin;
    (void)mark;
    (void)range;
    (void)number;
    return NULL;
}

#endif
#endif
