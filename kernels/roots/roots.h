/* All roots of one polynomial a lane: estimate, prove, answer. */
#include "kernels/roots/answer.h"

FUNCTION void finish_rows(const kernel_job *job, place at, const lane_polynomial *p,
                          vcomplex estimates[CAPACITY])
{
    disc discs[CAPACITY];
    vmask is_proved = prove_estimates(p, DEGREE_OF(job), estimates, discs);
    answer_row(job, at, p->unit, discs, is_proved);
}

#if HAS_FORMULA
#include "kernels/roots/formulas.h"

/* A formula is one long chain of dependent steps, so several run side by side. */
FUNCTION void run_tile(const kernel_job *job, place first)
{
    lane_polynomial p[CHAINS];
    vcomplex estimates[CHAINS][CAPACITY];
    EACH_CHAIN (c, CHAINS)
        load_polynomial(job, chain_place(first, c), &p[c]);
    estimate_by_formula(p, estimates);
    for (int c = 0; c < CHAINS; c++)
        finish_rows(job, chain_place(first, c), &p[c], estimates[c]);
}

#else
#include "kernels/roots/aberth.h"

/* Its weight in the list leaves it one chain: the roots of a row are work enough side by side. */
FUNCTION void run_tile(const kernel_job *job, place first)
{
    lane_polynomial p;
    vcomplex estimates[CAPACITY];
    load_polynomial(job, first, &p);
    estimate_by_aberth(job, &p, estimates);
    finish_rows(job, first, &p, estimates);
}

#if CHAINS != 1
#error "a tile has one chain"
#endif
#endif
