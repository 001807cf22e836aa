/* The prelude's primitives in OpenCL C 1.2, for LANES of 1, 2, 4, 8 or 16. */
#ifndef HORNER_KERNELS_TARGET_OPENCL_H
#define HORNER_KERNELS_TARGET_OPENCL_H

#pragma OPENCL FP_CONTRACT OFF

#error "the OpenCL primitives belong here"

#endif
