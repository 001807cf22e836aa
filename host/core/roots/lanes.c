#include "core/roots/lanes.h"

static kernel_id choose_kernel(const task *rows, rung level)
{
    if (level == RUNG_COMPENSATED)
        return KERNEL_roots_compensated;
    if (has_complex_input(rows) || rows->degree == 1)
        return KERNEL_roots_complex;
    static const kernel_id fixed[] = {[2] = KERNEL_roots_quadratic,
                                      [3] = KERNEL_roots_cubic,
                                      [4] = KERNEL_roots_quartic,
                                      [5] = KERNEL_roots_quintic};
    return (size_t)rows->degree < sizeof fixed / sizeof *fixed ? fixed[rows->degree]
                                                               : KERNEL_roots_real;
}

horner_status run_lane_kernel(horner_context *context, const task *rows, rung level)
{
    task work = *rows;
    work.kernel = choose_kernel(rows, level);
    work.row_cost = root_finding_cost(rows->degree) * (level == RUNG_PLAIN ? 1 : 8);

    return engine_run(context, &work);
}
