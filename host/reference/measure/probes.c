/* The results that the probes of a device's limits must give. */
#include "kernels/measure/interface.h"
#include "reference/row.h"

void REFERENCE(probe_arithmetic)(task_row row)
{
    real one = point(row);
    real other = one / 2;
    for (int64_t step = 0; step < STEPS_A_ROUND * row.task->integers[PROBE_ROUNDS]; step++) {
        one = fma(one, one, one);
        other = fma(other, other, other);
    }
    output(row, MEASURED, 0, one + other);
}

void REFERENCE(probe_memory)(task_row row)
{
    real sum = coefficient(row, 0);
    for (int64_t power = 1; power <= row.task->degree; power++)
        sum += coefficient(row, power);
    output(row, MEASURED, 0, sum);
}
