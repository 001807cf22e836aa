#include "opencl/build_plan.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* The most work-items that any GPU runs in step, as a warp or wavefront. */
    WIDEST_TILE = 64
};

typedef struct kernel_entry {
    const char *name, *path, *parameters;
    int weight;
} kernel_entry;

static const kernel_entry KERNELS[] = {
#define KERNEL(name, file, weight, parameters, reference)                                          \
    {#name, "kernels/" file, parameters, weight},
#include "kernels/list.h"
#undef KERNEL
    [EMPTY_KERNEL] = {"empty", "kernels/opencl/empty.h", "", 1},
    [COPY_ROWS_KERNEL] = {"copy_rows", "kernels/opencl/copy_rows.h", "", INT_MAX}};

/* The value of one of the kernel's parameters, or `otherwise`. `key` ends with its equals sign. */
static int64_t parameter(const kernel_entry *kernel, const char *key, int64_t otherwise)
{
    const char *found = strstr(kernel->parameters, key);
    return found != NULL ? strtol(found + strlen(key), NULL, 10) : otherwise;
}

build_plan plan_build(const device_facts *facts, const tuning *settings, const task *work)
{
    const kernel_entry *kernel = &KERNELS[work->kernel];
    build_plan plan = {.kernel = work->kernel,
                       .precision = work->precision,
                       .lanes = tuning_lanes(settings, facts, work->precision),
                       .chains = settings->chains / kernel->weight,
                       .width = settings->group < WIDEST_TILE ? settings->group : WIDEST_TILE,
                       .group = settings->group};
    if (plan.lanes == 1) {
        int64_t most_chains = parameter(kernel, "MOST_GPU_CHAINS=", plan.chains);
        plan.chains = plan.chains < most_chains ? plan.chains : most_chains;
        if (work->degree <= parameter(kernel, "MOST_FIXED_DEGREE=", 0))
            plan.fixed_degree = work->degree;
    }
    plan.chains = plan.chains > 1 ? plan.chains : 1;
    return plan;
}

const char *plan_kernel_name(const build_plan *plan)
{
    return KERNELS[plan->kernel].name;
}

char *plan_source(const build_plan *plan)
{
    return program_source(KERNELS[plan->kernel].path);
}

/* Without -w, some compilers count their warnings on the user's stderr. */
void plan_options(const build_plan *plan, const device_facts *facts,
                  char options[BUILD_OPTIONS_SIZE])
{
    bool exact_division = plan->precision == PRECISION_F32 &&
                          (facts->f32_arithmetic & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    char degree[64] = "";
    if (plan->fixed_degree != 0)
        (void)snprintf(degree, sizeof degree, " -DFIXED_DEGREE=%d", (int)plan->fixed_degree);
    int written = snprintf(options, BUILD_OPTIONS_SIZE,
                           "-cl-std=CL1.2 -w -DPRECISION=%d -DLANES=%d -DCHAINS=%d -DCHAIN_STEP=%d "
                           "-DONE_TILE_AN_ITEM=%d -DWATCHES_LOOPS=%d%s%s",
                           8 * (int)real_size(plan->precision), (int)plan->lanes, (int)plan->chains,
                           (int)(plan->width * plan->lanes), !facts->is_cpu, facts->limits_loops,
                           degree, exact_division ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
    for (const char *next = KERNELS[plan->kernel].parameters;
         *next != '\0' && written < BUILD_OPTIONS_SIZE;) {
        int length = (int)strcspn(next, " ");
        written += snprintf(options + written, (size_t)(BUILD_OPTIONS_SIZE - written), " -D%.*s",
                            length, next);
        next += length + (next[length] == ' ');
    }
}
