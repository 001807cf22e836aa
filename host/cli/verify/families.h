/* The numbers of the built-in cases, before they are rounded to a precision. */
#ifndef HORNER_CLI_VERIFY_FAMILIES_H
#define HORNER_CLI_VERIFY_FAMILIES_H

#include "cli/verify/trial.h"

/* Each fills in the index-th of a trial, and advances the state of a random sequence. */
void invent_polynomial(const trial *subject, int index, uint64_t *random, number *coefficients);
number invent_point(const trial *subject, int index, uint64_t *random);
double invent_second(const trial *subject, int index, uint64_t *random, double point);

#endif
