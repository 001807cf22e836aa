#include "cli/verify/candidates.h"

#include "cli/frame/running.h"

#include <stdio.h>
#include <stdlib.h>

/* The backend is forced, and takes the hard rows too, so that the CPU cannot pass for the device.
 */
static exit_status add_candidate(const running_settings *running, candidate next,
                                 candidate_list *list)
{
    candidate *added = &list->items[list->count++];
    *added = next;
    const char *given = getenv("HORNER_OPENCL");
    char settings[1024];
    (void)snprintf(settings, sizeof settings, "host_rows=0,%s", given != NULL ? given : "");
    horner_context_options options = {
        .size = sizeof options,
        .opencl_settings = settings,
        .backend = next.backend,
        .threads = (int32_t)running->threads,
        .device = next.backend == HORNER_BACKEND_OPENCL ? added->device : NULL,
        .instruction_set = next.backend == HORNER_BACKEND_CPU ? added->name : NULL};
    horner_status status = horner_create(&options, &added->context);
    return check_call(added->context, status);
}

/* As the library reads a name: numbers of more than two digits are parts of names. */
static bool is_wanted(const char *wanted, const horner_device *device, int index)
{
    if (wanted == NULL)
        return true;
    if (strspn(wanted, "0123456789") == strlen(wanted) && strlen(wanted) <= 2)
        return strtol(wanted, NULL, 10) == index;
    return strcasestr(device->name, wanted) != NULL || strcasestr(device->platform, wanted) != NULL;
}

static exit_status add_devices(const running_settings *running, candidate_list *list)
{
    horner_device devices[MAX_CANDIDATE_DEVICES] = {{.size = sizeof *devices}};
    horner_context *context = NULL;
    int32_t count = 0;
    exit_status status = open_context(running, &context);
    if (status == EXIT_DONE)
        status = check_call(context,
                            horner_list_devices(context, devices, MAX_CANDIDATE_DEVICES, &count));
    bool forced = running->backend == HORNER_BACKEND_OPENCL || running->device != NULL;
    if (status == EXIT_DONE && count == 0 && forced)
        status = fail("there is no OpenCL device to check: %s", horner_message(context));
    else if (status == EXIT_DONE && count == 0)
        note("there is no OpenCL device to check: %s", horner_message(context));
    horner_destroy(context);
    for (int i = 0; i < count && i < MAX_CANDIDATE_DEVICES && status == EXIT_DONE; i++) {
        candidate next = {HORNER_BACKEND_OPENCL, .has_f64 = devices[i].has_f64};
        (void)snprintf(next.device, sizeof next.device, "%d", i);
        memcpy(next.name, devices[i].name, sizeof next.name);
        if (is_wanted(running->device, &devices[i], i))
            status = add_candidate(running, next, list);
    }
    if (status == EXIT_DONE && running->device != NULL && list->count == 0)
        return fail("no OpenCL device matches '%s'; see 'horner devices'", running->device);
    return status;
}

exit_status open_candidates(const running_settings *running, candidate_list *list)
{
    horner_backend only = (horner_backend)running->backend;
    if (running->device != NULL)
        return add_devices(running, list);
    bool all = only == HORNER_BACKEND_AUTO;
    exit_status status =
        all || only == HORNER_BACKEND_OPENCL ? add_devices(running, list) : EXIT_DONE;
    for (int i = 0; status == EXIT_DONE && horner_instruction_set(i) != NULL; i++) {
        candidate next = {HORNER_BACKEND_CPU, .has_f64 = true};
        (void)snprintf(next.name, sizeof next.name, "%s", horner_instruction_set(i));
        if (all || only == HORNER_BACKEND_CPU)
            status = add_candidate(running, next, list);
    }
    if (status == EXIT_DONE && (all || only == HORNER_BACKEND_REFERENCE))
        status = add_candidate(
            running, (candidate){HORNER_BACKEND_REFERENCE, .name = "plain C", .has_f64 = true},
            list);
    return status;
}

void close_candidates(candidate_list *list)
{
    for (int i = 0; i < list->count; i++)
        horner_destroy(list->items[i].context);
}
