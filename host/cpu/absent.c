/* The `cpu` backend of the demo's command, which is built without its kernels. The reference
 * backend computes in their place. */
#include "common/backend.h"

static const char NAME[] = "no kernels";

static horner_status stand_in_open(horner_context *context, const horner_context_options *options,
                                   void **state, backend_traits *traits)
{
    horner_status status = reference_backend.open(context, options, state, traits);
    traits->name = NAME;
    return status;
}

static void stand_in_close(void *state)
{
    reference_backend.close(state);
}

static horner_status stand_in_run(void *state, const task *work)
{
    return reference_backend.run(state, work);
}

static const char *stand_in_instruction_set(int index)
{
    return index == 0 ? NAME : NULL;
}

const backend_operations cpu_backend = {.open = stand_in_open,
                                        .close = stand_in_close,
                                        .run = stand_in_run,
                                        .instruction_set = stand_in_instruction_set};
