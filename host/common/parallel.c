#include "common/parallel.h"

#include "common/float_environment.h"

#include <omp.h>
#include <pthread.h>
#include <unistd.h>

typedef struct loop {
    int threads;
    int64_t count, grain;
    parallel_body *body;
    void *shared;
} loop;

static pid_t loading_process; /* written once, before any call */

__attribute__((constructor)) static void note_loading_process(void)
{
    loading_process = getpid();
}

bool process_is_forked(void)
{
    return getpid() != loading_process;
}

int parallel_default_threads(void)
{
    return omp_get_max_threads();
}

static void *run_team(void *argument)
{
    const loop *work = argument;
    int64_t ranges = (work->count - 1) / work->grain + 1;
#pragma omp parallel num_threads(work->threads)
    {
        float_environment previous = float_environment_enter();
#pragma omp for schedule(dynamic) nowait
        for (int64_t range = 0; range < ranges; range++) {
            int64_t begin = range * work->grain;
            work->body(work->shared, begin,
                       work->count - begin < work->grain ? work->count : begin + work->grain);
        }
        float_environment_leave(&previous);
    }
    return NULL;
}

void parallel_for(int threads, int64_t count, int64_t grain, parallel_body *body, void *shared)
{
    if (count <= 0)
        return;
    loop work = {threads, count, grain < 1 ? 1 : grain, body, shared};
    if (threads > 1 && count > work.grain) {
        if (!process_is_forked()) {
            run_team(&work);
            return;
        }
        /* After a fork, libgomp would wait for ever on the forking thread's old team. A new
         * thread gets a new team. */
        pthread_t leader;
        if (pthread_create(&leader, NULL, run_team, &work) == 0) {
            pthread_join(leader, NULL);
            return;
        }
    }
    body(shared, 0, count);
}
