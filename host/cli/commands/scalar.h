/* The value of an option such as --guess or --to, as the library takes it. */
#ifndef HORNER_CLI_SCALAR_H
#define HORNER_CLI_SCALAR_H

#include "cli/frame/command.h"

/* One number in the precision of the job. */
typedef struct scalar {
    horner_type type;
    union {
        double f64;
        float f32;
    } value;
} scalar;

/* Reads the option's text again, so that an f32 is rounded only once. */
exit_status read_scalar(const invocation *call, const char *name, const real_option *option,
                        scalar *number);

static inline horner_points scalar_points(const scalar *number)
{
    return horner_array(number->type, &number->value, 1);
}

#endif
