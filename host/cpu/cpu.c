/* The `cpu` backend: chooses an instruction set at run time and spreads tiles over threads. */
#include "common/backend.h"
#include "common/parallel.h"
#include "cpu/cpu_kernel.h"

#include <stdlib.h>
#include <string.h>

/* The build says how many instruction sets it has compiled, counting from the narrowest. */
#if SET_COUNT == 3
#define EACH_SET(action, name) action(name, avx512) action(name, avx2) action(name, baseline)
#elif SET_COUNT == 2
#define EACH_SET(action, name) action(name, avx2) action(name, baseline)
#else
#define EACH_SET(action, name) action(name, baseline)
#endif

#define SET_NAME(name, set) #set,
static const char *const set_names[] = {EACH_SET(SET_NAME, )};

#ifdef __x86_64__
#define BASELINE_HAS_FMA false
#else
#define BASELINE_HAS_FMA true
#endif

#define DECLARE(name, set)                                                                         \
    extern const cpu_kernel cpu_##name##_##set##_f64, cpu_##name##_##set##_f32;
#define KERNEL(name, file, weight, variant, reference) EACH_SET(DECLARE, name)
#include "kernels/list.h"
#undef KERNEL

static const cpu_kernel *const kernels[KERNEL_COUNT][SET_COUNT][2] = {
#define ENTRY(name, set) {&cpu_##name##_##set##_f64, &cpu_##name##_##set##_f32},
#define KERNEL(name, file, weight, variant, reference) {EACH_SET(ENTRY, name)},
#include "kernels/list.h"
#undef KERNEL
};

typedef struct cpu_state {
    horner_context *context;
    int set;
} cpu_state;

/* The sets run from best to worst, and a processor that has one has those after it. */
static int best_set(void)
{
#if SET_COUNT >= 2
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return SET_COUNT - 1;
#endif
#if SET_COUNT == 3
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq") ||
        !__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512bw"))
        return 1;
#endif
    return 0;
}

const char *cpu_instruction_set(int index)
{
    return index >= 0 && index < SET_COUNT - best_set() ? set_names[best_set() + index] : NULL;
}

static horner_status cpu_open(horner_context *context, const horner_context_options *options,
                              void **state, backend_traits *traits)
{
    int set = best_set();
    const char *wanted = options->instruction_set;
    while (wanted != NULL && set < SET_COUNT && strcmp(wanted, set_names[set]) != 0)
        set++;
    if (set == SET_COUNT)
        return fail(context, HORNER_ERROR_UNAVAILABLE,
                    "this processor has no instruction set '%s' (HORNER_ISA); its best is %s",
                    wanted, set_names[best_set()]);
    cpu_state *cpu = malloc(sizeof *cpu);
    if (cpu == NULL)
        return fail_memory(context);
    *cpu = (cpu_state){context, set};
    *state = cpu;
    *traits = (backend_traits){.name = set_names[set],
                               .has_f64 = true,
                               .has_fast_fma = BASELINE_HAS_FMA || set < SET_COUNT - 1,
                               .shares_host_memory = true};
    return HORNER_OK;
}

/* Work is handed out in pieces of at least some microseconds, since waking a thread costs that,
 * and otherwise in enough pieces that a slow core does not hold up the rest. */
static int64_t tiles_a_piece(const task *work, int64_t tiles, int threads)
{
    double tile_cost = (work->row_cost + 16) * (double)task_rows(work) / (double)tiles;
    int64_t least = (int64_t)(2e5 / tile_cost) + 1;
    int64_t share = tiles / (16 * (int64_t)threads) + 1;
    return share > least ? share : least;
}

static horner_status cpu_run(void *state, const task *work)
{
    const cpu_state *cpu = state;
    const cpu_kernel *kernel = kernels[work->kernel][cpu->set][work->precision];
    double started = clock_seconds();
    cpu_launch launch = {.arguments = task_arguments(work),
                         .inner_tiles = (work->inner_count - 1) / kernel->tile_rows + 1};
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        launch.operands[slot] = work->operands[slot].data;
    int64_t tiles = work->outer_count * launch.inner_tiles;
    int threads = cpu->context->threads;
    parallel_for(threads, tiles, tiles_a_piece(work, tiles, threads), kernel->run_tiles, &launch);
    cpu->context->report.kernel_seconds += clock_seconds() - started;
    return HORNER_OK;
}

const backend_operations cpu_backend = {.open = cpu_open, .close = free, .run = cpu_run};
