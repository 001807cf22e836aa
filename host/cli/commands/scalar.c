#include "cli/commands/scalar.h"

#include "cli/frame/running.h"

exit_status read_scalar(const invocation *call, const char *name, const real_option *option,
                        scalar *number)
{
    io_error error;
    number->type = real_type(&call->running);
    if (!io_parse_number(io_text_of(option->text), number->type, &number->value, &error))
        return fail_usage("--%s: %s", name, error.message);
    return EXIT_DONE;
}
