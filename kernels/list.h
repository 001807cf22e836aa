/* The one list of kernels. It drives the build, the kernel numbers and every backend's table.
 *
 *     KERNEL(name, file, weight, variant, reference)
 *
 * `file` defines run_tile. A tile has CHAINS = max(1, the target's chains / weight) vectors, so
 * `weight` says how many registers one row keeps busy, in units of plain Horner's. `variant`
 * reaches the file as the macro VARIANT. `reference` is the function of host/reference/ that does
 * the same for one row.
 *
 * No include guard: define KERNEL, then include this file. */
#include "basins/list.h"
#include "evaluation/list.h"
#include "measure/list.h"
#include "roots/list.h"
#include "solve/list.h"
