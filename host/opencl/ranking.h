/* Puts devices in the order in which they are tried. */
#ifndef HORNER_OPENCL_RANKING_H
#define HORNER_OPENCL_RANKING_H

#include "opencl/devices.h"

/* Leaves the devices that `wanted` names, by number or by part of a name, the best first. NULL
 * names them all. Leaving none is a failure. */
horner_status select_devices(horner_context *context, const char *wanted, device_list *list);

/* Leaves only the GPUs, if there are any. */
void prefer_gpus(device_list *list);

/* Of a sorted list, leaves the first device with f64. With `every_gpu`, it also leaves one GPU with
 * f64 of each other name, since only a timing can rank those. */
void leave_f64_candidates(device_list *list, bool every_gpu);

/* Processes that share a machine each pass their own `turn`. Of the distinct GPUs that rank with
 * the first of a sorted list, it puts one first: the turn-th, counting round. */
void take_turn(device_list *list, int64_t turn);

#endif
