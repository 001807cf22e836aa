/* What `horner verify` checks. */
#ifndef HORNER_CLI_VERIFY_CHECKS_H
#define HORNER_CLI_VERIFY_CHECKS_H

#include "cli/verify/outcome.h"
#include "cli/verify/recipe.h"

/* Ends with a recipe that has no name. A recipe's place here seeds its cases. */
extern const recipe all_recipes[];

/* ---- evaluation.c: values, derivatives, bounds and slopes ---- */

extern const checked_operation checked_evaluate, checked_surface, checked_slope;

/* Whether the summary that was reduced on the device is that of the outcome's own values. */
bool summary_is_right(const trial *subject, const outcome *result);

/* ---- solvers.c: solutions and sets of roots ---- */

extern const checked_operation checked_solve, checked_roots;

/* ---- several_variables.c: several variables, and a map's inverse ---- */

extern const checked_operation checked_multivariate, checked_map;

#endif
