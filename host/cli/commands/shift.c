#include "cli/frame/command.h"

typedef struct shift_settings {
    bool steps;
} shift_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(shift_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command shift_command = {
    .name = "shift",
    .summary = "the coefficients of p(x + D)",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&polynomial_options, &output_options, &dialect_options,
                                            &own_options, NULL},
    .settings_size = sizeof(shift_settings),
    .run = run};
