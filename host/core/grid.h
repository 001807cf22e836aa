#ifndef HORNER_CORE_GRID_H
#define HORNER_CORE_GRID_H

#include "common/call.h"
#include "common/task.h"

#include <horner/arrays.h>

/* Checks a grid and finds the constants from which kernels make its points. The steps are left 0.
 */
horner_status plan_grid(horner_context *context, precision of, const horner_grid *grid,
                        task_grid *planned);

#endif
