/* --key: finds the function that each point names. */
#ifndef HORNER_CLI_INPUTS_KEYS_H
#define HORNER_CLI_INPUTS_KEYS_H

#include "cli/frame/buffer.h"
#include "cli/inputs/functions.h"

/* For each of some points, its function. All zero is empty. */
typedef struct key_matches {
    /* The function's row of the table. Where the key is unknown, the labels are empty, the row
     * number is -1 and all numbers are NaN. */
    io_block functions;
    buffer keys; /* int32_t: the function's number, or -1 */
    buffer rows, labels, values, extras[EXTRA_COUNT];
    int examined_count; /* of the unknown keys, for a note */
} key_matches;

/* With `copies_polynomials`, the block also gets each function's coefficients and mapping, which
 * takes functions of one piece. */
exit_status match_keys(const function_table *table, const io_info *functions, const io_info *points,
                       const span *rows, bool copies_polynomials, key_matches *matches);
void free_matches(key_matches *matches);

#endif
