#include "opencl/devices.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_named(const device_facts *facts, int number, const char *wanted)
{
    if (wanted == NULL)
        return true;
    /* Longer numbers are parts of names, as in "4090". */
    if (strspn(wanted, "0123456789") == strlen(wanted) && strlen(wanted) <= 2)
        return strtol(wanted, NULL, 10) == number;
    return strcasestr(facts->listed.name, wanted) != NULL ||
           strcasestr(facts->listed.platform, wanted) != NULL ||
           strcasestr(facts->vendor_name, wanted) != NULL;
}

/* In order of weight: it works, is a GPU, has f64, has memory of its own. */
static int rank_of(const device_facts *facts)
{
    const horner_device *listed = &facts->listed;
    return 8 * (facts->defect == NULL) + 4 * listed->is_gpu + 2 * listed->has_f64 +
           (listed->is_gpu && !listed->shares_host_memory);
}

static bool is_better(const device_facts *a, const device_facts *b)
{
    return rank_of(a) != rank_of(b) ? rank_of(a) > rank_of(b)
                                    : a->listed.compute_units > b->listed.compute_units;
}

horner_status select_devices(horner_context *context, const char *wanted, device_list *list)
{
    int found = list->count;
    list->count = 0;
    for (int number = 0; number < found; number++) {
        device_facts facts = list->devices[number];
        if (!is_named(&facts, number, wanted))
            continue;
        int at = list->count++;
        for (; at > 0 && is_better(&facts, &list->devices[at - 1]); at--)
            list->devices[at] = list->devices[at - 1];
        list->devices[at] = facts;
    }
    if (list->count > 0)
        return HORNER_OK;
    char names[MESSAGE_SIZE] = "";
    for (int number = 0; number < found; number++) {
        size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%d (%s)", number > 0 ? ", " : "",
                       number, list->devices[number].listed.name);
    }
    return fail(context, HORNER_ERROR_UNAVAILABLE, "there is no OpenCL device '%s'; there %s %s",
                wanted, found == 1 ? "is only" : "are", names);
}

void prefer_gpus(device_list *list)
{
    int gpus = 0;
    for (int i = 0; i < list->count; i++)
        if (list->devices[i].listed.is_gpu)
            list->devices[gpus++] = list->devices[i];
    if (gpus > 0)
        list->count = gpus;
}

void leave_f64_candidates(device_list *list, bool every_gpu)
{
    int found = list->count;
    list->count = 0;
    for (int i = 0; i < found; i++) {
        const device_facts *facts = &list->devices[i];
        bool is_left = facts->listed.has_f64 && facts->defect == NULL &&
                       (list->count == 0 || (every_gpu && facts->listed.is_gpu));
        for (int j = 0; j < list->count; j++)
            is_left &= strcmp(list->devices[j].listed.name, facts->listed.name) != 0;
        if (is_left)
            list->devices[list->count++] = *facts;
    }
}

/* Two drivers may list one card, and OpenCL 1.2 gives no address by which to tell. So each vendor's
 * cards are taken from one platform only: that of its best. */
static bool is_dealt_out(const device_list *list, int index)
{
    const device_facts *facts = &list->devices[index];
    const device_facts *best_of_vendor = list->devices;
    while (best_of_vendor->vendor != facts->vendor)
        best_of_vendor++;
    return facts->listed.is_gpu && rank_of(facts) == rank_of(list->devices) &&
           facts->platform == best_of_vendor->platform;
}

void take_turn(device_list *list, int64_t turn)
{
    int64_t count = 0;
    for (int i = 0; i < list->count; i++)
        count += is_dealt_out(list, i);
    int64_t ahead = count > 0 ? turn % count : 0;
    int index = 0;
    while (ahead > 0)
        ahead -= is_dealt_out(list, ++index);
    device_facts taken = list->devices[index];
    memmove(list->devices + 1, list->devices, (size_t)index * sizeof taken);
    list->devices[0] = taken;
}
