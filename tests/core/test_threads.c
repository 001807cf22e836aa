/* The default number of threads, and threads in a child that loads the library after a fork. This
 * program is not linked with the library, but for the reader of quotas. */
#include "common/cpu_quota.h"
#include "support/harness.h"

#include <horner/horner.h>

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    ROWS = 200000,
    PATIENCE_SECONDS = 900
};

#define FIND(library, name) (__extension__(__typeof__(&(name))) dlsym(library, #name))

static void write_text(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    CU_ASSERT_FATAL(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int quota_of(const char *membership)
{
    write_text("membership", membership);
    return cpu_quota_cores("membership", "groups");
}

static void the_quota_is_the_least_along_the_path(void)
{
    static const char *const folders[] = {"groups", "groups/a", "groups/a/b", "groups/cpu"};
    static const char *const files[][2] = {{"groups/a/cpu.max", "250000 100000\n"},
                                           {"groups/a/b/cpu.max", "max 100000\n"},
                                           {"groups/cpu/cpu.cfs_quota_us", "50000\n"},
                                           {"groups/cpu/cpu.cfs_period_us", "100000\n"}};
    for (int i = 0; i < 4; i++)
        (void)mkdir(folders[i], 0700);
    for (int i = 0; i < 4; i++)
        write_text(files[i][0], files[i][1]);
    CU_ASSERT(quota_of("0::/a/b\n") == 3);
    CU_ASSERT(quota_of("0::/\n") == INT_MAX);
    CU_ASSERT(quota_of("3:cpuset:/a\nnonsense\n") == INT_MAX);
    /* Version 1, in a container that has its own group at the root. */
    CU_ASSERT(quota_of("4:memory:/a\n2:cpu,cpuacct:/docker/0123\n0::/\n") == 1);
    write_text("groups/cpu/cpu.cfs_quota_us", "-1\n");
    CU_ASSERT(quota_of("2:cpu,cpuacct:/\n") == INT_MAX);
    CU_ASSERT(cpu_quota_cores("absent", "groups") == INT_MAX);
}

static bool evaluates_on_two_threads(void)
{
    static const double coefficients[] = {1, 2, 3};
    static double values[ROWS];
    void *library = dlopen(SHARED_LIBRARY, RTLD_NOW);
    horner_context *context;
    if (library == NULL || FIND(library, horner_create)(&(horner_context_options){.threads = 2},
                                                        &context) != HORNER_OK)
        return false;
    horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, 2);
    horner_points points = horner_linear_grid(HORNER_F64, 0, 2, ROWS);
    horner_evaluation results = {.values.data = values};
    return FIND(library, horner_evaluate)(context, &polynomial, &points, NULL, &results) ==
               HORNER_OK &&
           values[ROWS - 1] == 17;
}

static void a_child_may_load_the_library_after_its_parent_used_openmp(void)
{
    int threads = 0;
#pragma omp parallel num_threads(2) reduction(+ : threads)
    threads++;
    CU_ASSERT(threads == 2);
    (void)fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit(evaluates_on_two_threads() ? 0 : 1);
    }
    int status = -1;
    CU_ASSERT(child > 0 && waitpid(child, &status, 0) == child);
    CHECK(status == 0, "the child ended with wait status %#x", (unsigned)status);
}

int main(void)
{
    return RUN_TESTS(TEST(the_quota_is_the_least_along_the_path),
                     TEST(a_child_may_load_the_library_after_its_parent_used_openmp));
}
