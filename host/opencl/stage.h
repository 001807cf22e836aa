/* A stage carries one slice at a time to a device with memory of its own, and back:
 *
 *     stage_send     packs the inputs, and enqueues their copy and then the kernel
 *     stage_recall   enqueues the copy of the outputs
 *     stage_finish   waits, and unpacks them
 *
 * Its host side is a mapped CL_MEM_ALLOC_HOST_PTR buffer, which drivers pin, so that the copies
 * need neither the host's processor nor the kernels' queue. */
#ifndef HORNER_OPENCL_STAGE_H
#define HORNER_OPENCL_STAGE_H

#include "opencl/launch.h"

typedef struct stage {
    cl_mem pinned;
    char *host;       /* `pinned`, mapped: the inputs, then the outputs */
    cl_mem device[2]; /* by operand_access */
    size_t capacity;
    task slice;
    placement places[OPERAND_SLOTS];
    size_t bytes[2]; /* by operand_access */
    cl_event sent, computed, recalled;
    double started;
} stage;

/* The room needed for the operands of `slice` that have no buffer in `resident`. */
size_t stage_bytes(const task *slice, const placement resident[OPERAND_SLOTS]);

cl_int stage_send(session *self, stage *carrier, const task *slice,
                  const placement resident[OPERAND_SLOTS]);
cl_int stage_recall(session *self, stage *carrier);
cl_int stage_finish(session *self, stage *carrier);

/* With nothing in flight: frees everything, and leaves the stage ready for use. */
void stage_release(session *self, stage *carrier);

#endif
