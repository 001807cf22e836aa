/* Horner's rule as an expert would write it for one processor: enough vectors to hide the latency
 * of a fused multiply-add, each coefficient broadcast once, ordinary stores and a static schedule.
 */
#include <stdint.h>

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#define CHAINS 12
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#define CHAINS 10
#else
#define VECTOR_BYTES 16
#define CHAINS 12
#endif
#define EACH_CHAIN _Pragma("GCC unroll 12") for (int chain = 0; chain < CHAINS; chain++)

enum {
    TILE = CHAINS * (VECTOR_BYTES / sizeof(double))
};

typedef double vector __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(double))));

int vector_bits(void)
{
    return 8 * VECTOR_BYTES;
}

/* Coefficients are in ascending powers. Fails unless the points are whole tiles. */
int vector_evaluate(const double *c, int64_t degree, const double *x, double *values, int64_t count)
{
    if (count % TILE != 0)
        return 1;
#pragma omp parallel for schedule(static)
    for (int64_t first = 0; first < count; first += TILE) {
        vector points[CHAINS], sums[CHAINS];
        EACH_CHAIN {
            points[chain] = ((const vector *)(x + first))[chain];
            sums[chain] = c[degree] - (vector){0};
        }
        for (int64_t k = degree - 1; k >= 0; k--)
            EACH_CHAIN
                sums[chain] = sums[chain] * points[chain] + c[k];
        EACH_CHAIN ((vector *)(values + first))
            [chain] = sums[chain];
    }
    return 0;
}
