#include "exact/roots/solve.h"

#include "common/findings.h"
#include "common/parallel.h"
#include "exact/digits/isolated_root.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct batch {
    const task *results;
    row_loader *load;
    const void *source;
    const int64_t *rows;
    int64_t count, grain;
    atomic_int_least64_t next;
    atomic_bool out_of_memory;
} batch;

/* One row's question, and its polynomial as loaded and then over the integers. */
typedef struct row_polynomial {
    root_question question;
    fmpq_poly_t parts[2];
    fmpz_poly_t integers[2];
} row_polynomial;

static uint8_t list_roots_of_row(batch *work, int64_t row, row_polynomial *polynomial,
                                 root_list *list)
{
    refusal why;
    root_question *question = &polynomial->question;
    bool done =
        work->load(work->source, row, question, polynomial->parts[0], polynomial->parts[1], &why);
    if (done && fmpq_poly_is_zero(polynomial->parts[0]) && fmpq_poly_is_zero(polynomial->parts[1]))
        return ROW_INVALID;
    for (int part = 0; done && part < 2; part++) {
        fmpz_poly_struct *integers = polynomial->integers[part];
        const fmpz *other_denominator = polynomial->parts[1 - part]->den;
        done = size_allowed((double)polynomial->parts[part]->length,
                            (double)fmpz_bits(other_denominator), "the polynomial", &why);
        if (!done)
            break;
        fmpq_poly_get_numerator(integers, polynomial->parts[part]);
        fmpz_poly_scalar_mul_fmpz(integers, integers, other_denominator);
        if (fmpq_sgn(question->scale) < 0)
            reflect_polynomial(integers);
    }
    if (done &&
        list_exact_roots(list, polynomial->integers[0], polynomial->integers[1], question, &why))
        return status_of_roots(work->results, list->roots, list->count);
    if (why.status == HORNER_ERROR_MEMORY)
        atomic_store(&work->out_of_memory, true);
    return why.status == HORNER_ERROR_LIMIT      ? ROW_OVERFLOW
           : why.status == HORNER_ERROR_ARGUMENT ? ROW_INVALID
                                                 : ROW_NO_CONVERGENCE;
}

/* Each thread comes here once and takes rows until none is left, however uneven they are. */
static void take_exact_rows(void *shared, int64_t first_share, int64_t end_share)
{
    (void)first_share, (void)end_share;
    batch *work = shared;
    const task *results = work->results;
    found_root *roots = calloc((size_t)results->degree + 1, sizeof *roots);
    if (roots == NULL)
        atomic_store(&work->out_of_memory, true);
    row_polynomial polynomial;
    init_root_question(&polynomial.question, results);
    for (int part = 0; part < 2; part++) {
        fmpq_poly_init(polynomial.parts[part]);
        fmpz_poly_init(polynomial.integers[part]);
    }
    while (!atomic_load(&work->out_of_memory)) {
        int64_t begin = atomic_fetch_add(&work->next, work->grain);
        if (begin >= work->count)
            break;
        for (int64_t i = begin; i < FLINT_MIN(begin + work->grain, work->count); i++) {
            int64_t row = work->rows != NULL ? work->rows[i] : i;
            root_list list = {.roots = roots};
            uint8_t status = list_roots_of_row(work, row, &polynomial, &list);
            const row_place at = place_of_row(results, row);
            write_root_set(results, at, roots, list.count, status);
            flag_row(results, at.outer, at.inner,
                     REACHED_EXACT | (list.dropped_nearly_real_pair ? FOUND_NEARLY_REAL : 0));
        }
    }
    for (int part = 0; part < 2; part++) {
        fmpq_poly_clear(polynomial.parts[part]);
        fmpz_poly_clear(polynomial.integers[part]);
    }
    clear_root_question(&polynomial.question);
    free(roots);
    release_flint_caches();
}

horner_status answer_root_questions(horner_context *context, const task *results, row_loader *load,
                                    const void *source, const int64_t *rows, int64_t count)
{
    if (count == 0)
        return HORNER_OK;
    int threads = (int)FLINT_MIN(context->threads, count);
    batch work = {.results = results,
                  .load = load,
                  .source = source,
                  .rows = rows,
                  .count = count,
                  .grain = FLINT_MIN(1 + count / 256 / threads, 16)};
    parallel_for(threads, threads, 1, take_exact_rows, &work);
    return atomic_load(&work.out_of_memory) ? fail_memory(context) : HORNER_OK;
}
