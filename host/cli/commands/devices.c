#include "cli/frame/command.h"

typedef struct devices_settings {
    bool steps;
} devices_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(devices_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command devices_command = {.name = "devices",
                                 .summary = "list the backends and OpenCL devices",
                                 .usage = "[OPTIONS]",
                                 .description = "",
                                 .examples = "",
                                 .groups = (const option_group *const[]){&own_options, NULL},
                                 .settings_size = sizeof(devices_settings),
                                 .run = run};
