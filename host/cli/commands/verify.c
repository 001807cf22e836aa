#include "cli/frame/command.h"

typedef struct verify_settings {
    bool steps;
} verify_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(verify_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command verify_command = {
    .name = "verify",
    .summary = "check every backend against exact arithmetic",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&running_options, &own_options, NULL},
    .settings_size = sizeof(verify_settings),
    .run = run};
