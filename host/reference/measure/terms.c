/* c0 + c1 x + c2 x^2 + ... as it is written, which is what Horner's rule improves on. */
#include "kernels/measure/interface.h"
#include "reference/row.h"

/* 2n - 1 multiplications. */
void REFERENCE(terms_running)(task_row row)
{
    real x = mapped(row, point(row));
    real sum = coefficient(row, 0);
    real raised = x;
    for (int64_t power = 1; power <= row.task->degree; power++) {
        if (power > 1)
            raised *= x;
        sum = fma(coefficient(row, power), raised, sum);
    }
    output(row, MEASURED, 0, sum);
}

/* 1 + 2 + ... + n multiplications. */
void REFERENCE(terms_afresh)(task_row row)
{
    real x = mapped(row, point(row));
    real sum = coefficient(row, 0);
    for (int64_t power = 1; power <= row.task->degree; power++) {
        real raised = x;
        for (int64_t factors = 1; factors < power; factors++)
            raised *= x;
        sum = fma(coefficient(row, power), raised, sum);
    }
    output(row, MEASURED, 0, sum);
}
