#include "cli/commands/eval.h"

exit_status run_exact_eval(const invocation *call, const eval_settings *settings)
{
    return fail("%s --%s is not written yet", call->command->name,
                settings->exact ? "exact" : "steps");
}
