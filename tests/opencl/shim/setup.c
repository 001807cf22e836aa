/* Contexts and programs. Tests start thousands of sessions, so all of them secretly share
 * one context, in which each program is built once. */
#include "opencl/shim/wrapping.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PROGRAMS = 128
};

static cl_context shared_context;
static struct {
    uint64_t key; /* of the source and the options */
    cl_program program;
} built[MOST_PROGRAMS];
static int built_count;
/* The library creates and builds one program at a time. */
static uint64_t latest_source;
/* Each program that the library holds, and the built one that stands in for it. */
static struct alias {
    cl_program held, built;
} aliases[MOST_PROGRAMS];

static struct alias *find_alias(cl_program held)
{
    for (int i = 0; i < MOST_PROGRAMS; i++)
        if (aliases[i].held == held)
            return &aliases[i];
    abort();
}

/* FNV-1a. */
static uint64_t hash_text(uint64_t hash, const char *text)
{
    for (; *text != '\0'; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U;
    return hash;
}

WRAP(cl_context, clCreateContext, const cl_context_properties *properties, cl_uint count,
     const cl_device_id *devices,
     void(CL_CALLBACK *notify)(const char *, const void *, size_t, void *), void *user,
     cl_int *code)
{
    (void)properties, (void)count;
    shim_seen.started = (const shim_device *)devices[0];
    cl_device_id device = driver_device();
    *code = next_fault("clCreateContext");
    if (*code == CL_SUCCESS && shared_context == NULL)
        shared_context = DRIVER(clCreateContext)(NULL, 1, &device, notify, user, code);
    return *code != CL_SUCCESS ? NULL : note_made(shared_context);
}

WRAP(cl_int, clRetainContext, cl_context context)
{
    cl_int code = next_fault("clRetainContext");
    if (code == CL_SUCCESS)
        note_made(context);
    return code;
}

WRAP(cl_int, clReleaseContext, cl_context context)
{
    shim_seen.live_objects--;
    return context == shared_context ? CL_SUCCESS : CL_INVALID_CONTEXT;
}

WRAP(cl_program, clCreateProgramWithSource, cl_context context, cl_uint count, const char **texts,
     const size_t *lengths, cl_int *code)
{
    *code = next_fault("clCreateProgramWithSource");
    if (*code != CL_SUCCESS)
        return NULL;
    static const char off[] = "#pragma OPENCL FP_CONTRACT OFF";
    const char *pragma = shim_order.contracts ? strstr(texts[0], off) : NULL;
    char *changed = NULL;
    if (pragma != NULL && asprintf(&changed, "%.*s#pragma clang fp contract(fast)%s",
                                   (int)(pragma - texts[0]), texts[0], pragma + strlen(off)) < 0)
        abort();
    const char *text = changed != NULL ? changed : texts[0];
    latest_source = hash_text(0xcbf29ce484222325U, text);
    cl_program made = DRIVER(clCreateProgramWithSource)(context, count, &text, lengths, code);
    free(changed);
    find_alias(NULL)->held = made;
    return note_made(made);
}

WRAP(cl_int, clBuildProgram, cl_program program, cl_uint count, const cl_device_id *devices,
     const char *given, void(CL_CALLBACK *notify)(cl_program, void *), void *user)
{
    cl_int code = next_fault("clBuildProgram");
    if (code != CL_SUCCESS)
        return code;
    if (((const shim_device *)devices[0])->cannot_build)
        return CL_BUILD_PROGRAM_FAILURE;
    shim_seen.builds++;
    shim_seen.seconds += shim_order.build_seconds;
    cl_device_id device = driver_device();
    char options[1024];
    (void)snprintf(options, sizeof options, "%s %s", given,
                   shim_order.build_options == NULL ? "" : shim_order.build_options);
    uint64_t key = hash_text(latest_source, options);
    int known = 0;
    while (known < built_count && built[known].key != key)
        known++;
    if (known == MOST_PROGRAMS)
        abort();
    if (known == built_count) {
        code = DRIVER(clBuildProgram)(program, count, &device, options, notify, user);
        if (code != CL_SUCCESS)
            return code;
        (void)DRIVER(clRetainProgram)(program);
        built[built_count].key = key;
        built[built_count++].program = program;
    }
    find_alias(program)->built = built[known].program;
    return CL_SUCCESS;
}

WRAP(cl_int, clGetProgramBuildInfo, cl_program program, cl_device_id device,
     cl_program_build_info question, size_t room, void *answer, size_t *size)
{
    (void)device;
    cl_int code = next_fault("clGetProgramBuildInfo");
    return code != CL_SUCCESS ? code
                              : DRIVER(clGetProgramBuildInfo)(program, driver_device(), question,
                                                              room, answer, size);
}

WRAP(cl_int, clReleaseProgram, cl_program program)
{
    shim_seen.live_objects--;
    find_alias(program)->held = NULL;
    return DRIVER(clReleaseProgram)(program);
}

WRAP(cl_kernel, clCreateKernel, cl_program program, const char *name, cl_int *code)
{
    *code = next_fault("clCreateKernel");
    return *code != CL_SUCCESS
               ? NULL
               : note_made(DRIVER(clCreateKernel)(find_alias(program)->built, name, code));
}

WRAP(cl_int, clGetKernelWorkGroupInfo, cl_kernel kernel, cl_device_id device,
     cl_kernel_work_group_info question, size_t room, void *answer, size_t *size)
{
    (void)device;
    cl_int code = next_fault("clGetKernelWorkGroupInfo");
    return code != CL_SUCCESS ? code
                              : DRIVER(clGetKernelWorkGroupInfo)(kernel, driver_device(), question,
                                                                 room, answer, size);
}

WRAP(cl_int, clReleaseKernel, cl_kernel kernel)
{
    shim_seen.live_objects--;
    return DRIVER(clReleaseKernel)(kernel);
}
