#include "core/solve/ladder.h"

horner_status solve_by_roots(horner_context *context, const task *chunk, const void *settings)
{
    (void)context, (void)chunk, (void)settings;
    return HORNER_OK;
}
