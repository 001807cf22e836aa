#include "core/evaluation/methods.h"

horner_status evaluate_plain(horner_context *context, const task *chunk, const void *settings)
{
    (void)settings;
    task work = *chunk;
    bool bounded = work.operands[BOUNDS].data != NULL;
    work.kernel = bounded ? KERNEL_evaluate_bounded : KERNEL_evaluate;
    work.row_cost = (double)(work.degree + 1) * (bounded ? 4 : 1);
    work.operands[STATUSES] = work.operands[DERIVATIVES] = (operand){0};
    return engine_run(context, &work);
}

horner_status nesting_take(horner_context *context, const task *chunk, int64_t rows, int64_t width,
                           nesting *nest)
{
    size_t bytes = (size_t)(rows * width * real_size(chunk->precision));
    bool bounded = chunk->operands[BOUNDS].data != NULL;
    char *block = scratch_take(context, bounded ? 2 * bytes : bytes);
    *nest = (nesting){width, block, bounded && block != NULL ? block + bytes : NULL};
    return block == NULL ? fail_memory(context) : HORNER_OK;
}

void nesting_return(horner_context *context, const nesting *nest)
{
    scratch_return(context, nest->coefficients);
}

horner_status evaluate_coefficients(horner_context *context, task inner, const nesting *nest,
                                    int64_t first)
{
    int64_t size = real_size(inner.precision);
    inner.streaming = false;
    inner.operands[VALUES] = (operand){
        (char *)nest->coefficients + first * size, OPERAND_OUT, size, 1, nest->width, 1, 1};
    inner.operands[BOUNDS] = inner.operands[VALUES];
    inner.operands[BOUNDS].data =
        nest->uncertainties == NULL ? NULL : (char *)nest->uncertainties + first * size;
    return evaluate_plain(context, &inner, NULL);
}

horner_status evaluate_nested(horner_context *context, task outer, const nesting *nest,
                              axis_steps steps)
{
    outer.degree = nest->width - 1;
    outer.operands[COEFFICIENTS] = (operand){nest->coefficients,
                                             OPERAND_IN,
                                             real_size(outer.precision),
                                             nest->width,
                                             steps.outer * nest->width,
                                             steps.inner * nest->width,
                                             1};
    outer.operands[UNCERTAINTIES] = outer.operands[COEFFICIENTS];
    outer.operands[UNCERTAINTIES].data = nest->uncertainties;
    return evaluate_plain(context, &outer, NULL);
}
