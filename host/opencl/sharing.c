#include "opencl/session.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct shared_program {
    cl_program built; /* first, so that its address is the struct's */
    pthread_mutex_t building;
    struct shared_program *next;
    kernel_id kernel;
    char options[BUILD_OPTIONS_SIZE];
} shared_program;

struct shared_device {
    shared_device *next;
    cl_device_id id;
    cl_context handle;
    bool is_callers, is_retired;
    int64_t sessions;
    shared_program *programs;
};

/* Guards every list. It is not held during a build, so different programs build side by side. */
static pthread_mutex_t lists = PTHREAD_MUTEX_INITIALIZER;
static shared_device *devices;

static bool is_joinable(const shared_device *device, cl_device_id id, cl_context callers)
{
    return device->id == id && !device->is_retired &&
           (callers != NULL ? device->handle == callers : !device->is_callers);
}

static shared_device *add_device(const device_facts *facts, cl_context callers, cl_int *code)
{
    const cl_context_properties properties[] = {CL_CONTEXT_PLATFORM,
                                                (cl_context_properties)facts->platform, 0};
    shared_device *device = malloc(sizeof *device);
    *code = CL_OUT_OF_HOST_MEMORY;
    if (device == NULL)
        return NULL;
    *device = (shared_device){devices, facts->id, callers, .is_callers = callers != NULL};
    if (callers != NULL)
        *code = cl.RetainContext(callers);
    else
        device->handle = cl.CreateContext(properties, 1, &facts->id, NULL, NULL, code);
    if (*code == CL_SUCCESS)
        return devices = device;
    free(device);
    return NULL;
}

cl_int join_device(const device_facts *facts, cl_context *handle, shared_device **joined)
{
    cl_int code = CL_SUCCESS;
    pthread_mutex_lock(&lists);
    shared_device *device = devices;
    while (device != NULL && !is_joinable(device, facts->id, *handle))
        device = device->next;
    if (device == NULL)
        device = add_device(facts, *handle, &code);
    if (device != NULL) {
        device->sessions++;
        *handle = device->handle;
    }
    pthread_mutex_unlock(&lists);
    *joined = device;
    return code;
}

static void free_device(shared_device *device)
{
    while (device->programs != NULL) {
        shared_program *first = device->programs;
        device->programs = first->next;
        if (first->built != NULL)
            (void)cl.ReleaseProgram(first->built);
        pthread_mutex_destroy(&first->building);
        free(first);
    }
    (void)cl.ReleaseContext(device->handle);
    free(device);
}

void leave_device(shared_device *device)
{
    pthread_mutex_lock(&lists);
    bool is_last = --device->sessions == 0;
    if (is_last) {
        shared_device **link = &devices;
        while (*link != device)
            link = &(*link)->next;
        *link = device->next;
    }
    pthread_mutex_unlock(&lists);
    if (is_last)
        free_device(device);
}

void retire_device(shared_device *device)
{
    pthread_mutex_lock(&lists);
    device->is_retired = true;
    pthread_mutex_unlock(&lists);
}

cl_program *lock_program(shared_device *device, kernel_id kernel,
                         const char options[BUILD_OPTIONS_SIZE])
{
    pthread_mutex_lock(&lists);
    shared_program *found = device->programs;
    while (found != NULL && (found->kernel != kernel || strcmp(found->options, options) != 0))
        found = found->next;
    if (found == NULL && (found = malloc(sizeof *found)) != NULL) {
        *found = (shared_program){.next = device->programs, .kernel = kernel};
        pthread_mutex_init(&found->building, NULL);
        (void)snprintf(found->options, sizeof found->options, "%s", options);
        device->programs = found;
    }
    pthread_mutex_unlock(&lists);
    if (found == NULL)
        return NULL;
    pthread_mutex_lock(&found->building);
    return &found->built;
}

void unlock_program(cl_program *place)
{
    pthread_mutex_unlock(&((shared_program *)place)->building);
}
