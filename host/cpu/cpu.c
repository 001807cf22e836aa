/* The `cpu` backend: chooses an instruction set at run time and spreads tiles over threads. */
#include "common/backend.h"
#include "common/parallel.h"
#include "cpu/cpu_kernel.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

/* The build says which instruction sets it has compiled. They are listed best first. */
#ifdef WITH_AVX512
#define IF_AVX512(...) __VA_ARGS__
#else
#define IF_AVX512(...)
#endif
#ifdef WITH_AVX2
#define IF_AVX2(...) __VA_ARGS__
#else
#define IF_AVX2(...)
#endif
#ifdef WITH_BASELINE
#define IF_BASELINE(...) __VA_ARGS__
#else
#define IF_BASELINE(...)
#endif
#define EACH_SET(action, name)                                                                     \
    IF_AVX512(action(name, avx512)) IF_AVX2(action(name, avx2)) IF_BASELINE(action(name, baseline))

#define SET_NAME(name, set) #set,
static const char *const set_names[] = {EACH_SET(SET_NAME, )};
enum {
    SET_COUNT = sizeof set_names / sizeof *set_names,
    /* Half of a first-level cache, and whole tiles of the evaluation kernels in every set. */
    BLOCK_BYTES = 15360
};

#define DECLARE(name, set)                                                                         \
    extern const cpu_kernel cpu_##name##_##set##_f64, cpu_##name##_##set##_f32;
#define KERNEL(name, file, weight, parameters, reference) EACH_SET(DECLARE, name)
#include "kernels/list.h"
#undef KERNEL

static const cpu_kernel *const kernels[KERNEL_COUNT][SET_COUNT][2] = {
#define ENTRY(name, set) {&cpu_##name##_##set##_f64, &cpu_##name##_##set##_f32},
#define KERNEL(name, file, weight, parameters, reference) {EACH_SET(ENTRY, name)},
#include "kernels/list.h"
#undef KERNEL
};

typedef struct cpu_state {
    horner_context *context;
    int set;
} cpu_state;

static bool processor_has(const char *set)
{
#ifdef __x86_64__
    if (strcmp(set, "avx2") == 0)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (strcmp(set, "avx512") == 0)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("fma");
#endif
    return strcmp(set, "baseline") == 0;
}

static bool has_fast_fma(const char *set)
{
#ifdef __x86_64__
    return strcmp(set, "baseline") != 0;
#else
    return set != NULL;
#endif
}

/* A processor that has one set has those after it. SET_COUNT if it has none of them. */
static int best_set(void)
{
    int set = 0;
    while (set < SET_COUNT && !processor_has(set_names[set]))
        set++;
    return set;
}

static const char *cpu_instruction_set(int index)
{
    return index >= 0 && index < SET_COUNT - best_set() ? set_names[best_set() + index] : NULL;
}

static horner_status cpu_open(horner_context *context, const horner_context_options *options,
                              void **state, backend_traits *traits)
{
    int set = best_set();
    if (set == SET_COUNT)
        return fail(context, HORNER_ERROR_UNAVAILABLE,
                    "this build has kernels for %s alone, which this processor lacks; build it "
                    "again without HORNER_NATIVE",
                    set_names[0]);
    const char *wanted = options->instruction_set;
    while (wanted != NULL && set < SET_COUNT && strcmp(wanted, set_names[set]) != 0)
        set++;
    if (set == SET_COUNT)
        return fail(context, HORNER_ERROR_UNAVAILABLE,
                    "this processor, or this build, has no instruction set '%s' (HORNER_ISA); its "
                    "best is %s",
                    wanted, set_names[best_set()]);
    cpu_state *cpu = malloc(sizeof *cpu);
    if (cpu == NULL)
        return fail_memory(context);
    *cpu = (cpu_state){context, set};
    *state = cpu;
    *traits = (backend_traits){.name = set_names[set],
                               .has_f64 = true,
                               .has_fast_fma = has_fast_fma(set_names[set]),
                               .shares_host_memory = true};
    return HORNER_OK;
}

/* Work is handed out in pieces of at least some microseconds, since waking a thread costs that,
 * and otherwise in enough pieces that a slow core does not hold up the rest. */
static int64_t tiles_a_piece(const task *work, int64_t tiles, int threads)
{
    double tile_cost = (work->row_cost + ROW_OVERHEAD) * (double)task_rows(work) / (double)tiles;
    int64_t least = (int64_t)(2e5 / tile_cost) + 1;
    int64_t share = tiles / (16 * (int64_t)threads) + 1;
    return share > least ? share : least;
}

static cpu_launch launch_of(const cpu_kernel *kernel, const task *work)
{
    cpu_launch launch = {.arguments = task_arguments(work),
                         .inner_tiles = (work->inner_count - 1) / kernel->tile_rows + 1};
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        launch.operands[slot] = work->operands[slot].data;
    return launch;
}

/* A task whose points have a storage, cut into equal blocks: whole lines, or else parts of one. */
typedef struct stored_launch {
    const cpu_kernel *kernel;
    const task *work;
    int64_t block_lines, block_width, blocks_across;
} stored_launch;

/* Converts each block's points, and runs its tiles while those are in the first cache. */
static void run_blocks(void *shared, int64_t begin, int64_t end)
{
    const stored_launch *self = shared;
    const task *work = self->work;
    alignas(64) char room[BLOCK_BYTES];
    for (int64_t index = begin; index < end; index++) {
        int64_t outer = index / self->blocks_across * self->block_lines;
        int64_t inner = index % self->blocks_across * self->block_width;
        task block = task_slice(work, outer, smaller(self->block_lines, work->outer_count - outer),
                                inner, smaller(self->block_width, work->inner_count - inner));
        task_convert_points(&block, 0, task_distinct_points(&block), room);
        task_adopt_points(&block, room);
        cpu_launch launch = launch_of(self->kernel, &block);
        self->kernel->run_tiles(&launch, 0, block.outer_count * launch.inner_tiles);
    }
}

static void run_with_storage(const cpu_kernel *kernel, const task *work, int threads)
{
    int64_t rows = BLOCK_BYTES / (int64_t)horner_type_size(work->grids[0].stored->type);
    stored_launch launch = {kernel, work, .block_width = smaller(rows, work->inner_count)};
    launch.block_lines = rows / launch.block_width;
    launch.blocks_across = (work->inner_count - 1) / launch.block_width + 1;
    int64_t blocks = ((work->outer_count - 1) / launch.block_lines + 1) * launch.blocks_across;
    parallel_for(threads, blocks, tiles_a_piece(work, blocks, threads), run_blocks, &launch);
}

static horner_status cpu_run(void *state, const task *work)
{
    const cpu_state *cpu = state;
    const cpu_kernel *kernel = kernels[work->kernel][cpu->set][work->precision];
    const int threads = cpu->context->threads;
    double started = clock_seconds();
    if (task_has_storage(work)) {
        run_with_storage(kernel, work, threads);
    } else {
        cpu_launch launch = launch_of(kernel, work);
        int64_t tiles = work->outer_count * launch.inner_tiles;
        parallel_for(threads, tiles, tiles_a_piece(work, tiles, threads), kernel->run_tiles,
                     &launch);
    }
    cpu->context->report.kernel_seconds += clock_seconds() - started;
    return HORNER_OK;
}

const backend_operations cpu_backend = {
    .open = cpu_open, .close = free, .run = cpu_run, .instruction_set = cpu_instruction_set};
