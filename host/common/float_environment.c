#include "common/float_environment.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

float_environment float_environment_enter(void)
{
    float_environment previous;
    fegetenv(&previous.saved);
    fesetenv(FE_DFL_ENV);
#ifdef __SSE2__
    /* Not every C library's default clears flush-to-zero and denormals-are-zero. */
    _mm_setcsr(_mm_getcsr() & ~0x8040U);
#endif
    return previous;
}

void float_environment_leave(const float_environment *previous)
{
    fesetenv(&previous->saved);
}
