/* Finds a target's cell in a narrow window with AVX2, which can permute only four doubles: three
 * comparisons choose a quarter of the 16 cells, and three more a cell within it. That takes half
 * the instructions of a search by buckets, and finds the same cell. A narrow window holds all the
 * cells of its index; see kernels/table/interface.h. */
#ifndef HORNER_KERNELS_INVERSE_QUARTERS_H
#define HORNER_KERNELS_INVERSE_QUARTERS_H

#include "kernels/table/window.h"

#if defined(__AVX2__) && !HAS_WINDOWS && !defined(__OPENCL_VERSION__)
#define HAS_QUARTERS 1

typedef struct quarter_edges {
    vreal between[3]; /* the quarters, ascending, each in every lane */
    vreal within[3];  /* likewise; lane q has an edge of quarter q */
} quarter_edges;

/* The tree lists the quarters by their paths, which is in the order 0, 2, 1, 3. */
FUNCTION quarter_edges edges_of_quarters(const real *window)
{
    const real *tree = window + WINDOW_TREE;
    const real *within[] = {tree + 8, tree + 4, tree + 12};
    quarter_edges edges = {.between = {splat(tree[2]), splat(tree[1]), splat(tree[3])}};
    EACH_CHAIN (i, 3)
        edges.within[i] = (vreal){within[i][0], within[i][2], within[i][1], within[i][3]};
    return edges;
}

/* Minus the number of the three edges that are at most the value, in each 32 bits of its lane. */
FUNCTION __m256i count_reached(const vreal edges[3], vreal value)
{
    const __m256i two = _mm256_add_epi32((__m256i)less_equal(edges[0], value),
                                         (__m256i)less_equal(edges[1], value));
    return _mm256_add_epi32(two, (__m256i)less_equal(edges[2], value));
}

/* The cell times `record_words`. NaN gets the first. */
FUNCTION vbits find_in_quarters(const quarter_edges *edges, vreal value, int record_words)
{
    const __m256i quarter = count_reached(edges->between, value);
    const __m256i twice = _mm256_add_epi32(quarter, quarter);
    /* A double is permuted as two floats. */
    const __m256i index = PRECISION == 64 ? _mm256_sub_epi32(_mm256_set1_epi64x(1LL << 32), twice)
                                          : _mm256_abs_epi32(quarter);
    vreal within[3];
    EACH_CHAIN (i, 3)
        within[i] = (vreal)_mm256_permutevar8x32_ps((__m256)edges->within[i], index);
    const __m256i cell =
        _mm256_add_epi32(_mm256_add_epi32(twice, twice), count_reached(within, value));
    const __m256i factor = _mm256_set1_epi32(-record_words);
    return (vbits)(PRECISION == 64 ? _mm256_mul_epi32(cell, factor)
                                   : _mm256_mullo_epi32(cell, factor));
}

#else
#define HAS_QUARTERS 0
#endif

#endif
