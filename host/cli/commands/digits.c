#include "cli/frame/command.h"

typedef struct digits_settings {
    bool steps;
} digits_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(digits_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command digits_command = {
    .name = "digits",
    .summary = "exact real roots, digit by digit",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&polynomial_options, &output_options, &dialect_options,
                                            &own_options, NULL},
    .settings_size = sizeof(digits_settings),
    .run = run};
