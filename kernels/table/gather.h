/* Reads a record of a table for each lane.
 *
 * Four neighbouring words of each lane are loaded together and then transposed, which on x86 takes
 * a third of the time of four gather instructions. */
#ifndef HORNER_KERNELS_TABLE_GATHER_H
#define HORNER_KERNELS_TABLE_GATHER_H

#include "kernels/prelude/prelude.h"

/* Each lane's address in a table, where scalar loads can use it. */
typedef struct lane_addresses {
    real_word of[LANES];
} lane_addresses;

FUNCTION lane_addresses addresses_of(vbits addresses)
{
    lane_addresses lanes;
#ifdef __OPENCL_VERSION__
    STORE_LANES(lanes.of, addresses);
#elif VECTOR_BITS == 512
    /* Skylake cannot forward the upper half of a 512-bit store to a scalar load. */
    __m256d halves[2] = {_mm512_castpd512_pd256((__m512d)addresses),
                         _mm512_maskz_extractf64x4_pd(0xf, (__m512d)addresses, 1)};
    __asm__("" : "+v"(halves[0]), "+v"(halves[1]));
    memcpy(lanes.of, &halves[0], sizeof halves[0]);
    memcpy(lanes.of + LANES / 2, &halves[1], sizeof halves[1]);
#else
    memcpy(lanes.of, &addresses, sizeof addresses);
#endif
#if defined(__x86_64__) && LANES > 2
    /* A load from the stack costs less than an extraction from the vector. */
    __asm__("" : "+m"(lanes));
#endif
    return lanes;
}

#if defined(__AVX2__) && !defined(__OPENCL_VERSION__)

/* 128 bits each from lane `first` and from every `step`-th after it. */
FUNCTION vreal load_quadwords(const real *table, const lane_addresses *at, int first, int step)
{
#define QUADWORD(index) _mm_loadu_ps((const float *)(table + at->of[first + (index)*step]))
#if VECTOR_BITS == 512
    __m512 loaded = _mm512_broadcast_f32x4(QUADWORD(0));
    loaded = _mm512_mask_broadcast_f32x4(loaded, 0x00f0, QUADWORD(1));
    loaded = _mm512_mask_broadcast_f32x4(loaded, 0x0f00, QUADWORD(2));
    return (vreal)_mm512_mask_broadcast_f32x4(loaded, 0xf000, QUADWORD(3));
#else
    return (vreal)_mm256_set_m128(QUADWORD(1), QUADWORD(0));
#endif
#undef QUADWORD
}

/* words[k] is table[address + k] in each lane. */
FUNCTION void gather_four(const real *table, const lane_addresses *at, vreal words[4])
{
#if PRECISION == 64
    UNROLLED for (int word = 0; word < 4; word += 2)
    {
        vreal even = load_quadwords(table + word, at, 0, 2);
        vreal odd = load_quadwords(table + word, at, 1, 2);
        words[word] = X86(unpacklo_, )(even, odd);
        words[word + 1] = X86(unpackhi_, )(even, odd);
    }
#else
    vreal rows[4];
    UNROLLED for (int lane = 0; lane < 4; lane++) rows[lane] = load_quadwords(table, at, lane, 4);
    vreal low[2] = {X86(unpacklo_, )(rows[0], rows[2]), X86(unpacklo_, )(rows[1], rows[3])};
    vreal high[2] = {X86(unpackhi_, )(rows[0], rows[2]), X86(unpackhi_, )(rows[1], rows[3])};
    words[0] = X86(unpacklo_, )(low[0], low[1]);
    words[1] = X86(unpackhi_, )(low[0], low[1]);
    words[2] = X86(unpacklo_, )(high[0], high[1]);
    words[3] = X86(unpackhi_, )(high[0], high[1]);
#endif
}

#elif defined(__OPENCL_VERSION__) && CLANG_ON_X86 && LANES >= 4

typedef real four_words __attribute__((ext_vector_type(4), aligned(sizeof(real))));

/* The records of a quarter of the lanes, end to end. */
FUNCTION vreal load_records(GLOBAL const real *table, const lane_addresses *at, int quarter)
{
#define RECORD(index) (*(GLOBAL const four_words *)(table + at->of[quarter * LANES / 4 + (index)]))
#if LANES == 4
    return RECORD(0);
#elif LANES == 8
    return (vreal)(RECORD(0), RECORD(1));
#else
    return (vreal)(RECORD(0), RECORD(1), RECORD(2), RECORD(3));
#endif
#undef RECORD
}

FUNCTION void gather_four(GLOBAL const real *table, const lane_addresses *at, vreal words[4])
{
    vreal rows[4];
    UNROLLED for (int row = 0; row < 4; row++) rows[row] = load_records(table, at, row);
    vreal even[2] = {(vreal)(rows[0].even, rows[1].even), (vreal)(rows[2].even, rows[3].even)};
    vreal odd[2] = {(vreal)(rows[0].odd, rows[1].odd), (vreal)(rows[2].odd, rows[3].odd)};
    words[0] = (vreal)(even[0].even, even[1].even);
    words[1] = (vreal)(odd[0].even, odd[1].even);
    words[2] = (vreal)(even[0].odd, even[1].odd);
    words[3] = (vreal)(odd[0].odd, odd[1].odd);
}

#else

FUNCTION void gather_four(GLOBAL const real *table, const lane_addresses *at, vreal words[4])
{
    UNROLLED for (int word = 0; word < 4; word++)
    {
        real lanes[LANES];
        UNROLLED for (int lane = 0; lane < LANES; lane++) lanes[lane] = table[at->of[lane] + word];
        words[word] = from_lanes(lanes);
    }
}

#endif

#endif
