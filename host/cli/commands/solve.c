#include "cli/frame/command.h"

typedef struct solve_settings {
    bool steps;
} solve_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(solve_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command solve_command = {
    .name = "solve",
    .summary = "one x with p(x) = y, by Newton-Horner",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&polynomial_options, &output_options, &dialect_options,
                                            &own_options, NULL},
    .settings_size = sizeof(solve_settings),
    .run = run};
