"""A van der Waals gas, without its arrays leaving the device.

One kernel of ours makes each cell's cubic, horner solves it for the volume, and another kernel of
ours reads that.
"""

import numpy as np
import pyopencl as cl
import pyopencl.array

import horner

CELLS = 100_000

# In units of the critical point, (p + 3 / v^2) (3 v - 1) = 8 T. Above T = 1 it has one root.
SOURCE = """
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#define CELL get_global_id(0)
#define CELLS get_global_size(0)
#define T 1.5
#define P (1 + 4.0 * CELL / CELLS)
__kernel void make_cubics(__global double *planes) {
    planes[CELL] = 3 * P;
    planes[CELL + CELLS] = -(P + 8 * T);
    planes[CELL + 2 * CELLS] = 9;
    planes[CELL + 3 * CELLS] = -3;
}
__kernel void find_compressibility(__global double *volumes) {
    volumes[CELL] *= 3 * P / (8 * T);
}
"""

queue = cl.CommandQueue(cl.create_some_context(interactive=False))
program = cl.Program(queue.context, SOURCE).build()
cubics = pyopencl.array.empty(queue, (4, CELLS), np.float64)

program.make_cubics(queue, (CELLS,), None, cubics.data)
volumes = horner.solve(cubics)
program.find_compressibility(queue, (CELLS,), None, volumes.data)

print(f"At p = 3 and T = 1.5, Z = {volumes[CELLS // 2].get():.10f}")
