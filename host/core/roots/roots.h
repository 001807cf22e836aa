/* What horner_roots shares with horner_curve_roots. */
#ifndef HORNER_CORE_ROOTS_H
#define HORNER_CORE_ROOTS_H

#include "core/chunks.h"
#include "core/roots/ladder.h"

#include <horner/roots.h>

/* Checks the options, fills in their defaults, and puts them in the job's task. */
horner_status ask_for_roots(job *work, horner_roots_options *options);

/* After ask_for_roots: adds the results, with `width` slots a row. */
void add_root_outputs(job *work, const horner_root_sets *sets, int64_t width);

/* The ladder, and then any conditions. It takes a root_settings. */
chunk_function find_roots_of_chunk;

#endif
