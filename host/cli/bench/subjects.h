/* What is measured: each OpenCL device, `cpu` and `reference`, or those that the options name. */
#ifndef HORNER_CLI_BENCH_SUBJECTS_H
#define HORNER_CLI_BENCH_SUBJECTS_H

#include "cli/frame/command.h"

#include <horner/arrays.h>

enum {
    MAX_BENCH_DEVICES = 32,
    MAX_SUBJECTS = MAX_BENCH_DEVICES + 2
};

typedef struct subject {
    horner_backend backend;
    int device;           /* its number, for `opencl` */
    horner_device facts;  /* likewise; otherwise only the name is set */
    horner_type types[2]; /* the precisions that are wanted and that it has */
    int type_count;
    int threads;    /* of the host */
    char label[24]; /* "opencl 0", "cpu" */
} subject;

typedef struct subject_list {
    subject items[MAX_SUBJECTS];
    int count;
    double discovery_seconds; /* loading the OpenCL drivers; 0 if they were not needed */
} subject_list;

/* At least one, or else an error. Notes say what is left out, and why. */
exit_status choose_subjects(const invocation *call, bool devices_only, subject_list *subjects);

/* The context that is timed. NULL `opencl_settings` takes HORNER_OPENCL. */
exit_status open_subject(const subject *what, const char *opencl_settings,
                         horner_context **context);

/* The context that says what is right: `reference` or, for `reference` itself, `cpu`. */
exit_status open_judge(const subject *what, horner_context **context);

/* "opencl 0: NAME, a GPU with 80 compute units", "cpu: avx2, 2 threads". */
void describe_subject(const subject *what, char *text, size_t size);

static inline const char *precision_name(horner_type type)
{
    return type == HORNER_F32 ? "f32" : "f64";
}

#endif
