/* Condition numbers of roots, for horner_solve and horner_roots. */
#ifndef HORNER_CORE_CONDITIONS_H
#define HORNER_CORE_CONDITIONS_H

#include "core/engine.h"

enum {
    NO_MULTIPLICITIES = -1
};

/* Fills every column of the operand `conditions`, if it is there, from the same column of `roots`,
 * which is real or complex, and of ROOT_ERRORS, which must be there too. A root that is NaN, or
 * that has no error because it is clamped, gets NaN. One whose int32_t in the operand
 * `multiplicities` is above 1 gets infinity. */
horner_status write_conditions(horner_context *context, const task *work, int roots,
                               int multiplicities, int conditions);

#endif
