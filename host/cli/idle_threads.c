/* By default OpenMP's threads spin for milliseconds at every barrier. On a busy machine they spend
 * their share of a core that way while the thread that they wait for has none, and a job takes many
 * times as long. Sleeping at once would slow an idle machine instead. So the command has them spin
 * for about as long as the gap between two loops, unless the user has chosen otherwise.
 *
 * Only the environment can say so, and GCC's runtime reads it in a constructor. Ours runs first
 * where that runtime is linked statically; LLVM's waits for the first parallel region. */
#include <stdlib.h>

__attribute__((constructor(101))) static void shorten_spinning(void)
{
    if (getenv("OMP_WAIT_POLICY") != NULL)
        return;
    (void)setenv("GOMP_SPINCOUNT", "10000", 0);
    (void)setenv("KMP_BLOCKTIME", "1", 0);
}
