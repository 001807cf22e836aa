/* Writes the batches of an array on a thread of its own, while the next are computed. */
#ifndef HORNER_CLI_BACKGROUND_H
#define HORNER_CLI_BACKGROUND_H

#include "cli/sinks/array_format.h"

/* Stores the elements of `row_count` rows. */
typedef exit_status (*store_function)(void *owner, const void *elements, int64_t first_row,
                                      int64_t row_count);

typedef struct background background;

exit_status start_background(const array_format *format, store_function store, void *owner,
                             background **started);

/* These report a failure of an earlier write, too. */
exit_status write_in_background(background *writer, const batch *cut, results *found);
exit_status wait_for_background(background *writer);
exit_status stop_background(background *writer); /* takes NULL */

#endif
