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
    /* Of converted points: a quarter of a first-level cache, and more than any tile's. */
    BLOCK_BYTES = 8192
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
    const int best = best_set();
    return index >= 0 && index < SET_COUNT && best + index < SET_COUNT ? set_names[best + index]
                                                                       : NULL;
}

static horner_status cpu_open(horner_context *context, const horner_context_options *options,
                              void **state, backend_traits *traits)
{
    const int best = best_set();
    int set = best;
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
                    wanted, set_names[best]);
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

typedef struct stored_launch {
    const cpu_kernel *kernel;
    const task *work;
} stored_launch;

static int64_t first_row_of(const cpu_kernel *kernel, const cpu_launch *launch, int64_t tile)
{
    return tile / launch->inner_tiles * launch->arguments.inner_count +
           tile % launch->inner_tiles * kernel->tile_rows;
}

/* Makes one row of the task the first of its launch. From within a line, the launch has only the
 * rest of that line. */
static void start_launch_at(cpu_launch *launch, const task *work, int64_t outer, int64_t inner)
{
    launch->arguments.outer_count = inner == 0 ? work->outer_count - outer : 1;
    launch->arguments.inner_count = work->inner_count - inner;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (work->operands[slot].data != NULL)
            launch->operands[slot] = operand_at(&work->operands[slot], outer, inner, 0);
}

/* Runs tiles of a task that has storage. It converts the points of a few at a time into one block,
 * and launches the kernel on the rows of that block. */
static void run_stored_tiles(void *shared, int64_t begin, int64_t end)
{
    const stored_launch *self = shared;
    const cpu_kernel *kernel = self->kernel;
    alignas(64) char block[BLOCK_BYTES];
    task packed = *self->work;
    task_adopt_points(&packed, block);
    const cpu_launch whole = launch_of(kernel, &packed);
    cpu_launch launch = whole;
    const int64_t size = packed.operands[POINTS].element_size;
    const int64_t block_tiles = BLOCK_BYTES / size / kernel->tile_rows;
    for (int64_t tile = begin, last; tile < end; tile = last) {
        const int64_t line = tile / whole.inner_tiles, skipped = tile % whole.inner_tiles;
        last = smaller(tile + block_tiles, end);
        if (skipped > 0)
            last = smaller(last, (line + 1) * whole.inner_tiles);
        task_convert_points(self->work, first_row_of(kernel, &whole, tile),
                            first_row_of(kernel, &whole, last), block);
        start_launch_at(&launch, self->work, line, skipped * kernel->tile_rows);
        kernel->run_tiles(&launch, 0, last - tile);
    }
}

static horner_status cpu_run(void *state, const task *work)
{
    const cpu_state *cpu = state;
    const cpu_kernel *kernel = kernels[work->kernel][cpu->set][work->precision];
    double started = clock_seconds();
    cpu_launch launch = launch_of(kernel, work);
    const int threads = cpu->context->threads;
    const int64_t tiles = work->outer_count * launch.inner_tiles;
    const int64_t piece = tiles_a_piece(work, tiles, threads);
    if (task_has_storage(work))
        parallel_for(threads, tiles, piece, run_stored_tiles, &(stored_launch){kernel, work});
    else
        parallel_for(threads, tiles, piece, kernel->run_tiles, &launch);
    cpu->context->report.kernel_seconds += clock_seconds() - started;
    return HORNER_OK;
}

const backend_operations cpu_backend = {
    .open = cpu_open, .close = free, .run = cpu_run, .instruction_set = cpu_instruction_set};
