#include "opencl/program.h"

#include "opencl/launch.h"
#include "opencl/probe.h"
#include "opencl/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* The widest bundle of work-items that any GPU runs in step. */
    WIDEST_TILE = 64
};

typedef struct kernel_entry {
    const char *name, *path;
    int weight, variant;
} kernel_entry;

static const kernel_entry KERNELS[KERNEL_COUNT] = {
#define KERNEL(name, file, weight, variant, reference) {#name, "kernels/" file, weight, variant},
#include "kernels/list.h"
#undef KERNEL
};

/* The build log from its first error on; the caller frees *log. */
static const char *first_complaint(const session *self, cl_program built, char **log)
{
    static const char none[] = "its compiler names no error; can the driver's cache be written?";
    size_t size = 0;
    cl_device_id id = self->facts.id;
    if (clGetProgramBuildInfo(built, id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size) != CL_SUCCESS)
        return none;
    *log = calloc(size + 1, 1);
    if (*log == NULL ||
        clGetProgramBuildInfo(built, id, CL_PROGRAM_BUILD_LOG, size, *log, NULL) != CL_SUCCESS)
        return none;
    const char *complaint = strcasestr(*log, "error");
    if (complaint == NULL)
        return none;
    while (complaint > *log && complaint[-1] != '\n')
        complaint--;
    return complaint;
}

static horner_status fail_build(session *self, const kernel_entry *kernel, cl_program built)
{
    char *log = NULL;
    const char *complaint = first_complaint(self, built, &log);
    fail(self->context, HORNER_ERROR_DEVICE, "%s could not build the kernel %s: %.*s",
         self->facts.listed.name, kernel->name, (int)strcspn(complaint, "\n"), complaint);
    free(log);
    return HORNER_ERROR_DEVICE;
}

static horner_status compile(session *self, const kernel_entry *kernel, precision of,
                             program *target)
{
    char *text = program_source(kernel->path);
    if (text == NULL)
        return fail_memory(self->context);
    cl_int code;
    const char *source = text;
    target->built = clCreateProgramWithSource(self->device_context, 1, &source, NULL, &code);
    free(text);

    /* Without -w, some compilers count their warnings on the user's stderr. */
    bool exact_division = (self->facts.f32_arithmetic & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    char options[256];
    (void)snprintf(options, sizeof options,
                   "-cl-std=CL1.2 -w -DPRECISION=%d -DLANES=%d -DCHAINS=%d -DCHAIN_STEP=%d "
                   "-DVARIANT=%d -DWATCHES_LOOPS=%d%s",
                   8 * (int)real_size(of), (int)target->lanes, (int)target->chains,
                   (int)(target->width * target->lanes), kernel->variant, self->facts.limits_loops,
                   of == PRECISION_F32 && exact_division ? " -cl-fp32-correctly-rounded-divide-sqrt"
                                                         : "");
    if (code == CL_SUCCESS)
        code = clBuildProgram(target->built, 1, &self->facts.id, options, NULL, NULL);
    if (code == CL_BUILD_PROGRAM_FAILURE)
        return fail_build(self, kernel, target->built);
    if (code == CL_SUCCESS)
        target->entry = clCreateKernel(target->built, "horner_entry", &code);
    return session_check(self, code, "building a kernel");
}

/* A kernel that needs many registers allows smaller groups than its device does. */
static horner_status fit_group(session *self, const kernel_entry *kernel, program *target)
{
    size_t allowed = 0;
    cl_int code = clGetKernelWorkGroupInfo(target->entry, self->facts.id, CL_KERNEL_WORK_GROUP_SIZE,
                                           sizeof allowed, &allowed, NULL);
    int64_t largest = self->facts.largest_group;
    if (allowed > 0 && (int64_t)allowed < largest)
        largest = (int64_t)allowed;
    if (code != CL_SUCCESS || target->group <= largest)
        return session_check(self, code, "building a kernel");
    if (self->settings.is_group_fixed)
        return fail(self->context, HORNER_ERROR_UNAVAILABLE,
                    "%s cannot run the kernel %s with group=%d (HORNER_OPENCL); the most is %d",
                    self->facts.listed.name, kernel->name, (int)target->group, (int)largest);
    target->group = largest;
    return HORNER_OK;
}

static void release_program(program *target)
{
    if (target->entry != NULL)
        (void)clReleaseKernel(target->entry);
    if (target->built != NULL)
        (void)clReleaseProgram(target->built);
    *target = (program){0};
}

horner_status prepare_program(session *self, kernel_id kernel, precision of)
{
    program *target = &self->programs[kernel][of];
    if (target->entry != NULL)
        return HORNER_OK;
    if (of == PRECISION_F64 && !self->facts.listed.has_f64)
        return fail(self->context, HORNER_ERROR_UNAVAILABLE,
                    "%s has no f64; use f32, another device or the cpu backend",
                    self->facts.listed.name);
    const tuning *settings = &self->settings;
    int64_t chains = settings->chains / KERNELS[kernel].weight;
    *target = (program){.lanes = tuning_lanes(settings, &self->facts, of),
                        .chains = chains > 1 ? chains : 1,
                        .width = settings->group < WIDEST_TILE ? settings->group : WIDEST_TILE,
                        .group = settings->group,
                        .operations = first_launch_operations(self)};
    horner_status status = compile(self, &KERNELS[kernel], of, target);
    if (status == HORNER_OK)
        status = fit_group(self, &KERNELS[kernel], target);
    if (status == HORNER_OK)
        status = probe_program(self, target, of);
    if (status != HORNER_OK)
        release_program(target);
    return status;
}

void release_programs(session *self)
{
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++)
        for (int of = 0; of < 2; of++)
            release_program(&self->programs[kernel][of]);
}
