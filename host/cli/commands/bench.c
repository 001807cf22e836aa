#include "cli/frame/command.h"

typedef struct bench_settings {
    bool steps;
} bench_settings;

static const option_entry entries[] = {
    {"steps", OPTION_FLAG, offsetof(bench_settings, steps), .help = "show the working"}, {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status run(const invocation *call)
{
    return fail("'%s' is not written yet", call->command->name);
}

const command bench_command = {
    .name = "bench",
    .summary = "measure the speed of every backend",
    .usage = "[OPTIONS]",
    .description = "",
    .examples = "",
    .groups = (const option_group *const[]){&running_options, &own_options, NULL},
    .settings_size = sizeof(bench_settings),
    .run = run};
