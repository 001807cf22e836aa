/* What the cores and the memory can do at best, measured with none of the library's code.
 * Like every native peer, each function returns 0 on success. */
#include <omp.h>
#include <stdint.h>
#include <string.h>

/* As many independent chains as fit the registers, which is more than hide the latency. */
#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#define CHAINS 24
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#define CHAINS 14
#else
#define VECTOR_BYTES 16
#define CHAINS 16
#endif

enum {
    LANES = VECTOR_BYTES / sizeof(double),
    MOST_STREAMS = 8
};

typedef double vector __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(double))));

/* The chains that limit_arithmetic runs on each thread. */
int limit_chains(void)
{
    return CHAINS * LANES;
}

/* Replaces each of `count` numbers, a multiple of limit_chains, by `steps` steps of s <- s s + s:
 * one fused multiply-add each, with no closed form for a compiler to find. */
int limit_arithmetic(double *numbers, int64_t count, int64_t steps)
{
#pragma omp parallel for schedule(dynamic)
    for (int64_t first = 0; first < count; first += limit_chains()) {
        vector *stored = (vector *)(numbers + first);
        vector chains[CHAINS];
#pragma GCC unroll 24
        for (int c = 0; c < CHAINS; c++)
            chains[c] = stored[c];
        for (int64_t step = 0; step < steps; step++) {
#pragma GCC unroll 24
            for (int c = 0; c < CHAINS; c++)
                chains[c] = chains[c] * chains[c] + chains[c];
        }
#pragma GCC unroll 24
        for (int c = 0; c < CHAINS; c++)
            stored[c] = chains[c];
    }
    return 0;
}

int limit_copy(const double *from, double *to, int64_t count)
{
#pragma omp parallel
    {
        int64_t begin = count * omp_get_thread_num() / omp_get_num_threads();
        int64_t end = count * (omp_get_thread_num() + 1) / omp_get_num_threads();
        memcpy(to + begin, from + begin, (size_t)(end - begin) * sizeof *to);
    }
    return 0;
}

/* `streams` is a constant at each call. */
static inline __attribute__((always_inline)) double add_streams(const double *numbers,
                                                                int64_t count, int streams)
{
    const int64_t step = (int64_t)MOST_STREAMS / streams * LANES;
    const int64_t length = count / streams / step * step;
    vector sums[MOST_STREAMS] = {0};
    for (int64_t at = 0; at < length; at += step)
        for (int64_t s = 0; s < MOST_STREAMS; s++)
            sums[s] += *(const vector *)(numbers + s % streams * length + at + s / streams * LANES);
    double sum = 0;
    for (int s = 0; s < MOST_STREAMS; s++)
        for (int lane = 0; lane < LANES; lane++)
            sum += sums[s][lane];
    for (int64_t at = length * streams; at < count; at++)
        sum += numbers[at];
    return sum;
}

/* Adds up the numbers, each thread reading 1, 4 or 8 streams: processors differ in which is best.
 */
int limit_read(const double *numbers, int64_t count, int64_t streams, double *total)
{
    double sum = 0;
#pragma omp parallel reduction(+ : sum)
    {
        int64_t begin = count * omp_get_thread_num() / omp_get_num_threads();
        int64_t length = count * (omp_get_thread_num() + 1) / omp_get_num_threads() - begin;
        sum += streams == 1   ? add_streams(numbers + begin, length, 1)
               : streams == 4 ? add_streams(numbers + begin, length, 4)
                              : add_streams(numbers + begin, length, MOST_STREAMS);
    }
    *total = sum;
    return 0;
}
