#include "opencl/session.h"

#include <stdlib.h>
#include <string.h>

/* The build log from its first error on; the caller frees *log. */
static const char *first_error(const session *self, cl_program built, char **log)
{
    static const char none[] = "its compiler names no error; can the driver's cache be written?";
    size_t size = 0;
    cl_device_id id = self->facts.id;
    if (cl.GetProgramBuildInfo(built, id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size) != CL_SUCCESS)
        return none;
    *log = calloc(size + 1, 1);
    if (*log == NULL ||
        cl.GetProgramBuildInfo(built, id, CL_PROGRAM_BUILD_LOG, size, *log, NULL) != CL_SUCCESS)
        return none;
    const char *error = strcasestr(*log, "error");
    if (error == NULL)
        return none;
    while (error > *log && error[-1] != '\n')
        error--;
    return error;
}

static horner_status fail_build(session *self, const build_plan *plan, cl_program failed)
{
    char *log = NULL;
    const char *error = first_error(self, failed, &log);
    fail(self->context, HORNER_ERROR_DEVICE, "%s could not build the kernel %s: %.*s",
         self->facts.listed.name, plan_kernel_name(plan), (int)strcspn(error, "\n"), error);
    free(log);
    return HORNER_ERROR_DEVICE;
}

/* Sets *built only on success. */
static horner_status compile(session *self, const build_plan *plan, const char *options,
                             cl_program *built)
{
    char *text = plan_source(plan);
    if (text == NULL)
        return fail_memory(self->context);
    cl_int code;
    const char *source = text;
    cl_program made = cl.CreateProgramWithSource(self->device_context, 1, &source, NULL, &code);
    free(text);
    if (code == CL_SUCCESS)
        code = cl.BuildProgram(made, 1, &self->facts.id, options, NULL, NULL);
    horner_status status = code == CL_BUILD_PROGRAM_FAILURE
                               ? fail_build(self, plan, made)
                               : session_check(self, code, "building a kernel");
    if (status == HORNER_OK)
        *built = made;
    else if (made != NULL)
        (void)cl.ReleaseProgram(made);
    return status;
}

/* Sessions share a program. Each has a kernel object of its own, which holds its arguments. */
static horner_status create_entry(session *self, program *target)
{
    char options[BUILD_OPTIONS_SIZE];
    plan_options(&target->plan, &self->facts, options);
    cl_program *built = lock_program(self->shared, target->plan.kernel, options);
    if (built == NULL)
        return fail_memory(self->context);
    horner_status status =
        *built == NULL ? compile(self, &target->plan, options, built) : HORNER_OK;
    if (status == HORNER_OK) {
        cl_int code;
        target->entry = cl.CreateKernel(*built, "horner_entry", &code);
        status = session_check(self, code, "building a kernel");
    }
    unlock_program(built);
    return status;
}

/* A kernel that needs many registers allows smaller groups than its device does. */
static horner_status fit_group(session *self, program *target)
{
    size_t allowed = 0;
    cl_int code = cl.GetKernelWorkGroupInfo(
        target->entry, self->facts.id, CL_KERNEL_WORK_GROUP_SIZE, sizeof allowed, &allowed, NULL);
    int64_t largest = self->facts.largest_group;
    if (allowed > 0 && (int64_t)allowed < largest)
        largest = (int64_t)allowed;
    if (code != CL_SUCCESS || target->plan.group <= largest)
        return session_check(self, code, "building a kernel");
    if (self->settings.is_group_fixed)
        return fail(self->context, HORNER_ERROR_UNAVAILABLE,
                    "%s cannot run the kernel %s with group=%d (HORNER_OPENCL); the most is %d",
                    self->facts.listed.name, plan_kernel_name(&target->plan),
                    (int)target->plan.group, (int)largest);
    target->plan.group = largest;
    return HORNER_OK;
}

static void release_program(program *target)
{
    if (target->entry != NULL)
        (void)cl.ReleaseKernel(target->entry);
    free(target);
}

static horner_status add_program(session *self, const build_plan *plan)
{
    program *target = malloc(sizeof *target);
    if (target == NULL)
        return fail_memory(self->context);
    *target = (program){.plan = *plan, .operations = first_launch_operations(self)};
    horner_status status = create_entry(self, target);
    if (status == HORNER_OK)
        status = fit_group(self, target);
    if (status == HORNER_OK)
        status = probe_program(self, target);
    if (status != HORNER_OK) {
        release_program(target);
        return status;
    }
    target->next = self->programs;
    self->current = self->programs = target;
    return HORNER_OK;
}

horner_status prepare_program(session *self, const task *work)
{
    if (work->precision == PRECISION_F64 && !self->facts.listed.has_f64)
        return fail(self->context, HORNER_ERROR_UNAVAILABLE,
                    "%s has no f64; use f32, another device or the cpu backend",
                    self->facts.listed.name);
    build_plan plan = plan_build(&self->facts, &self->settings, work);
    for (program *known = self->programs; known != NULL; known = known->next) {
        if (known->plan.kernel == plan.kernel && known->plan.precision == plan.precision &&
            known->plan.fixed_degree == plan.fixed_degree) {
            self->current = known;
            return HORNER_OK;
        }
    }
    return add_program(self, &plan);
}

horner_status try_compiler(session *self)
{
    const task nothing = {.kernel = (kernel_id)EMPTY_KERNEL,
                          .precision = self->facts.listed.has_f64 ? PRECISION_F64 : PRECISION_F32};
    horner_status status = prepare_program(self, &nothing);
    release_programs(self);
    return status;
}

void release_programs(session *self)
{
    while (self->programs != NULL) {
        program *target = self->programs;
        self->programs = target->next;
        release_program(target);
    }
    self->current = NULL;
}
