#include "common/parallel.h"

#include "common/cpu_quota.h"
#include "common/float_environment.h"

#include <link.h>
#include <omp.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_SHARES = 64
};

typedef struct loop {
    int threads;
    int64_t count, grain;
    parallel_body *body;
    void *shared;
} loop;

/* Each is written once: the first two before any call. */
static pid_t loading_process;
static bool may_inherit_team;
static int quota_cores;

/* By default, an idle thread of libgomp spins for up to about this long. */
static const double SPINNING_SECONDS = 0.02;
static _Thread_local double spins_until;

/* Linux marks a process that has been forked and has not run a new program since. The flags are the
 * seventh field after the program's name, which is in parentheses and may hold any character. */
static bool is_forked_without_exec(void)
{
    const unsigned long fork_without_exec = 0x40; /* the kernel's PF_FORKNOEXEC */
    char line[512] = "";
    FILE *file = fopen("/proc/self/stat", "re");
    if (file == NULL)
        return false;
    line[fread(line, 1, sizeof line - 1, file)] = '\0';
    (void)fclose(file);
    const char *field = strrchr(line, ')');
    for (int i = 0; field != NULL && i < 7; i++)
        field = strchr(field + 1, ' ');
    return field != NULL && (strtoul(field, NULL, 10) & fork_without_exec) != 0;
}

static bool object_holds(const struct dl_phdr_info *object, uintptr_t address)
{
    for (int i = 0; i < object->dlpi_phnum; i++)
        if (object->dlpi_phdr[i].p_type == PT_LOAD &&
            address - object->dlpi_addr - object->dlpi_phdr[i].p_vaddr <
                object->dlpi_phdr[i].p_memsz)
            return true;
    return false;
}

/* Visits the loaded objects, oldest first, and stops at ours (-1) or at OpenMP's runtime (1). */
static int meet_object(struct dl_phdr_info *object, size_t size, void *unused)
{
    (void)size, (void)unused;
    if (object_holds(object, (uintptr_t)&loading_process))
        return -1;
    return object_holds(object, (uintptr_t)omp_get_max_threads);
}

/* A runtime that was loaded along with us has made no team before the fork. */
__attribute__((constructor)) static void note_loading_process(void)
{
    loading_process = getpid();
    may_inherit_team = dl_iterate_phdr(meet_object, NULL) > 0 && is_forked_without_exec();
}

bool process_is_forked(void)
{
    return getpid() != loading_process;
}

static void read_quota(void)
{
    quota_cores = cpu_quota_cores("/proc/self/cgroup", "/sys/fs/cgroup");
}

/* OpenMP counts the cores that the process may run on, but not the share of them that it may use.
 * Threads beyond that share are all paused whenever it is spent. */
int parallel_default_threads(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    int threads = omp_get_max_threads();
    if (getenv("OMP_NUM_THREADS") != NULL)
        return threads;
    (void)pthread_once(&once, read_quota);
    return threads < quota_cores ? threads : quota_cores;
}

/* The ranges [next, end) of a loop that no thread has begun, on a cache line of their own. */
typedef struct loop_share {
    alignas(64) _Atomic int64_t next;
    int64_t end;
} loop_share;

static void run_share(const loop *work, loop_share *share)
{
    for (int64_t range; (range = atomic_fetch_add(&share->next, 1)) < share->end;) {
        int64_t begin = range * work->grain;
        work->body(work->shared, begin,
                   work->count - begin < work->grain ? work->count : begin + work->grain);
    }
}

/* Each thread starts on a share of neighbouring ranges, and then helps with the others. Threads
 * that took ranges in turn would meet on each fresh huge page of a result, and all of them clear
 * it. And the next loop over the same rows finds them in the same core's cache. */
static void *run_team(void *argument)
{
    const loop *work = argument;
    const int64_t ranges = (work->count - 1) / work->grain + 1;
    const int share_count = work->threads < MOST_SHARES ? work->threads : MOST_SHARES;
    loop_share shares[MOST_SHARES];
    for (int i = 0; i < share_count; i++) {
        atomic_init(&shares[i].next,
                    ranges / share_count * i + ranges % share_count * i / share_count);
        if (i > 0)
            shares[i - 1].end = shares[i].next;
        shares[i].end = ranges;
    }
#pragma omp parallel num_threads(work->threads)
    {
        float_environment previous = float_environment_enter();
        for (int i = 0; i < share_count; i++)
            run_share(work, &shares[(omp_get_thread_num() + i) % share_count]);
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
        if (!may_inherit_team && !process_is_forked()) {
            run_team(&work);
            spins_until = omp_get_wtime() + SPINNING_SECONDS;
            return;
        }
        /* After a fork, libgomp would wait for ever on the forking thread's old team, even if
         * another library made that team. A new thread gets a new team. */
        pthread_t leader;
        if (pthread_create(&leader, NULL, run_team, &work) == 0) {
            pthread_join(leader, NULL);
            return;
        }
    }
    body(shared, 0, count);
}

void parallel_rest_during(int threads, void (*wait)(void *shared), void *shared)
{
    if (threads == 1 || omp_get_wtime() >= spins_until || process_is_forked()) {
        wait(shared);
        return;
    }
    pthread_mutex_t waiting = PTHREAD_MUTEX_INITIALIZER;
    (void)pthread_mutex_lock(&waiting);
#pragma omp parallel num_threads(threads)
    {
        if (omp_get_thread_num() == 0)
            wait(shared);
        else
            (void)pthread_mutex_lock(&waiting);
        (void)pthread_mutex_unlock(&waiting);
    }
    (void)pthread_mutex_destroy(&waiting);
}
