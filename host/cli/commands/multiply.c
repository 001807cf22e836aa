#include "cli/frame/command.h"

typedef struct multiply_settings {
    bool steps;
} multiply_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(multiply_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command multiply_command = {.name = "multiply",
                                  .summary = "multiplication by a constant with shifts and adds",
                                  .usage = "[OPTIONS]",
                                  .description = "",
                                  .examples = "",
                                  .groups = (const option_group *const[]){&own_options, NULL},
                                  .settings_size = sizeof(multiply_settings),
                                  .run = run};
