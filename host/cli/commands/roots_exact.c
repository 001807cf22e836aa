/* horner roots --exact: the numbers are read as text, and only the roots are rounded. */
#include "cli/commands/roots_settings.h"

#include "cli/commands/pick.h"
#include "cli/frame/running.h"
#include "cli/inputs/texts.h"
#include "cli/pipeline/root_sets.h"
#include "cli/run/run.h"

#include <stdlib.h>

typedef struct exact_request {
    horner_roots_options rounded; /* first, where the ordinary lay_out looks for it */
    horner_exact_roots_options typed;
} exact_request;

static horner_status compute(const operation *self, horner_context *context, const batch *cut,
                             results *found)
{
    horner_exact_roots_options options = ((const exact_request *)self->options)->typed;
    options.pairing = cut->pairing;
    horner_root_sets sets = root_sets_of(found);
    exact_batch texts;
    horner_status status = HORNER_ERROR_MEMORY;
    if (describe_exact_batch(cut, &texts))
        status = horner_exact_roots(context, &texts.polynomials,
                                    cut->has_no_targets ? NULL : &texts.points, &options, &sets);
    free_exact_batch(&texts);
    return status;
}

exit_status run_exact_roots(const invocation *call, operation task)
{
    exit_status status =
        check_exact_options(call, "steps method accuracy resume condition piecewise", "--exact");
    if (status != EXIT_DONE)
        return status;
    const roots_settings *settings = call->settings;
    const horner_roots_options *options = task.options;
    exact_request request = {*options,
                             {.size = sizeof request.typed,
                              .type = real_type(&call->running),
                              .tolerance = options->tolerance,
                              .real_only = options->real_only,
                              .pick = options->pick}};
    typed_choice choice;
    status = read_typed_choice(&settings->interval, settings->pick, &choice);
    if (status != EXIT_DONE)
        return status;
    request.typed.low = choice.low;
    request.typed.high = choice.high;
    request.typed.nearest_to = choice.nearest_to;
    task.needs.exact = true;
    task.options = &request;
    task.cost *= 1000;
    task.compute = compute;
    status = run_operation(call, &task);
    free(choice.memory);
    return status;
}
