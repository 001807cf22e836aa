/* Gathers the listed rows of one operand into a packed array, or scatters them back. The inner axis
 * runs along the list, and the outer one along the operand's columns. A tile is one vector. */
#include "kernels/opencl/interface.h"
#include "kernels/prelude/prelude.h"

FUNCTION void copy_element(GLOBAL char *to, GLOBAL const char *from, int size)
{
    if ((size & 3) == 0)
        for (int word = 0; word < size >> 2; word++)
            ((GLOBAL uint32_t *)to)[word] = ((GLOBAL const uint32_t *)from)[word];
    else
        for (int byte = 0; byte < size; byte++)
            to[byte] = from[byte];
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    const kernel_layout layout = job->arguments.layouts[SPREAD_ROWS];
    const int size = job->arguments.element_sizes[SPREAD_ROWS];
    const int64_t line = job->arguments.integers[LINE_LENGTH], column = first.outer;
    const int64_t end = min(first.inner + LANES, job->arguments.inner_count);
    for (int64_t i = first.inner; i < end; i++) {
        int64_t row = ((GLOBAL const int64_t *)job->operands[LISTED_ROWS])[i];
        int64_t outer = row / line;
        int64_t element = outer * layout.outer_stride + (row - outer * line) * layout.inner_stride +
                          column * layout.column_stride;
        GLOBAL char *spread = job->operands[SPREAD_ROWS] + element * size;
        GLOBAL char *packed =
            job->operands[PACKED_ROWS] + (i * job->arguments.outer_count + column) * size;
        if (job->arguments.integers[SCATTERS])
            copy_element(spread, packed, size);
        else
            copy_element(packed, spread, size);
    }
}
