/* Host arithmetic on the one polynomial that all of a task's rows share. */
#ifndef HORNER_CORE_SOLVE_RANGE_H
#define HORNER_CORE_SOLVE_RANGE_H

#include "common/task.h"

typedef struct value_range {
    double least, greatest;
} value_range;

/* p(x), roughly; at an infinite x, its limit. */
double approximate_value(const task *work, double x);

/* Encloses every value of p on [low, high], proved. Where it can say nothing, it is infinite. */
value_range enclose_values(const task *work, double low, double high);

#endif
