/* Searches for the tile and work-group size with which an OpenCL device runs some jobs fastest. */
#ifndef HORNER_CLI_BENCH_TUNE_H
#define HORNER_CLI_BENCH_TUNE_H

#include "cli/bench/section.h"

#include <stdio.h>

/* Tunes for the device's first precision, in about `seconds` besides the building of kernels.
 * Prints each trial as it ends, and then the setting to use. */
exit_status tune_device(FILE *out, const subject *device, const case_list *cases, workspace *space,
                        double seconds);

#endif
