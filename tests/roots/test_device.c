/* The proofs on the OpenCL device in f32, where its bits need not be those of `cpu`. */
#include "roots/families.h"
#include "roots/judge.h"

static void every_family_in_f32(void)
{
    horner_context *context =
        make_context((horner_context_options){.backend = HORNER_BACKEND_OPENCL});
    for (family kind = NORMAL; kind < FAMILY_COUNT; kind++) {
        /* Zeros at the ends would bring in the programs of all lower degrees. */
        int highest = kind == SPARSE || kind == MULTIPLE ? 3 : 6;
        for (int degree = 3; degree <= highest; degree += 3) {
            problems batch = make_family(kind, HORNER_F32, (int)test_effort(19), degree, 10);
            check_every_way(context, &batch);
            free_problems(&batch);
        }
    }
    horner_destroy(context);
}

int main(void)
{
    return RUN_TESTS(TEST(every_family_in_f32));
}
