/* How a device is driven: the user's settings, and defaults from what the device is. */
#ifndef HORNER_OPENCL_TUNING_H
#define HORNER_OPENCL_TUNING_H

#include "common/task.h"
#include "opencl/devices.h"

enum {
    NOT_SET = -1,
    /* A GPU's compute unit hides latency by switching between this many groups. */
    GROUPS_A_UNIT = 4
};

/* The numbers are the keys of horner_context_options.opencl_settings; see docs/devices.md. */
typedef struct tuning {
    int64_t staging; /* 1 to copy operands to the device; 0 to use them where they lie */
    int64_t lanes;   /* for both precisions; NOT_SET for one native vector */
    int64_t chains;
    int64_t group;
    int64_t buffer; /* the largest, in bytes */
    int64_t launch_ms;
    int64_t align;       /* of host memory that is used where it lies */
    int64_t turn;        /* see take_turn in ranking.h */
    int64_t host_rows;   /* as in backend_traits */
    bool is_group_fixed; /* by the user, so that it may not shrink to suit a kernel */
} tuning;

/* Reads "key=value,...", or NULL. Keys that are absent become NOT_SET. */
horner_status read_tuning(horner_context *context, const char *text, tuning *settings);

/* Fills in what is not set, and holds `buffer` to the device's limit. */
tuning tuning_for(const device_facts *facts, tuning settings);

/* A cautious figure for the f32 operations a second, from the description alone. */
double described_f32_rate(const device_facts *facts);

int64_t tuning_lanes(const tuning *settings, const device_facts *facts, precision of);

#endif
