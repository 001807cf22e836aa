#include "cli/pipeline/team.h"

#include <horner/context.h>

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_DEVICES = 64
};

static void keep_highest(void *into, const void *other)
{
    if (*(const exit_status *)other > *(exit_status *)into)
        *(exit_status *)into = *(const exit_status *)other;
}

exit_status agree_on(const team *ranks, exit_status status)
{
    exit_status agreed = status;
    if (ranks != NULL)
        ranks->combine(&agreed, sizeof agreed, keep_highest);
    return agreed > status ? agreed : status;
}

/* The number of the GPU whose turn it is, or -1 if there is no choice to make. */
static int take_gpu(int turn)
{
    horner_device devices[MAX_DEVICES] = {{.size = sizeof *devices}};
    horner_context *context = NULL;
    int32_t count = 0;
    if (horner_create(NULL, &context) != HORNER_OK ||
        horner_list_devices(context, devices, MAX_DEVICES, &count) != HORNER_OK)
        count = 0;
    horner_destroy(context);

    int gpus[MAX_DEVICES];
    int gpu_count = 0;
    for (int i = 0; i < count && i < MAX_DEVICES; i++) {
        if (devices[i].is_gpu)
            gpus[gpu_count++] = i;
    }
    return gpu_count > 1 ? gpus[turn % gpu_count] : -1;
}

void share_machine(const team *ranks, running_settings *running, char device[16])
{
    if (ranks == NULL || ranks->local_size == 1)
        return;
    if (running->threads == 0 && getenv("OMP_NUM_THREADS") == NULL) {
        long part = sysconf(_SC_NPROCESSORS_ONLN) / ranks->local_size;
        long allowed = omp_get_num_procs();
        running->threads = part < 1 ? 1 : part;
        if (running->threads > allowed)
            running->threads = allowed;
    }
    if (running->device != NULL || running->backend > HORNER_BACKEND_OPENCL)
        return;
    int gpu = take_gpu(ranks->local_rank);
    if (gpu >= 0) {
        (void)snprintf(device, 16, "%d", gpu);
        running->device = device;
    }
}
