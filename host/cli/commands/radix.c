#include "cli/frame/command.h"

typedef struct radix_settings {
    bool steps;
} radix_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(radix_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command radix_command = {.name = "radix",
                               .summary = "exact conversion between bases",
                               .usage = "[OPTIONS]",
                               .description = "",
                               .examples = "",
                               .groups = (const option_group *const[]){&own_options, NULL},
                               .settings_size = sizeof(radix_settings),
                               .run = run};
