/* Points with a horner_storage, read as numbers of their job's type. All but number_size take
 * points that read_points has checked, which therefore have at least one axis. */
#ifndef HORNER_COMMON_STORAGE_H
#define HORNER_COMMON_STORAGE_H

#include <horner/arrays.h>

int64_t number_size(horner_number number);

/* The bytes that points reach before their `data`, and from it on. There is at least one point. */
void stored_reach(const horner_points *points, int64_t *before, int64_t *after);

/* Writes the points of index first + i * step, for i < count, to a packed array of their type.
 * `step` is not negative. */
void convert_stored(const horner_points *points, int64_t first, int64_t step, int64_t count,
                    void *converted);

#endif
