#include "cli/frame/command.h"

typedef struct plot_settings {
    bool steps;
} plot_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(plot_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command plot_command = {
    .name = "plot",
    .summary = "draw a polynomial, its roots or Newton's basins",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&polynomial_options, &output_options, &dialect_options,
                                            &running_options, &own_options, NULL},
    .settings_size = sizeof(plot_settings),
    .run = run};
