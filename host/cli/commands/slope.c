#include "cli/frame/command.h"

typedef struct slope_settings {
    bool steps;
} slope_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(slope_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command slope_command = {
    .name = "slope",
    .summary = "divided differences without cancellation",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&polynomial_options, &output_options, &dialect_options,
                                            &own_options, NULL},
    .settings_size = sizeof(slope_settings),
    .run = run};
