/* Turns the kernel in KERNEL_FILE into the cpu_kernel CPU_KERNEL. See instance.c.in. */
#include "cpu/cpu_kernel.h"

#include KERNEL_FILE

#include "kernels/prelude/next_tiles.h"

static void run_tiles(void *shared, int64_t begin, int64_t end)
{
    const cpu_launch *launch = shared;
    /* A local copy, which the compiler knows that no store can change. */
    kernel_job job;
    job.arguments = launch->arguments;
#ifdef FIXED_DEGREE
    job.arguments.degree = FIXED_DEGREE;
#endif
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        job.operands[slot] = launch->operands[slot];
    const int64_t tile_rows = (int64_t)LANES * CHAINS;
    place first = {begin / launch->inner_tiles, begin % launch->inner_tiles * tile_rows};
    for (int64_t tile = begin, done; tile < end; tile += done) {
        done = run_next_tiles(&job, first, end - tile);
        first.inner += done * tile_rows;
        if (first.inner >= job.arguments.inner_count)
            first = (place){first.outer + 1, 0};
    }
#ifdef __SSE2__
    _mm_sfence(); /* streaming stores are not ordered otherwise */
#endif
}

const cpu_kernel CPU_KERNEL = {(int64_t)LANES * CHAINS, run_tiles};
