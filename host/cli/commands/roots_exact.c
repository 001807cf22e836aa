#include "cli/commands/roots.h"

exit_status run_exact_roots(const invocation *call, const roots_settings *settings,
                            const horner_roots_options *options)
{
    (void)options;
    return fail("%s --%s is not written yet", call->command->name,
                settings->exact ? "exact" : "steps");
}
