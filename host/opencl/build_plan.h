/* What a task's program is built from: its kernel's text, the shape of its tile, and the options.
 * Nothing here calls a driver, so it also serves to compile for GPUs that are not present. */
#ifndef HORNER_OPENCL_BUILD_PLAN_H
#define HORNER_OPENCL_BUILD_PLAN_H

#include "opencl/devices.h"

enum {
    /* The two kernels of kernels/opencl/ follow the listed ones. */
    EMPTY_KERNEL = KERNEL_COUNT,
    COPY_ROWS_KERNEL,
    BUILD_OPTIONS_SIZE = 512
};

typedef struct build_plan {
    kernel_id kernel;
    precision precision;
    int64_t fixed_degree; /* 0 if it takes any */
    int64_t lanes, chains;
    int64_t width; /* work-items that share a full tile */
    int64_t group; /* work-items a group; never changes, since PoCL would compile again */
} build_plan;

build_plan plan_build(const device_facts *facts, const tuning *settings, const task *work);

const char *plan_kernel_name(const build_plan *plan);

/* The whole program, which the caller frees; NULL if memory runs out. */
char *plan_source(const build_plan *plan);

void plan_options(const build_plan *plan, const device_facts *facts,
                  char options[BUILD_OPTIONS_SIZE]);

/* ---- source.c ----
 * The text of kernels/, embedded in the library. */

typedef struct embedded_file {
    const char *path; /* as in an #include line: "kernels/..." */
    const char *text;
} embedded_file;

extern const embedded_file embedded_files[]; /* ends with a NULL path */

/* The whole program for one kernel file, with no #include left. The caller frees it; NULL if
 * memory runs out. */
char *program_source(const char *kernel_path);

#endif
