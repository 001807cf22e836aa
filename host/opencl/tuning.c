#include "opencl/devices.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct setting {
    const char *key;
    size_t offset;
    int64_t least, most;
    bool power_of_two;
} setting;

static const setting SETTINGS[] = {
    {"staging", offsetof(tuning, staging), 0, 1, false},
    {"lanes", offsetof(tuning, lanes), 1, 16, true},
    {"chains", offsetof(tuning, chains), 1, 32, false},
    {"group", offsetof(tuning, group), 1, 4096, false},
    {"buffer", offsetof(tuning, buffer), 4096, INT64_C(1) << 50, false},
    {"launch_ms", offsetof(tuning, launch_ms), 1, 3600000, false},
    {"align", offsetof(tuning, align), 1, 4096, true},
    {"turn", offsetof(tuning, turn), 0, INT32_MAX, false},
    {"host_rows", offsetof(tuning, host_rows), 0, INT32_MAX, false}};

enum {
    SETTING_COUNT = sizeof SETTINGS / sizeof *SETTINGS
};

static int64_t *field_of(tuning *settings, const setting *which)
{
    return (int64_t *)((char *)settings + which->offset);
}

/* Digits, then perhaps K, M or G for a power of 1024. Anything else gives -1. */
static int64_t read_number(const char *text, size_t length)
{
    static const char suffixes[] = "KMG";
    size_t digits = strspn(text, "0123456789");
    const char *suffix = digits + 1 == length ? strchr(suffixes, text[digits]) : NULL;
    if (digits == 0 || (digits != length && suffix == NULL))
        return -1;
    int64_t number = strtoll(text, NULL, 10);
    int shift = suffix == NULL ? 0 : 10 * (int)(suffix - suffixes + 1);
    return number > INT64_MAX >> shift ? -1 : number << shift;
}

static horner_status read_setting(horner_context *context, const char *text, size_t length,
                                  tuning *settings)
{
    size_t key_length = strcspn(text, "=,");
    for (const setting *which = SETTINGS; which < SETTINGS + SETTING_COUNT; which++) {
        if (strlen(which->key) != key_length || memcmp(which->key, text, key_length) != 0)
            continue;
        int64_t value =
            key_length < length ? read_number(text + key_length + 1, length - key_length - 1) : -1;
        if (value < which->least || value > which->most ||
            (which->power_of_two && (value & (value - 1)) != 0))
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "OpenCL setting '%.*s' (HORNER_OPENCL): %s takes %s from %" PRId64
                        " to %" PRId64,
                        (int)length, text, which->key,
                        which->power_of_two ? "a power of two" : "a whole number", which->least,
                        which->most);
        *field_of(settings, which) = value;
        return HORNER_OK;
    }
    return fail(context, HORNER_ERROR_ARGUMENT,
                "there is no OpenCL setting '%.*s' (HORNER_OPENCL); there are staging, lanes, "
                "chains, group, buffer, launch_ms, align, turn and host_rows",
                (int)key_length, text);
}

horner_status read_tuning(horner_context *context, const char *text, tuning *settings)
{
    for (const setting *which = SETTINGS; which < SETTINGS + SETTING_COUNT; which++)
        *field_of(settings, which) = NOT_SET;
    horner_status status = HORNER_OK;
    while (status == HORNER_OK && text != NULL && *(text += strspn(text, ", ")) != '\0') {
        size_t length = strcspn(text, ",");
        status = read_setting(context, text, length, settings);
        text += length;
    }
    return status;
}

static void set_default(int64_t *field, int64_t value)
{
    if (*field == NOT_SET)
        *field = value;
}

/* Every difference between devices is decided here. */
tuning tuning_for(const device_facts *facts, tuning settings)
{
    /* Mali shares the host's memory, but copies a buffer made on it in both directions. */
    bool is_mali = facts->vendor == VENDOR_ARM || strstr(facts->listed.name, "Mali") != NULL;
    set_default(&settings.staging, !facts->listed.shares_host_memory || is_mali);
    settings.is_group_fixed = settings.group != NOT_SET;
    if (facts->is_cpu && !settings.staging) {
        /* A work-item is a thread's loop over full vectors, with enough chains to hide the
         * latency of FMA. More than ten make the heavier kernels spill AVX2's 16 registers. */
        set_default(&settings.chains, facts->f32_lanes == 8 ? 10 : 12);
        set_default(&settings.group, 1);
    } else {
        /* A GPU hides latency with other work-items; chains only share a coefficient's load. */
        set_default(&settings.lanes, 1);
        set_default(&settings.chains, 4);
        set_default(&settings.group, facts->largest_group < 128 ? facts->largest_group : 128);
    }
    /* Intel's GPUs copy host memory that is not whole pages. */
    set_default(&settings.align, facts->listed.is_gpu && facts->vendor == VENDOR_INTEL ? 4096 : 1);
    set_default(&settings.launch_ms, 100);
    set_default(&settings.host_rows, 256);
    if (settings.buffer == NOT_SET || settings.buffer > facts->listed.max_buffer_bytes)
        settings.buffer = facts->listed.max_buffer_bytes;
    return settings;
}

/* OpenCL does not say how many lanes a compute unit has. NVIDIA's and AMD's have at least 64, and
 * Intel's, which are smaller, 8. Half of the peak is taken to be within reach. */
double described_f32_rate(const device_facts *facts)
{
    const double emulation_slowdown = 32;
    bool has_large_units = facts->vendor == VENDOR_NVIDIA || facts->vendor == VENDOR_AMD;
    double lanes = !facts->listed.is_gpu ? facts->f32_lanes : has_large_units ? 64 : 8;
    double rate = 0.5 * facts->listed.compute_units * lanes * 1e6 * facts->megahertz;
    bool has_fma = (facts->f32_arithmetic & (CL_FP_FMA | CL_FP_SOFT_FLOAT)) == CL_FP_FMA;
    return has_fma ? rate : rate / emulation_slowdown;
}

int64_t tuning_lanes(const tuning *settings, const device_facts *facts, precision of)
{
    if (settings->lanes != NOT_SET)
        return settings->lanes;
    int64_t lanes = 16;
    while (lanes > 1 && lanes * real_size(of) > 4 * (int64_t)facts->f32_lanes)
        lanes /= 2;
    return lanes;
}
