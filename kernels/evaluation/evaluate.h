/* The value alone: one fused multiply-add a coefficient by Horner's rule or, with BASIS=ANY_BASIS,
 * two operations for a Chebyshev series and three for a Legendre series. */
#include "kernels/evaluation/interface.h"
#include "kernels/evaluation/packed.h"
#include "kernels/table/gather.h"

/* Where the lanes find their coefficients. All but SHARED and ANYWHERE need full vectors. */
enum {
    SHARED,
    PLANES,
    STRIDED,
    ANYWHERE
};

#define FEW_CHAINS (CHAINS % 4 == 0 ? 4 : GROUP_CHAINS(2))
/* Gathering is slower than the arithmetic, and in small groups it keeps the memory evenly busy. */
#define STRIDED_CHAINS (CHAINS < 2 ? 1 : 2)
#define ROWS_AHEAD (4 * (int64_t)LANES)

/* Rows are read across, which processors do not foresee. So each step asks for its share of the
 * rows that lie ahead. */
FUNCTION void prefetch_rows(const kernel_job *job, place first, int chains, int64_t power)
{
    const int line = 64 / (int)sizeof(real);
    int64_t stride = job->arguments.layouts[COEFFICIENTS].inner_stride;
    first.inner += ROWS_AHEAD;
    if (LANES == 1 || stride != job->arguments.degree + 1 || stride > 64 ||
        !chains_are_full(job, first, 2 * chains))
        return;
    GLOBAL const real *share =
        real_address(job, COEFFICIENTS, first, 0) + (stride - 1 - power) * chains * LANES;
    UNROLLED for (int offset = 0; offset < chains * LANES; offset += line)
        prefetch_line(share + offset);
}

FUNCTION vreal coefficient(const kernel_job *job, place at, int64_t k, int layout)
{
    if (layout == PLANES)
        return load_vector(real_address(job, COEFFICIENTS, at, k));
    if (layout == STRIDED)
        return gather_vector(real_address(job, COEFFICIENTS, at, k),
                             job->arguments.layouts[COEFFICIENTS].inner_stride);
    return load_coefficient(job, at, k, false);
}

FUNCTION void sum_own_terms(const kernel_job *job, place first, int chains, int layout,
                            const vreal t[CHAINS], partial_sum sum[CHAINS])
{
    for (int64_t k = job->arguments.degree; k >= 0; k--) {
        if (layout == STRIDED)
            prefetch_rows(job, first, chains, k);
        EACH_CHAIN (c, chains)
            sum[c] = sum_step(recurrence_at(basis_of(job), k), sum[c], t[c],
                              coefficient(job, chain_place(first, c), k, layout));
    }
}

/* Whether a polynomial has four or more coefficients side by side, in either order, and the lanes'
 * offsets fit the words of gather_four. */
FUNCTION bool has_rows(const kernel_job *job)
{
    const kernel_layout *layout = &job->arguments.layouts[COEFFICIENTS];
    return LANES >= 4 && job->arguments.degree >= 3 &&
           (layout->column_stride == 1 || layout->column_stride == -1) &&
           layout->inner_stride > 0 && layout->inner_stride < (1 << 26);
}

/* Reads four coefficients of each row at a time, and transposes them. The last four may overlap
 * those before. */
FUNCTION void sum_rows(const kernel_job *job, place first, int chains, const vreal t[CHAINS],
                       partial_sum sum[CHAINS])
{
    const kernel_layout *layout = &job->arguments.layouts[COEFFICIENTS];
    const bool ascends = layout->column_stride == 1;
    lane_addresses rows;
    UNROLLED for (int lane = 0; lane < LANES; lane++) rows.of[lane] =
        (real_word)(lane * layout->inner_stride);
    /* `low` is carried along: max(top, 3) - 3 would become an instruction that Oclgrind lacks. */
    for (int64_t top = job->arguments.degree, low = top - 3; top >= 0; top = low - 1, low -= 4) {
        if (low < 0)
            low = 0;
        for (int64_t k = top; k >= low; k--)
            prefetch_rows(job, first, chains, k);
        EACH_CHAIN (c, chains) {
            vreal block[4];
            place at = chain_place(first, c);
            gather_four(real_address(job, COEFFICIENTS, at, ascends ? low : low + 3), &rows, block);
            UNROLLED for (int i = 3; i >= 0; i--) if (low + i <= top) sum[c] =
                sum_step(recurrence_at(basis_of(job), low + i), sum[c], t[c],
                         ascends ? block[i] : block[3 - i]);
        }
    }
}

/* `chains` and `layout` are constants at each call, which makes each a loop of its own. */
FUNCTION void evaluate_chains(const kernel_job *job, place first, int chains, int layout)
{
    vreal t[CHAINS];
    partial_sum sum[CHAINS];
    load_variables(job, first, chains, t);
    if (LANES > 1 && chains > 1 && is_packed(job, VALUES)) {
        if (is_packed(job, POINTS))
            prefetch_later(real_address(job, POINTS, first, 0), chains);
        if (!job->arguments.streaming)
            prefetch_later(real_address(job, VALUES, first, 0), chains);
    }
    EACH_CHAIN (c, chains)
        sum[c] = sum_begin();
    if (layout == SHARED)
        sum_shared_terms(job, first, chains, t, sum);
    else if (layout == STRIDED && has_rows(job))
        sum_rows(job, first, chains, t, sum);
    else
        sum_own_terms(job, first, chains, layout, t, sum);
    vreal values[CHAINS];
    EACH_CHAIN (c, chains)
        values[c] = sum_finish(sum[c]);
    store_results(job, VALUES, first, chains, values);
}

FUNCTION bool has_room(const kernel_job *job, place first, int chain, int chains)
{
    return chain + chains <= CHAINS && chains_are_full(job, chain_place(first, chain), chains);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    bool shared = is_shared(job, COEFFICIENTS);
    if (shared && chains_are_full(job, first, CHAINS)) {
        evaluate_chains(job, first, CHAINS, SHARED);
        return;
    }
    /* Coefficients of their own, or the task's ragged end: fewer chains at a time. */
    for (int c = 0; c < CHAINS && chain_place(first, c).inner < job->arguments.inner_count;) {
        place at = chain_place(first, c);
        if (shared && has_room(job, first, c, FEW_CHAINS)) {
            evaluate_chains(job, at, FEW_CHAINS, SHARED);
            c += FEW_CHAINS;
        } else if (shared) {
            evaluate_chains(job, at, 1, SHARED);
            c++;
        } else if (is_packed(job, COEFFICIENTS) && has_room(job, first, c, FEW_CHAINS)) {
            evaluate_chains(job, at, FEW_CHAINS, PLANES);
            c += FEW_CHAINS;
        } else if (has_room(job, first, c, STRIDED_CHAINS)) {
            evaluate_chains(job, at, STRIDED_CHAINS, STRIDED);
            c += STRIDED_CHAINS;
        } else {
            evaluate_chains(job, at, 1, ANYWHERE);
            c++;
        }
    }
}
