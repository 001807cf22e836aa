#include "exact/roots/question.h"

void init_root_question(root_question *question, const task *work)
{
    *question = (root_question){.work = work, .low.infinite = -1, .high.infinite = 1};
    fmpq_init(question->offset);
    fmpq_init(question->scale);
    fmpq_init(question->low.value);
    fmpq_init(question->high.value);
    fmpq_init(question->pick_point.value);
    fmpq_one(question->scale);
}

void clear_root_question(root_question *question)
{
    fmpq_clear(question->offset);
    fmpq_clear(question->scale);
    fmpq_clear(question->low.value);
    fmpq_clear(question->high.value);
    fmpq_clear(question->pick_point.value);
}

void set_rational_to_double(fmpq_t rational, double value)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, value);
    arf_get_fmpq(rational, exact);
    arf_clear(exact);
}

void to_own_variable(fmpq_t t, const fmpq_t x, const root_question *question)
{
    fmpq_sub(t, x, question->offset);
    fmpq_div(t, t, question->scale);
    if (fmpq_sgn(question->scale) < 0)
        fmpq_neg(t, t);
}
