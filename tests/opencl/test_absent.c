/* <horner/opencl.h> in a build without OpenCL. */
#include "support/harness.h"

#include <horner/opencl.h>

#include <string.h>

static void a_context_on_a_queue_fails_with_the_reason(void)
{
    horner_context *context;
    CU_ASSERT(horner_create_on_queue(NULL, NULL, &context) == HORNER_ERROR_UNAVAILABLE);
    CHECK(strstr(horner_message(context), "no OpenCL support") != NULL, "%s",
          horner_message(context));
    void *address;
    CU_ASSERT(horner_buffer_address(context, NULL, 0, &address) == HORNER_ERROR_ARGUMENT);
    horner_destroy(context);
}

int main(void)
{
    return RUN_TESTS(TEST(a_context_on_a_queue_fails_with_the_reason));
}
