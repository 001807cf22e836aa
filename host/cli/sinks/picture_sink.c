#include "cli/sinks/sink.h"

exit_status open_picture_sink(const operation *task, inputs *given, sink **opened)
{
    (void)task;
    (void)opened;
    return fail("%s: heat maps are not written yet", given->call->output.path);
}
