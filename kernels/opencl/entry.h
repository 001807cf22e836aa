/* The one OpenCL entry point. A program is a kernel file, which defines run_tile, and then this. */
#include "kernels/arithmetic/error_free.h"
#include "kernels/opencl/interface.h"

#if IN_TEAMS
#include "kernels/opencl/teams.h"
#else
#include "kernels/prelude/next_tiles.h"
#endif

FUNCTION void store_first_lane(GLOBAL real *to, vreal a)
{
    real lanes[LANES];
    to_lanes(lanes, a);
    *to = lanes[0];
}

/* The arithmetic that every bound rests on, as this very program was compiled. */
FUNCTION void probe_arithmetic(GLOBAL real *reals)
{
#define RUN_CHECK(check, expression)                                                               \
    do {                                                                                           \
        GLOBAL real *own = reals + (check)*PROBE_OPERANDS;                                         \
        const vreal a = splat(own[0]), b = splat(own[1]), c = splat(own[2]);                       \
        store_first_lane(reals + PROBE_RESULTS + (check), expression);                             \
    } while (0)
    RUN_CHECK(CHECK_PRODUCT_ERROR, two_product(a, b).low);
    RUN_CHECK(CHECK_UNFUSED_SUM, a * b + c);
    RUN_CHECK(CHECK_UNFUSED_DIFFERENCE, c - a * b);
    RUN_CHECK(CHECK_SUM_ERROR, two_sum(a, b).low);
    RUN_CHECK(CHECK_NEAREST, a - b);
    RUN_CHECK(CHECK_SUBNORMAL, a * b * c);
}

#if !IN_TEAMS

/* PoCL compiles three copies of all that is inlined into a kernel. On a GPU, a call would move the
 * arguments from constant to private memory. */
#if defined(__x86_64__) || defined(__aarch64__)
#define OWN_FUNCTION static __attribute__((noinline))
#else
#define OWN_FUNCTION FUNCTION
#endif

/* Remainders are written out: a compiler turns `%` beside `/` into an instruction that Oclgrind's
 * check for uninitialised values lacks. */
OWN_FUNCTION void run_work_item(const kernel_job *given, const launch_shape *shape, uint32_t item)
{
    /* A local copy, which the compiler knows that no store can change. */
    kernel_job own = *given;
#ifdef FIXED_DEGREE
    own.arguments.degree = FIXED_DEGREE;
#endif
    const kernel_job *job = &own;
    const int64_t tile_rows = (int64_t)CHAINS * CHAIN_STEP;
    uint32_t tile_run = item / shape->tile_items;
    uint32_t tile = tile_run * shape->tiles_an_item;
    uint32_t end = min(tile + shape->tiles_an_item, shape->tiles);
    uint32_t line = tile / shape->inner_tiles;
    int64_t own_row = (int64_t)(item - tile_run * shape->tile_items) * LANES;
    place first = {line, (tile - line * shape->inner_tiles) * tile_rows + own_row};
    /* A compiler would hoist what tiles have in common out of the loop, into scarce registers. */
    if (ONE_TILE_AN_ITEM) {
        if (tile < end && first.inner < job->arguments.inner_count)
            run_tile(job, first);
        finish_streaming();
        return;
    }
    for (uint32_t done = 1; tile < end; tile += done) {
        done = first.inner < job->arguments.inner_count
                   ? (uint32_t)run_next_tiles(job, first, end - tile)
                   : 1;
        first.inner += done * tile_rows;
        if (first.inner - own_row >= job->arguments.inner_count) {
            first.outer++;
            first.inner = own_row;
        }
    }
    finish_streaming();
}

#endif

/* A device that limits a work-item's iterations ends every later loop after one, so a last loop
 * tells whether that has happened. `count` is 2, which the compiler must not know. */
FUNCTION bool loops_still_run(uint32_t count)
{
    uint32_t square = count;
    for (uint32_t i = 0; i < count; i++)
        square *= square;
    return square == 16;
}

/* One buffer a slot. A compiler drops those that the kernel never reads. */
/* clang-format off */
#define EACH_SLOT(action) \
    action(0) action(1) action(2) action(3) action(4) action(5) action(6) action(7) \
    action(8) action(9) action(10) action(11) action(12) action(13) action(14) action(15)
/* clang-format on */
#define BUFFER_PARAMETER(slot) , GLOBAL char *buffer##slot
#define POINT_TO_OPERAND(slot) job.operands[slot] = buffer##slot + shape.offsets[slot];

__kernel void horner_entry(kernel_arguments arguments, launch_shape shape,
                           GLOBAL real *probe EACH_SLOT(BUFFER_PARAMETER))
{
#if IN_TEAMS
    __local team_memory memory;
    __local int votes[MOST_TEAMS + 1];
#endif
    if (shape.tiles == 0) {
        if (get_global_id(0) == 0)
            probe_arithmetic(probe);
        return;
    }
    kernel_job job;
    job.arguments = arguments;
    EACH_SLOT(POINT_TO_OPERAND)
#if IN_TEAMS
    run_teams(&job, &shape, &memory, votes);
#else
    run_work_item(&job, &shape, (uint32_t)get_global_id(0));
#endif
    if (WATCHES_LOOPS && !loops_still_run(1 + get_work_dim()))
        probe[PROBE_CUT_SHORT] = 1;
}
