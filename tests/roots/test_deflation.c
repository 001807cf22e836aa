/* The deflation kernel alone. Through horner_roots, Aberth's method would mend whatever it missed.
 */
#include "core/chunks.h"
#include "kernels/roots/interface.h"
#include "roots/families.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double complex *deflate(horner_context *context, const problems *batch)
{
    const size_t degree = (size_t)batch->degree, count = (size_t)batch->count,
                 size = sizeof(double complex);
    double complex *coefficients = allocate(count * (degree + 2), size);
    double complex *quotients = allocate(count * (degree + 1), size),
                   *roots = allocate(count * degree, size);
    for (size_t row = 0; row < count; row++)
        memcpy(coefficients + row * (degree + 2), row_of(batch, (int)row), (degree + 1) * size);
    task work = {.kernel = KERNEL_deflation,
                 .outer_count = 1,
                 .inner_count = batch->count,
                 .degree = batch->degree};
    work.operands[COEFFICIENTS] =
        packed_operand(&work, coefficients, OPERAND_IN, (int64_t)size, work.degree + 2);
    work.operands[QUOTIENT] =
        packed_operand(&work, quotients, OPERAND_OUT, (int64_t)size, work.degree + 1);
    work.operands[DEFLATED] = packed_operand(&work, roots, OPERAND_OUT, (int64_t)size, work.degree);
    CU_ASSERT_EQUAL(engine_run(context, &work), HORNER_OK);
    free(coefficients);
    free(quotients);
    return roots;
}

static int count_missed(const truth *known, const double complex *roots, int degree)
{
    int missed = 0;
    for (const true_root *root = known->roots; root < known->roots + known->count; root++) {
        bool is_found = false;
        for (int i = 0; i < degree; i++)
            is_found |= distance_to_root(root, roots[i], TRUSTED_BITS) <= 1e-9 * cabs(roots[i]);
        missed += !is_found;
    }
    return missed;
}

static void expect_roots(const problems *batch, bool in_falling_order)
{
    for (horner_backend backend = HORNER_BACKEND_CPU; backend <= HORNER_BACKEND_REFERENCE;
         backend++) {
        horner_context *context = make_context((horner_context_options){.backend = backend});
        double complex *all = deflate(context, batch);
        int missed = 0, misplaced = 0;
        for (int row = 0; row < batch->count; row++) {
            const double complex *roots = all + (size_t)row * (size_t)batch->degree;
            missed += count_missed(&batch->truths[row], roots, batch->degree);
            for (int i = 1; in_falling_order && i < batch->degree; i++)
                misplaced += creal(roots[i]) > creal(roots[i - 1]) || cimag(roots[i]) != 0;
        }
        CHECK(missed == 0 && misplaced == 0, "%s, degree %d, backend %d: %d missed, %d misplaced",
              batch->name, batch->degree, backend, missed, misplaced);
        free(all);
        horner_destroy(context);
    }
}

static void real_roots_come_largest_first(void)
{
    problems batch = make_family(REAL_ROOTS, HORNER_F64, 50, 4, 14);
    expect_roots(&batch, true);
    free_problems(&batch);
}

static void no_root_is_missed_among_complex_ones(void)
{
    static const int degrees[] = {1, 2, 5, 12, 60};
    for (int i = 0; i < 10; i++) {
        problems batch = make_family(NORMAL, i % 2 ? HORNER_COMPLEX_F64 : HORNER_F64,
                                     (int)test_effort(180 / degrees[i / 2]), degrees[i / 2], 15);
        expect_roots(&batch, false);
        free_problems(&batch);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(real_roots_come_largest_first),
                     TEST(no_root_is_missed_among_complex_ones));
}
