/* The parts of horner_statistics that summary.c builds on. */
#ifndef HORNER_CORE_STATISTICS_H
#define HORNER_CORE_STATISTICS_H

#include <horner/statistics.h>

/* What a complex value counts as. */
double statistics_modulus(const double parts[2]);

/* Counts one row, but not its status. After at most 2^30 of either call, statistics_carry. */
void statistics_add_value(horner_statistics *statistics, double value);

/* Adds a finite number to the sum alone. */
void statistics_add_to_sum(horner_statistics *statistics, double value);

/* Counts `count` rows, of which `failed` have no answer and the others lie in [min, max]. */
void statistics_add_rows(horner_statistics *statistics, int64_t count, int64_t failed, double min,
                         double max);

/* Brings the sum to its one canonical form. */
void statistics_carry(horner_statistics *statistics);

#endif
