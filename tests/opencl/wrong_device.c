/* Linked with the command and the shim, gives a horner whose device passes the probe, reports no
 * error, and is wrong. */
#include "opencl/shim/shim.h"

__attribute__((constructor)) static void go_wrong(void)
{
    shim_start((shim_orders){.drops_leading_term = true});
}
