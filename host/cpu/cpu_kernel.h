/* One kernel, compiled for one instruction set and precision. */
#ifndef HORNER_CPU_KERNEL_H
#define HORNER_CPU_KERNEL_H

#include "kernels/interface.h"

typedef struct cpu_launch {
    kernel_arguments arguments;
    void *operands[OPERAND_SLOTS];
    int64_t inner_tiles; /* tiles along the inner axis */
} cpu_launch;

typedef struct cpu_kernel {
    int64_t tile_rows;
    /* Runs tiles [begin, end) of a cpu_launch; a parallel_body. */
    void (*run_tiles)(void *launch, int64_t begin, int64_t end);
} cpu_kernel;

#endif
